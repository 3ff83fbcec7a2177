/** Folders as inputs: tags, exclusions, `--copy` and `--skip-empty`. */
import assert from "node:assert/strict";
import { Folder } from "./support/shared_cli.ts";

const WAYS = { "plainly": [], "in the sandbox": ["--sandbox"] };
const SITE = ["src", "-g", ".rx", "--out-dir", "out"];
const blank = (names: string) => Object.fromEntries(names.split(" ").map((name) => [name, ""]));
const mode = (path: string) => Deno.statSync(path).mode! & 0o777;

/** The files that a run adds. */
async function made(folder: Folder, args: string[]): Promise<string[]> {
  const before = folder.list();
  const { code, stderr } = await folder.mucgly(args);
  assert.deepEqual([code, stderr], [0, ""]);
  return folder.list().filter((name) => !before.includes(name));
}

Deno.test("folders: a tag is never the start of a longer word", async () => {
  using folder = new Folder({
    ...blank("app.ts a.t b.t.ts c.t-1 d.t2 e.té f.t/g h.t.x.txt"),
    apps: "mine",
  });
  assert.deepEqual(await made(folder, [".", "-g", ".t"]), ["a", "b.ts", "c-1", "h.x.txt"]);
  assert.equal(folder.read("apps"), "mine");
  using other = new Folder(blank("tpl_a"));
  assert.deepEqual(await made(other, [".", "-g", "tpl_"]), ["a"]);
});

Deno.test("folders: those of other tools are entered only if named", async () => {
  using folder = new Folder(blank(".git/a.rx .hg/a.rx d/.svn/a.rx node_modules/p/a.rx .k/a.rx"));
  assert.deepEqual(await made(folder, [".", "-g", ".rx"]), [".k/a"]);
  assert.deepEqual(await made(folder, ["node_modules", "-g", ".rx"]), ["node_modules/p/a"]);
});

Deno.test("folders: --exclude reads globs as a shell does", async () => {
  const names = ["!a", "a", "a(1)", "a1", "a|b", "b", "d/c"];
  for (
    const [glob, gone] of Object.entries({
      "[!ab]*": ["!a", "d/c"],
      "!a.rx": ["!a"],
      "a(1).rx": ["a(1)"],
      "a|b*": ["a|b"],
      "{a,b}.rx": ["a", "b"],
      "a[[:digit:]].rx": ["a1"],
      "./src/d/": ["d/c"],
      "d/**": ["d/c"],
      "**/c.*": ["d/c"],
    })
  ) {
    using folder = new Folder(blank(names.map((name) => `src/${name}.rx`).join(" ")));
    const kept = names.filter((name) => !gone.includes(name)).map((name) => `out/${name}`);
    assert.deepEqual(await made(folder, [...SITE, "--exclude", glob]), kept, glob);
  }
});

for (const [way, flags] of Object.entries(WAYS)) {
  Deno.test(`copy: keeps bytes and modes, and follows their changes, ${way}`, async () => {
    const image = Uint8Array.from({ length: 5e6 }, (_, n) => n * 7);
    using folder = new Folder({
      ...blank("src/.git src/draft.bak src/.keep"),
      "src/a.rx": "-<.1>-",
      "src/img/x.png": image,
      "src/run": "-<.2>-\\\\",
    });
    Deno.chmodSync(folder.at("src/run"), 0o751);
    const args = [...flags, ...SITE, "--copy", "--exclude", "*.bak", "--if-changed"];
    const check = async () => (await folder.mucgly([...args, "--check"])).stderr.split("\n")[0];
    assert.equal(await check(), "out/a: missing");
    assert.deepEqual(await made(folder, args), ["out/.keep", "out/a", "out/img/x.png", "out/run"]);
    assert.deepEqual(Deno.readFileSync(folder.at("out/img/x.png")), image);
    assert.deepEqual([folder.read("out/run"), mode(folder.at("out/run"))], ["-<.2>-\\\\", 0o751]);
    assert.equal(await check(), "");

    Deno.chmodSync(folder.at("src/run"), 0o600);
    Deno.utimeSync(folder.at("out/img/x.png"), 1, 1);
    assert.equal(await check(), "out/run: stale mode");
    await made(folder, args);
    assert.equal(mode(folder.at("out/run")), 0o600);
    assert.equal(Deno.statSync(folder.at("out/img/x.png")).mtime!.getTime(), 1000);
  });

  Deno.test(`skip-empty: makes no file of white space, in any encoding, ${way}`, async () => {
    using folder = new Folder({
      "src/none.rx": "",
      "src/deep/blank.rx": "\ufeff \t\r\n-<.''>-\n",
      "src/wide.rx": Uint8Array.of(0xff, 0xfe, 0x20, 0, 0x0a, 0),
      "src/late.rx": "-<.' '.repeat(3e6)>-x",
      "src/plain": "",
    });
    const args = [...flags, ...SITE, "--copy", "--skip-empty"];
    assert.deepEqual(await made(folder, args), ["out/late", "out/plain"]);
    assert(folder.read("out/late") === `${" ".repeat(3e6)}x`);
    assert.throws(() => Deno.statSync(folder.at("out/deep")));
    assert.deepEqual(await made(folder, [...args, "--check"]), []);
  });
}

