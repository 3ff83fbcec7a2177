/** What Ruby's `File` and `Dir` do: as native Ruby does, and through Mucgly's file system. */
import assert from "node:assert/strict";
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { expand, MemoryFileSystem } from "../mod.ts";
import { command, needs, ROOT } from "./support/cli.ts";
import { Folder } from "./support/shared_cli.ts";

const RUBY = ["--lang", "ruby"];

/** All that is below a folder, with kinds, modes and content. */
function state({ path }: Folder): string[] {
  return readdirSync(path, { recursive: true, encoding: "utf8" }).sort().map((name) => {
    const at = `${path}/${name}`;
    const info = lstatSync(at);
    if (info.isSymbolicLink()) return `${name} -> ${readlinkSync(at)}`;
    const mode = (info.mode & 0o777).toString(8);
    return info.isFile() ? `${name} ${mode} ${info.nlink} ${readFileSync(at)}` : `${name}/ ${mode}`;
  });
}

function sample(): Folder {
  const folder = new Folder({
    old: "12345",
    other: "other",
    "dir/in": "in",
    "dir/sub/deep": "deep",
  });
  folder.link("link", "old");
  folder.link("dangling", "nowhere");
  folder.link("way", "dir");
  return folder;
}

const SCRIPT = `${ROOT}tests/support/file_calls.rb`;

Deno.test("ruby files: calls give what native Ruby's give", needs("ruby"), async () => {
  using native = sample();
  using ours = sample();
  const expected = await native.exec(["ruby", SCRIPT]);
  const actual = await ours.mucgly([...RUBY, "-c", SCRIPT]);
  assert(expected.stdout.split("\n").length > 50, expected.stderr);
  assert.deepEqual((actual.stderr + actual.stdout).split("\n"), expected.stdout.split("\n"));
  assert.deepEqual(state(ours), state(native));

  // The same calls see the same under --check, and change nothing.
  using checked = sample();
  const before = state(checked);
  const { code, stderr } = await checked.mucgly([
    ...RUBY,
    "-l",
    "$stdout = $stderr",
    "-c",
    SCRIPT,
    "--check",
    "-o",
    "o",
  ]);
  assert.equal(code, 3);
  assert(stderr.startsWith(expected.stdout), stderr);
  assert.match(stderr, /^link: stale$/m);
  assert.match(stderr, /^installed: missing$/m);
  assert.match(stderr, /Without --check, Ruby would remove "other"/);
  assert.deepEqual(state(checked), before);
});

Deno.test("ruby files: a failure leaves all as it was", async () => {
  using folder = sample();
  const before = state(folder);
  const stdin = "-<File.write 'new', 1; File.delete 'other'; File.rename 'dir', 'moved'>-" +
    "-<File.open('old', 'w') { _1 << 'half'; raise 'no' }>-";
  assert.equal((await folder.mucgly(RUBY, { stdin })).code, 1);
  assert.deepEqual(state(folder), before);
});

Deno.test("ruby files: Mucgly reads what File has written, and the later write wins", async () => {
  using folder = new Folder({ "d/gone": "" });
  const stdin =
    "-<File.write 'd/part', '-' + '<.6 * 7>' + '-'; File.delete 'd/gone'>--<:include d/part>-" +
    "-<.Mucgly.glob 'd/*'>--<File.write 'o', 'first'>--<:output o>-second-<:close>--<.File.read 'o'>-";
  const { stdout, stderr } = await folder.mucgly(RUBY, { stdin });
  assert.deepEqual([stderr + stdout, folder.read("o")], ['42["d/part"]second', "second"]);
});

Deno.test(
  "ruby files: a descriptor's name leads to it, and not to its file",
  needs("bash"),
  async () => {
    using folder = new Folder({ log: "0" });
    const stdin = "-<File.write 'x', 1; File.write '/dev/stderr', File.read('/dev/fd/3')>-";
    const line = 'exec "$@" 2>> log 3< <(printf 1)';
    await folder.exec(["bash", "-c", line, "bash", ...command(), ...RUBY], { stdin });
    assert.equal(folder.read("log"), "01");
  },
);

Deno.test("ruby files: a file stays open from one input to the next", async () => {
  using folder = new Folder({ a: "-<@log << 'a'>-", b: "-<@log << 'b'>-", log: "0" });
  await folder.mucgly([...RUBY, "-l", "@log = File.open('log', 'a')", "a", "b"]);
  assert.equal(folder.read("log"), "0ab");
});

Deno.test("ruby files: --if-changed, --check and --render treat them as they should", async () => {
  using folder = new Folder({ t: "-<File.write 'side', '*a*'>-", side: "*a*", o: "" });
  Deno.utimeSync(folder.at("side"), 5, 5);
  assert.equal((await folder.mucgly([...RUBY, "t", "-o", "o", "--check"])).code, 0);
  await folder.mucgly([...RUBY, "t", "-o", "o", "--if-changed"]);
  assert.equal(Deno.statSync(folder.at("side")).mtime?.getTime(), 5000);
  await folder.mucgly([...RUBY, "t", "-o", "o", "--render", "html"]);
  assert.equal(folder.read("side"), "*a*");
});

Deno.test("ruby files: the library's file system and permissions apply", async () => {
  const fileSystem = new MemoryFileSystem({ "mucgly-given": "A" });
  const template =
    "-<Dir.mkdir 'mucgly-made'; File.write 'mucgly-made/x', File.read('mucgly-given')>-";
  await expand(template, { language: "ruby", fileSystem });
  assert.equal(fileSystem.readText("mucgly-made/x"), "A");
  assert(!existsSync("mucgly-made"));

  using folder = new Folder();
  const write = `\n-<File.write ${JSON.stringify(folder.at("x"))}, 1>-`;
  await assert.rejects(
    expand(write, { language: "ruby", permissions: {} }),
    /<TEXT>:2:1: Cannot write .*permissions.write/,
  );
  assert.deepEqual(folder.list(), []);
});
