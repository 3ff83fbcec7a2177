/** Runs the examples, golden cases, library calls and stored regions of 1.0 against today's code. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Folder, readTree, ROOT } from "./support/cli.ts";
import { extractRelease, needsRelease } from "./support/release.ts";

const latin1 = (tree: Record<string, Uint8Array>) =>
  Object.fromEntries(
    Object.entries(tree).map(([name, bytes]) => [name, Buffer.from(bytes).toString("latin1")]),
  );

function withRelease(name: string, test: (release: string, folder: Folder) => Promise<void>): void {
  Deno.test(`1.0: ${name}`, needsRelease(), async () => {
    using folder = new Folder();
    await test(extractRelease(folder.path), folder);
  });
}

withRelease("its examples give the same files", async (release) => {
  const table = Deno.readTextFileSync(join(release, "examples/README.md"));
  const rows = [...table.matchAll(/^\| `(\w+)`.*`mucgly (.*)`/gm)];
  assert.equal(rows.length, 6);
  for (const [, name, args] of rows) {
    using folder = new Folder(readTree(join(release, "examples", name)));
    const { code, stderr } = await folder.mucgly(args.split(" "));
    assert.deepEqual([code, stderr], [0, ""], name);
    for (const [path, text] of Object.entries(latin1(readTree(folder.at("expected"))))) {
      const made = Buffer.from(Deno.readFileSync(folder.at(path))).toString("latin1");
      // Standalone pages have gained a menu round their content.
      const content = (page: string) => name === "site" ? /<main>.*<\/main>/s.exec(page)![0] : page;
      assert.equal(content(made), content(text), `${name}: ${path}`);
    }
  }
});

/** What was wrong in 1.0, and has been corrected. */
const CORRECTED: Record<string, (stdout: string) => string> = {
  // `patch` needs a tab after a name with a space.
  diff: (stdout) => stdout.replace(/^(?:---|\+\+\+) .* .*/gm, "$&\t"),
};

/** A slip is a warning now. */
const SLIP = /^.*: warning: .*\n.*\n.*\n {2}hint: .*(?::strict|put a dot).*\n/gm;

withRelease("its golden cases give the same bytes, messages and status", async (release) => {
  const golden = join(release, "tests/golden");
  const names = [...Deno.readDirSync(golden)].map(({ name }) => name);
  assert(names.length > 40);
  for (const name of names) {
    const { args, env, status = 0 } = JSON.parse(
      Deno.readTextFileSync(join(golden, name, "case.json")),
    );
    const { STDIN: stdin, ...files } = readTree(join(golden, name, "input"));
    const expected = join(golden, name, "expected");
    const { STDOUT = "", STDERR = "", ...changed } = existsSync(expected)
      ? latin1(readTree(expected))
      : {};
    using folder = new Folder(files);
    const { code, bytes, stderr } = await folder.mucgly(args, { stdin, env });
    assert.deepEqual(
      [code, latin1({ bytes }).bytes, stderr.replace(SLIP, ""), latin1(readTree(folder.path))],
      [status, CORRECTED[name]?.(STDOUT) ?? STDOUT, Buffer.from(STDERR, "latin1").toString(), {
        ...latin1(files),
        ...changed,
      }],
      name,
    );
  }
});

/** Tests of 1.0 that expected something to be missing, which has since been added. */
const OUTGROWN = ["blocks: a stray :else", "library: the exports are these"];

withRelease(
  "the tests of its library pass, and the examples of its library page",
  async (release, folder) => {
    rmSync(join(release, "src"), { recursive: true });
    const from = (path: string) =>
      `export * from ${JSON.stringify(pathToFileURL(join(ROOT, path)))};`;
    for (const path of ["main.ts", "mod.ts", "src/rdoc/mod.ts"]) folder.write(path, from(path));
    const files = [
      ..."blocks javascript library syntax".split(" ").map((name) => `tests/${name}_test.ts`),
      ..."blocks directives inline markdown references".split(" ").map((name) =>
        `tests/rdoc/${name}_test.ts`
      ),
      "docs/library.md",
    ];
    const { stdout } = await folder.exec([
      Deno.execPath(),
      "test",
      "-A",
      "--no-check",
      "--doc",
      "--reporter=tap",
      ...files,
    ]);
    assert.deepEqual(
      [...stdout.matchAll(/^not ok \d+ - (.*)/gm)].map(([, name]) => name),
      OUTGROWN,
    );
    assert(stdout.match(/^ok /gm)!.length > 200, stdout);
  },
);

withRelease("the regions that it stores are fresh", async (release) => {
  const region = (open: string, sign: string, close: string) =>
    `  ${open} -<:gen\n  ${sign} for (const n of [1, 2])\n  ${sign}   Mucgly.puts(\`é\${n}\\n\`)\n  ${sign} >- ${close}\n` +
    `  ${open} -<:endgen>- ${close}\n`;
  const all = [["//", "//", ""], ["#", "#", ""], ["--", "--", ""], ["REM", "REM", ""], [
    "/*",
    "*",
    "*/",
  ], ["<!--", "", "-->"]]
    .map(([open, sign, close]) => region(open, sign, close)).join("text\n");
  using folder = new Folder({
    lf: all,
    crlf: all.replaceAll("\n", "\r\n"),
    marked: `\ufeff${all}`,
  });
  const names = folder.list();
  await folder.exec([
    Deno.execPath(),
    "run",
    "-A",
    join(release, "main.ts"),
    "--in-place",
    "--checksum",
    ...names,
  ]);
  assert.equal(folder.read("lf").match(/é2\n\n.*:endgen v1:/g)?.length, 6);
  const { code, stderr } = await folder.mucgly(["--in-place", "--check", ...names]);
  assert.deepEqual([code, stderr], [0, ""]);
});
