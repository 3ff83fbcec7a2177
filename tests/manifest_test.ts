/** `--manifest`. It may never remove a file that Mucgly did not write, or one that was edited since. */
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { Leftovers } from "../src/cli/build/leftovers.ts";
import { formatManifest, parseManifest } from "../src/cli/build/manifest_format.ts";
import { DiskFileSystem } from "../src/files/disk_file_system.ts";
import { command, listen, needs, readTree, type Tree, until } from "./support/cli.ts";
import { Folder } from "./support/shared_cli.ts";

const HEADER = "# mucgly manifest v1\n";
const sha = (text: string) => createHash("sha256").update(text).digest("hex");

/** The manifest of files that each hold their own name. */
const sums = (...names: string[]) =>
  HEADER + names.map((name) => `${sha(name)}  ${name}\n`).join("");

/** A folder after a run that made `old`. The template runs the code in the variable `then` last. */
class Site extends Folder {
  constructor(old: string[], others: Tree = {}) {
    super({
      "t.rx":
        "-<:for name of names>--<Mucgly.file(name)>--<.name>--<:end>--<:close>--<:source then.js>-",
      "then.js": "",
      ...Object.fromEntries(old.map((name) => [`o/${name}`, name])),
      "o/sums": sums(...old),
      ...others,
    });
  }

  args(names: string[], ...flags: string[]): string[] {
    return [
      "t.rx",
      "--out-dir",
      "o",
      "--manifest",
      "o/sums",
      "-D",
      `names:=${JSON.stringify(names)}`,
      ...flags,
    ];
  }

  make(names: string[], ...flags: string[]) {
    return this.mucgly(this.args(names, ...flags));
  }

  /** Does what `make` does, for a run that may end its own process. */
  makeInOwnProcess(names: string[], ...flags: string[]) {
    return this.exec([...command(), ...this.args(names, ...flags)]);
  }

  outputs(): string[] {
    return this.list().filter((name) => name.startsWith("o/") && name !== "o/sums").map((name) =>
      name.slice(2)
    );
  }
}

const test = (name: string, body: () => void | Promise<void>) =>
  Deno.test(`manifest: ${name}`, body);

test("version 1 is written sorted, and is read as people's tools leave it", () => {
  const entries = new Map([["b", sha("b")], ["a", sha("a")]]);
  assert.equal(formatManifest(entries), sums("a", "b"));
  const loose = `${HEADER}\n${sha("a").toUpperCase()} *./a\n${sha("b")}  b`.replaceAll(
    "\n",
    "\r\n",
  );
  assert.deepEqual(parseManifest("m", loose), entries);
});

Deno.test(
  "manifest: sha256sum reads odd names, and they can be removed",
  needs("sha256sum"),
  async () => {
    const odd = ["-", " a ", "*b", "c\\d", "e\nf", "g\r", "é/日本"];
    using site = new Site([]);
    await site.make(odd);
    const { code, stdout } = await site.exec(["sh", "-c", "cd o && sha256sum --strict -c sums"]);
    assert.deepEqual([code, stdout.match(/: OK$/gm)?.length], [0, odd.length]);
    assert.deepEqual([(await site.make(["z"])).stderr, site.outputs()], ["", ["z"]]);
  },
);

test("removes leftovers and the folders that this empties, and nothing else", async () => {
  using site = new Site(["a", "d/e/b", "f/c", "gone"], { "o/f/mine": "" });
  Deno.removeSync(site.at("o/gone"));
  Deno.mkdirSync(site.at("o/empty"));
  assert.equal((await site.make(["a", "new"])).stderr, "");
  assert.deepEqual([site.outputs(), site.read("o/sums")], [
    ["a", "f/mine", "new"],
    sums("a", "new"),
  ]);
  assert.deepEqual([existsSync(site.at("o/d")), existsSync(site.at("o/empty"))], [false, true]);
});

test("an edited leftover stays and stays listed, until --force", async () => {
  using site = new Site(["a", "b", "c"], { "o/b": "edited" });
  assert.equal((await site.make(["a"], "--fatal-warnings")).code, 1);
  assert.deepEqual(site.outputs(), ["a", "b", "c"]);
  assert.match((await site.make(["a"])).stderr, /warning: "o\/b" is no longer made, but stays/);
  assert.deepEqual([site.outputs(), site.read("o/sums")], [["a", "b"], sums("a", "b")]);
  await site.make(["a"], "--force");
  assert.deepEqual([site.outputs(), site.read("o/sums")], [["a"], sums("a")]);
});

