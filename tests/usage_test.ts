import assert from "node:assert/strict";
import { parseArgs } from "../src/cli/options/parse_args.ts";
import { makePlan } from "../src/cli/build/plan.ts";
import { readSettings } from "../src/cli/options/settings.ts";
import { UsageError } from "../src/cli/status.ts";
import { PathSyntax } from "../src/files/paths.ts";
import { MemoryFileSystem } from "../mod.ts";

const settings = (line: string) => readSettings(parseArgs(line.split(" ")), () => undefined);
const plan = async (line: string) => await makePlan(settings(line), new MemoryFileSystem());

Deno.test("usage: the ways to give a flag", () => {
  const { inputs, hooks, bareNames, code, outDir } = settings(
    "a -mb-{ --end-sep=}- -f b --cli_cmds -1 --out_dir d -- -c",
  );
  assert.deepEqual([inputs, hooks.beg, hooks.end, bareNames, code, outDir], [
    ["a", "b", "-c"],
    "-{",
    "}-",
    true,
    ["-1"],
    "d",
  ]);
});

Deno.test("usage: -g removes the last tag, and --render changes the extension", async () => {
  assert.equal((await plan("x.rx/a.rx.rx.c -g .rx")).steps[0].output, "x.rx/a.rx.c");
  assert.equal(
    (await plan("d/a.rx.rdoc -g .rx --render markdown --out-dir o")).steps[0].output,
    "o/a.md",
  );
  const output = async (flags: string) => (await plan(`a.rx.md -g .rx ${flags}`)).steps[0].output;
  assert.equal(await output("--render html --markup markdown"), "a.html");
  assert.equal(await output("--render html"), "a.md");
});

Deno.test("usage: all that follows --rdoc is its own, unless it is a value", () => {
  assert.deepEqual(parseArgs(["--rdoc", "-z", "--help"]).map(({ name }) => name), ["rdoc"]);
  assert.deepEqual(settings("-l --rdoc").code, ["--rdoc"]);
});

Deno.test("usage: an editor may add --stdio to --lsp", () => {
  assert.deepEqual(parseArgs(["--lsp", "--stdio"]).map(({ name }) => name), ["lsp"]);
});

for (
  const [line, pattern] of Object.entries({
    "-z": /Unknown flag -z/,
    "--stdio": /Unknown flag --stdio/,
    "-o": /-o needs a value/,
    "--check=1": /takes no value/,
    "--lang perl": /js or ruby/,
    "-D 1=2": /NAME=TEXT/,
    "-D a:=b": /not JSON/,
    "--beg_sep=": /cannot be empty/,
    "-u a -u b -s a": /cannot also be/,
    "--encoding klingon": /Unknown encoding/,
    "--timeout soon": /above 0/,
    "--checksum": /needs --in-place/,
    "a -o b -g c": /cannot be combined/,
    "a b c -o d -o e": /one per input/,
    "-g .rx": /standard input/,
    "d/.rx -g .rx": /no name without/,
    "d -g .rx --copy": /needs --out-dir/,
    "a --in-place --skip-empty": /cannot be combined/,
    "a --typecheck --watch": /cannot be combined/,
    "a --lsp": /cannot be combined/,
    "a --watch --data n=-": /standard input/,
    "--strict --rdoc": /--rdoc must come first/,
    "a --ri b": /--ri must come first/,
    ".": /is a folder/,
  })
) {
  Deno.test(`usage: refuses ${line}`, async () => {
    await assert.rejects(
      () => plan(line),
      (error) => error instanceof UsageError && pattern.test(error.message),
    );
  });
}

Deno.test("paths: drives, shares and backslashes on Windows", () => {
  const windows = new PathSyntax(true);
  assert.deepEqual(
    ["C:\\a\\b.c", "c:/b", "a/b\\c", "b", "\\\\host\\share\\a"].map((path) =>
      windows.dirname(path)
    ),
    ["C:\\a", "c:/", "a/b", ".", "\\\\host\\share\\"],
  );
  assert.deepEqual([windows.join("a", "D:\\b"), windows.join("C:\\", "b/c")], [
    "D:\\b",
    "C:\\b/c",
  ]);
  assert.deepEqual(windows.lineage("C:\\A\\b"), ["c:", "c:/a", "c:/a/b"]);
  assert.deepEqual(new PathSyntax(false).lineage("/a\\b/C"), ["", "/a\\b", "/a\\b/C"]);
});