Deno.test("skip-empty: an old output stays, with a warning", async () => {
  using folder = new Folder({ "src/a.rx": "\n", "out/a": "old" });
  const run = (...flags: string[]) => folder.mucgly([...SITE, "--skip-empty", ...flags]);
  assert.match((await run()).stderr, /^mucgly: warning: "out\/a" would now be empty/);
  assert.equal((await run("--no-warnings")).stderr, "");
  assert.equal((await run("--check", "--fatal-warnings")).code, 1);
  assert.equal(folder.read("out/a"), "old");
});

Deno.test("copy: never replaces what a template writes", async () => {
  using planned = new Folder({ "src/a.rx": "", "src/a": "" });
  const { stderr } = await planned.mucgly([...SITE, "--copy"]);
  assert.match(stderr, /"out\/a": it is the output of "src\/a.rx", and also the copy of "src\/a"/);
  using pushed = new Folder({ "src/a.rx": "-<:output out/b>-made", "src/b": "copied" });
  assert.equal((await pushed.mucgly([...SITE, "--copy"])).code, 1);
  assert.equal(pushed.read("out/b"), "made");
});

Deno.test("copy: the sandbox follows no symlink out", async () => {
  using reading = new Folder({ "src/a": "", secret: "s" });
  reading.link("src/leak", "../secret");
  assert.match(
    (await reading.mucgly(["--sandbox", ...SITE, "--copy"])).stderr,
    /Cannot read "src\/leak"/,
  );
  assert(!reading.list().includes("out/leak"));
  using writing = new Folder({ "src/a": "new", victim: "old" });
  writing.link("out/a", "../victim");
  assert.equal((await writing.mucgly(["--sandbox", ...SITE, "--copy"])).code, 1);
  assert.equal(writing.read("victim"), "old");
});

Deno.test("copy: copies are in the depfile, and a run's own products are not copied", async () => {
  using folder = new Folder({ "a.rx": "1", "b": "" });
  const args = [".", "-g", ".rx", "--out-dir", "out", "--copy", "--depfile", "deps"];
  assert.deepEqual(await made(folder, args), ["deps", "out/a", "out/b"]);
  assert.deepEqual(await made(folder, args), []);
  assert.equal(folder.read("deps"), "out/a out/b: \\\n  a.rx \\\n  b\n\na.rx:\n\nb:\n");
});

Deno.test("folders: editors' backup and swap files are neither expanded nor copied", async () => {
  const skipped = ["a.rx.c~", "#a.rx.c#", ".#a.rx.c", ".a.rx.c.swp", ".a.rx.c.swo", "b.css~"];
  const names = [...skipped, "a.rx.c", "movie.swf", "#1.txt"];
  using folder = new Folder(Object.fromEntries(names.map((name) => [`s/${name}`, "x"])));
  await folder.mucgly(["s", "-g", ".rx", "--out-dir", "o", "--copy"]);
  assert.deepEqual(folder.list().filter((name) => name.startsWith("o/")), [
    "o/#1.txt",
    "o/a.c",
    "o/movie.swf",
  ]);
});