for (const tool of [["patch", "-p0"], ["git", "apply", "-p0"]]) {
  Deno.test(`manifest: ${tool[0]} makes of --diff what a run would`, needs(tool[0]), async () => {
    const listed = `${sums("a", "d/b")}${sha("")}  empty\n`;
    using site = new Site(["a", "d/b"], { "o/empty": "", "o/sums": listed });
    const { code, bytes, stderr } = await site.make(["a"], "--diff");
    assert.match(stderr, /^o\/sums: stale\no\/d\/b: no longer made\no\/empty: no longer made\n3 /);
    assert.deepEqual([code, site.outputs(), site.read("o/sums")], [
      3,
      ["a", "d/b", "empty"],
      listed,
    ]);
    const applied = await site.exec(tool, { stdin: bytes });
    assert.equal(applied.code, 0, applied.stdout + applied.stderr);
    // No diff that both tools read makes Git remove an empty file.
    assert.deepEqual(site.outputs(), tool[0] === "git" ? ["a", "empty"] : ["a"]);
    assert.equal((await site.make(["a"], "--check")).code, 0);
  });
}

const FAILURES: Record<string, [Tree, string[], RegExp]> = {
  "an error in the template": [{ "then.js": "throw new Error('late')" }, [], /late/],
  "a process that ends itself": [{ "then.js": "Deno.exit(0)" }, [], /ended before/],
  "a depfile that cannot be written": [{ "d/x": "" }, ["--depfile", "d"], /Cannot write "d"/],
  "an output outside its folder": [
    { "then.js": "Mucgly.pushoutput('x')" },
    [],
    /"x": it is outside/,
  ],
  "an output that is the manifest": [
    { "then.js": "Mucgly.file('sums')" },
    [],
    /it is the manifest/,
  ],
  "a file that is no manifest": [{ "o/sums": sums("b").slice(HEADER.length) }, [], /first line/],
  "an empty file": [{ "o/sums": "" }, [], /first line/],
  "a later version": [{ "o/sums": "# mucgly manifest v2\n" }, [], /newer Mucgly/],
  "a merge conflict": [{ "o/sums": `${sums("b")}<<<<<<< HEAD\n` }, [], /^o\/sums:3:1: error/],
  "an entry above": [{ "o/sums": sums("b", "../then.js") }, ["--force"], /^o\/sums:3:1: .*outside/],
  "an absolute entry": [{ "o/sums": sums("b", "/no/such/file") }, [], /outside/],
};

for (const [name, [files, flags, pattern]] of Object.entries(FAILURES)) {
  test(`nothing is removed after ${name}`, async () => {
    using site = new Site(["a", "b"], files);
    const before = readTree(site.path);
    const { code, stderr } = await site.makeInOwnProcess(["a"], ...flags);
    assert.match(stderr, pattern);
    assert.deepEqual([code, readTree(site.path)], [1, before]);
  });
}

test("a leftover that cannot be removed stays listed, and the others go", async () => {
  using site = new Site(["a", "b", "c"]);
  const { code, stderr } = await site.mucgly(site.args(["a"]), {
    permissions: ["-A", "--deny-write=o/b"],
  });
  assert.match(stderr, /Cannot remove "o\/b"/);
  assert.deepEqual([code, site.outputs(), site.read("o/sums")], [1, ["a", "b"], sums("a", "b")]);
});

test("a symlink never leads a removal to another file, even with --force", async () => {
  using site = new Site(["a"], {
    "o/mine/b": "d/b",
    "o/own": "l",
    "x/c": "m",
    "o/sums": sums("a", "d/b", "l", "m"),
  });
  site.link("o/d", "mine");
  site.link("o/l", "own");
  site.link("o/m", "../x/c");
  const before = readTree(site.path);
  const kept = await site.make(["a"], "--force");
  assert.deepEqual([kept.code, kept.stderr.match(/a symlink/g)?.length], [0, 3]);
  assert.deepEqual(readTree(site.path), before);

  site.link("o/out", "../x");
  site.write("o/sums", sums("out/c"));
  assert.match((await site.make(["a"], "--force")).stderr, /error: The entry "out\/c" .* outside/);
  assert.equal(site.read("x/c"), "m");
});

test("an output behind a symlink is listed by its real name", async () => {
  using site = new Site(["real/a"]);
  site.link("o/link", "real");
  site.link("alias", "o");
  const { stderr } = await site.make(["link/a"], "--manifest", "alias/sums");
  assert.deepEqual([stderr, site.outputs()], ["", ["real/a"]]);
  assert.equal(site.read("o/sums"), `${HEADER}${sha("link/a")}  real/a\n`);
});

test("a rename that changes only case leaves the new name alone", async () => {
  using site = new Site(["Uart.h"]);
  assert.deepEqual([(await site.make(["uart.h"])).stderr, site.outputs()], ["", ["uart.h"]]);
  assert.equal(site.read("o/sums"), sums("uart.h"));
});

test("two spellings of one file are not taken for a leftover and an output", () => {
  // As on a disk that ignores case, both names open the same bytes, but the folder lists only one.
  using site = new Site(["Uart.h"]);
  if (!existsSync(site.at("o/uart.h"))) Deno.linkSync(site.at("o/Uart.h"), site.at("o/uart.h"));
  const disk = new DiskFileSystem();
  disk.readFolder = () => [{ name: "Uart.h", isFolder: false }];
  const leftovers = new Leftovers(site.at("o"), disk, {
    force: true,
    inUse: new Set(),
    mayRemove: () => true,
  });
  const hash = sha("Uart.h");
  assert.deepEqual(leftovers.find(new Map([["Uart.h", hash]]), new Map([["uart.h", hash]])), []);
  assert.deepEqual([leftovers.remove(), site.read("o/uart.h")], [[], "Uart.h"]);
});

test("a dangling symlink is not taken for another spelling of an output", async () => {
  using site = new Site([], { "o/sums": sums("A") });
  site.link("o/A", "nowhere");
  const { code, stderr } = await site.make(["a"]);
  assert.deepEqual([code, site.read("o/a")], [0, "a"]);
  assert.match(stderr, /"o\/A" is no longer made, but stays/);
});

test("does not list the log that /dev/stdout leads to", async () => {
  using site = new Site([], { "then.js": 'Mucgly.pushoutput("/dev/stdout"); Mucgly.write("hi")' });
  const words = [...command(), ...site.args(["a"])];
  const { code } = await site.exec(["sh", "-c", '"$@" > o/log', "sh", ...words]);
  assert.deepEqual([code, site.read("o/log"), site.read("o/sums")], [0, "hi", sums("a")]);
});

test("a file that is edited after it was judged stays", () => {
  using site = new Site(["a"]);
  const rules = { force: false, inUse: new Set<string>(), mayRemove: () => true };
  const leftovers = new Leftovers(site.at("o"), new DiskFileSystem(), rules);
  leftovers.find(new Map([["a", sha("a")]]), new Map());
  site.write("o/a", "edited");
  assert.deepEqual([leftovers.remove().length, site.read("o/a")], [1, "edited"]);
});

test("the sandbox removes, and shows, only what it may write", async () => {
  const outside = `${sha("secret")}  x/b\n`;
  const listed = `${HEADER}${sha("b")}  o/b\n${sha("c")}  o/c\n${outside}`;
  using site = new Site(["b", "c"], { "x/b": "secret", "sums": listed });
  const flags = ["--manifest", "sums", "--allow-read=then.js", "--deny-write=o/c", "--force"];
  assert.deepEqual((await site.make(["a"], ...flags, "--diff")).stdout.match(/^--- .*/gm), [
    "--- /dev/null",
    "--- sums",
    "--- o/b",
  ]);
  const { code, stderr } = await site.make(["a"], ...flags);
  assert.deepEqual([code, stderr.match(/sandbox may not remove/g)?.length], [0, 2]);
  assert.deepEqual([site.outputs(), site.read("x/b")], [["a", "c"], "secret"]);
  assert(site.read("sums").endsWith(outside));
});

test("the sandbox removes within --out-dir, however that is spelt", async () => {
  using site = new Site(["a", "b"]);
  site.link("alias", "o");
  const { stderr } = await site.make(["a"], "--out-dir", "alias", "--sandbox");
  assert.deepEqual([stderr, site.outputs()], ["", ["a"]]);
});

test("jobs share one; it has copies, but no depfile and no file with regions", async () => {
  const job = (more: object) => ({ manifest: "sums", ...more });
  using folder = new Folder({
    "p/s/a.rx": "o/a",
    "p/s/c": "o/c",
    "p/t": "b",
    "p/r": "-<:gen .1>-\n-<:endgen>-\n",
    "p/moved": "moved",
    "p/old": "old",
    "p/sums": sums("moved", "old", "r"),
    "p/mucgly.json": JSON.stringify([
      job({ files: "s", genout: ".rx", "out-dir": "o", copy: true, depfile: "o/deps" }),
      job({ files: "t", output: "b" }),
      job({ files: "r", "in-place": true }),
      { files: "t", output: "moved" },
    ]),
  });
  const args = ["--project", "p/mucgly.json"];
  assert.equal((await folder.mucgly([...args, "--force"])).stderr, "");
  assert.equal(folder.read("p/sums"), sums("b", "o/a", "o/c"));
  assert.deepEqual(["moved", "old", "r"].map((name) => existsSync(folder.at(`p/${name}`))), [
    true,
    false,
    true,
  ]);
  assert.equal((await folder.mucgly([...args, "--check"])).code, 0);
});

test("sees to the file that --skip-empty no longer makes, and is untouched by --if-changed", async () => {
  using folder = new Folder({ "s/a.rx": "a", "s/b.rx": " ", "o/b": "b", "o/sums": sums("b") });
  const args = [
    "s",
    "-g",
    ".rx",
    "--out-dir",
    "o",
    "--manifest",
    "o/sums",
    "--skip-empty",
    "--if-changed",
  ];
  assert.deepEqual([(await folder.mucgly(args)).stderr, existsSync(folder.at("o/b"))], ["", false]);
  Deno.utimeSync(folder.at("o/sums"), 1, 1);
  await folder.mucgly(args);
  assert.deepEqual([folder.read("o/sums"), Deno.statSync(folder.at("o/sums")).mtime], [
    sums("a"),
    new Date(1000),
  ]);
});

/** Starts a run, and gives it once it has written its outputs and waits for a byte of input. */
async function paused(site: Site, names: string[]) {
  site.write(
    "then.js",
    "if (@pauses) { console.log('paused'); Deno.stdin.readSync(new Uint8Array(1)) }",
  );
  const child = site.spawn([...command(), ...site.args(names, "-D", "pauses=1")]);
  const log = listen(child.stderr);
  await until("the pause", () => log.text.includes("paused"));
  const resume = async () => {
    await Promise.all([child.stdin.close(), child.stdout.cancel(), log.ended]);
    return { ...await child.status, stderr: log.text };
  };
  return { child, resume };
}

for (const signal of ["SIGINT", "SIGTERM", "SIGKILL"] as const) {
  test(`${signal} during the expansion removes nothing`, async () => {
    using site = new Site(["a", "b"]);
    const { child, resume } = await paused(site, ["a"]);
    child.kill(signal);
    await child.status;
    await resume();
    assert.deepEqual([site.outputs(), site.read("o/sums")], [["a", "b"], sums("a", "b")]);
  });

  test(`after ${signal} during the removal, the next run finishes it`, async () => {
    using site = new Site(["a", "b", "c", "d"], {
      "then.js": `const remove = Deno.removeSync;
        if (@signal) Deno.removeSync = (path) => (remove(path), Deno.kill(Deno.pid, @signal))`,
    });
    await site.makeInOwnProcess(["a"], "-D", `signal=${signal}`);
    assert.deepEqual(site.outputs(), signal === "SIGKILL" ? ["a", "c", "d"] : ["a"]);
    assert.equal((await site.make(["a"])).stderr, "");
    assert.deepEqual([site.outputs(), site.read("o/sums")], [["a"], sums("a")]);
  });
}

test("a run sees what another has listed meanwhile", async () => {
  using site = new Site(["a"]);
  const first = await paused(site, ["a"]);
  await site.make(["a", "b"]);
  assert.equal((await first.resume()).code, 0);
  assert.deepEqual([site.outputs(), site.read("o/sums")], [["a"], sums("a")]);
});

test("a run fails if another has removed its output meanwhile", async () => {
  using site = new Site(["a", "b"]);
  const first = await paused(site, ["a", "b"]);
  await site.make(["a"]);
  const { code, stderr } = await first.resume();
  assert.match(stderr, /Another run .* has changed "o\/b"/);
  assert.deepEqual([code, site.outputs(), site.read("o/sums")], [1, ["a"], sums("a")]);
});

test("--watch removes the file of an item that has gone, and then rests", async () => {
  using site = new Site([], { "d.json": '{"names":["a","b"]}' });
  const child = site.spawn([
    ...command(),
    ...site.args([], "--data", "d.json", "--watch", "--formatter", "*=cat"),
  ]);
  const log = listen(child.stderr);
  try {
    await until("the first run", () => log.text.includes("watching"));
    site.write("d.json", '{"names":["a"]}');
    await until("the second run", () => log.text.match(/watching/g)!.length > 1);
    assert.deepEqual([site.outputs(), site.read("o/sums")], [["a"], sums("a")]);
    assert.equal(log.text, "mucgly: done; watching for changes\n".repeat(2));
  } finally {
    child.kill();
    await Promise.all([child.status, log.ended, child.stdout.cancel(), child.stdin.close()]);
  }
});
