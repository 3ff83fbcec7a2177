/** `:file`, and the warnings of the commands and members that are easily taken for something else. */
import assert from "node:assert/strict";
import { Expander, MemoryFileSystem, type Options } from "../mod.ts";
import { command, needs, type Tree } from "./support/cli.ts";
import { Folder, mucgly } from "./support/shared_cli.ts";
import { expanded, expands, fails } from "./support/library.ts";

/** The files that a template at t/t.rx writes, with its own text under the empty name. */
async function written(template: string, options: Options = {}, output?: string) {
  const files: Record<string, string> = {};
  const fileSystem = new MemoryFileSystem({ "t/t.rx": template, "t/part": "-<:file p>-P" });
  const create = fileSystem.create.bind(fileSystem);
  fileSystem.create = (path) => {
    const writer = create(path);
    return { ...writer, commit: () => (writer.commit(), files[path] = fileSystem.readText(path)!) };
  };
  const expander = new Expander({ fileSystem, ...options });
  if (output) await expander.expandFile("t/t.rx", { output });
  else files[""] = await expander.expandFile("t/t.rx");
  return files;
}

const WRITES: Record<string, [string, Record<string, string>, Options?]> = {
  "ends at the next, at :close and at the end": [
    "0-<:file a>-1-<:file d/b>-2-<:close>-3-<:file c>-4",
    { "": "03", "t/a": "1", "t/d/b": "2", "t/c": "4" },
  ],
  "as a member": ["-<Mucgly.file('a')>-1-<Mucgly.file('b')>-2", { "": "", "t/a": "1", "t/b": "2" }],
  "outlasts an include": ["-<:include part>-Q", { "": "", "t/p": "PQ" }],
  "around an :output": [
    "-<:file a>-1-<:output x>-2-<:close>-3-<:output y>-4-<:file b>-5-<:close>-6",
    { "": "", "t/a": "13", "x": "2", "y": "46", "t/b": "5" },
  ],
  "in a defined block, it ends with the call": [
    "-<:define f(n)>--<:file -<.n>->-in-<:end>--<:file a>-1-<.f('b')>-2",
    { "": "", "t/a": "12", "t/b": "in" },
  ],
  "in a :call, it leaves the outer one open": [
    "-<:file a>--<:call String()>-1-<:file b>-2-<:close>-3-<:end>-4",
    { "": "", "t/a": "134", "t/b": "2" },
  ],
  "each has its own filter, which may wait": [
    "-<:file a>--<Mucgly.postprocess(async (t) => t + '!')>-1-<Mucgly.file('b')>-2",
    { "": "", "t/a": "1!", "t/b": "2" },
  ],
  "holds deferred macros": [
    "-<:file a>--<#.n>--<:file b>--<const n = 7>-",
    { "": "", "t/a": "7", "t/b": "" },
    { multipass: true },
  ],
  "dots that stay inside": ["-<:file ./d/../a>-1", { "": "", "t/a": "1" }],
};

for (const [name, [template, files, options]] of Object.entries(WRITES)) {
  Deno.test(`file: ${name}`, async () => assert.deepEqual(await written(template, options), files));
}

Deno.test("file: a long loop, which is compiled, gives each turn its file", async () => {
  const files = await written("-<:for i of Array(500).keys()>--<:file -<.i>->--<.i>--<:end>-");
  const expected = Array.from({ length: 500 }, (_, i) => [`t/${i}`, `${i}`]);
  assert.deepEqual(files, { "": "", ...Object.fromEntries(expected) });
});

Deno.test("file: starts from the output's folder, and an output that is named is made", async () => {
  assert.deepEqual(await written("-<:file a>-1", {}, "o/own"), { "o/own": "", "o/a": "1" });
});

Deno.test("file: each call of an expander is a run of its own", async () => {
  const fileSystem = new MemoryFileSystem();
  const expander = new Expander({ fileSystem, onWarning: (warning) => assert.fail(warning) });
  for (const text of ["1", "2"]) await expander.expand(`-<:file a>-${text}-<:output b>-`);
  assert.equal(fileSystem.readText("a"), "2");
});

expands("file", {
  "a template's own command wins": ["-<Mucgly.command('file', (t) => t + '!')>--<:file a>-", "a!"],
  "a template's own variable wins": ["-<const file = 1, wrap = 2>--<.file + wrap>-", "3", {
    bareNames: true,
  }],
});

fails("file", {
  "no name": ["-<:file >-", /:1:1: Cannot write a file without a name/],
  "a folder": ["-<:file d/>-", /"d\/": it names a folder/],
  "an absolute name": ["-<:file /a>-", /"\/a": the name of a :file may not be absolute/],
  "a way out": ["-<:file d/../../a>-", /"d\/..\/..\/a": it leads out of the folder/],
  "a name twice": [
    "-<:file a>-\n-<:file ./a>-",
    /:2:1: .*already written by the macro at <TEXT>:1:1/,
  ],
  "the name of an :output": ["-<:output a>--<:close>-\n-<:file a>-", /:2:1: .*already .*:1:1/],
  "a name that is no text": ["-<Mucgly.file(undefined)>-", /A string is needed/],
});

const EACH = "-<:for name of names>-\n-<:file -<.name>->-\n-<.name>-\n-<:close>-\n\n-<:end>-\n";
const names = (...list: string[]) => ["-D", `names:=${JSON.stringify(list)}`];

async function made(files: Tree, args: string[]) {
  using folder = new Folder(files);
  const { code, stdout, stderr } = await folder.mucgly(args);
  return { code, stdout, stderr, made: folder.list().filter((name) => !(name in files)) };
}

for (
  const [flags, list, stdout] of [
    ["s/d/t.rx", ["s/d/a"], ""],
    ["s/d/t.rx -o -", ["s/d/a"], "\n"],
    ["s/d/t.rx -o /dev/null", ["s/d/a"], ""],
    ["s/d/t.rx -o o/own", ["o/a", "o/own"], ""],
    ["s/d/t.rx -g .rx --line-directives", ["s/d/a"], ""],
    ["s -g .rx --out-dir o --strict", ["o/d/a"], ""],
    ["s -g .rx --out-dir o --sandbox", ["o/d/a"], ""],
    ["s/d/t.rx --allow-write=s/d/a", ["s/d/a"], ""],
  ] as const
) {
  Deno.test(`file: where it goes, and whether a blank output is made: ${flags}`, async () => {
    const template = "-<:strict>-\n" + EACH;
    const result = await made({ "s/d/t.rx": template }, [...flags.split(" "), ...names("a")]);
    assert.deepEqual(result, { code: 0, stdout, stderr: "", made: list });
  });
}

Deno.test("file: a loop over an empty list makes no blank output", async () => {
  for (const flags of ["", "-g .rx", "--out-dir o", "--out-dir o --check"]) {
    const args = ["t.rx", ...flags.split(" ").filter(Boolean), ...names()];
    const result = await made({ "t.rx": `\n${EACH}` }, args);
    assert.deepEqual(result, { code: 0, stdout: "", stderr: "", made: [] }, flags);
  }
});

Deno.test("file: a blank output is made if :file is the template's own command, or text", async () => {
  for (
    const template of [
      "-<:define f()>--<:file a>--<:end>--<Mucgly.command('file', () => {})>--<.f()>-",
      "-<:block>--<:raw>--<:file a>--<:end>-",
    ]
  ) assert.deepEqual((await made({ "t.rx": template }, ["t.rx", "-g", ".rx"])).made, ["t"]);
});

Deno.test("file: only the blank text of its own input leaves standard output", async () => {
  const files = {
    "1": "one \n",
    "2": " \n-<:file a>-",
    "3": "\n",
    "4": "-<:file b>--<:close>- four",
  };
  assert.equal((await made(files, ["1", "2", "3", "4"])).stdout, "one \n\n four");
});

Deno.test("file: may go up as far as --out-dir", async () => {
  const run = (name: string) =>
    made({ "s/d/t.rx": EACH }, ["s", "-g", ".rx", "--out-dir", "o", ...names(name)]);
  assert.deepEqual((await run("../a")).made, ["o/a"]);
  for (const name of ["../../a", "../../o/a"]) {
    const { code, stderr, made } = await run(name);
    assert.deepEqual([code, made], [1, []]);
    assert.match(stderr, /leads out of --out-dir "o"/);
  }
});

for (
  const [name, files, args, pattern] of [
    [
      "an earlier input's output",
      { "a.rx": "1", "b.rx": "-<:file a>-" },
      ". -g .rx",
      /b.rx:1:1: .*already the output of "a.rx"/,
    ],
    [
      "a later input's output",
      { "a.rx": "-<:file b>-", "b.rx": "1" },
      ". -g .rx",
      /"b": it is already .* a.rx:1:1/,
    ],
    ["its own output", { "a.rx": "-<:file a>-" }, ". -g .rx", /already the output of "a.rx"/],
    [
      "a later input",
      { "a.rx": "-<:file b.rx>-", "b.rx": "1" },
      ". -g .rx",
      /"b.rx": it is an input/,
    ],
    [
      "the data",
      { "t": "-<:file d.json>-", "d.json": "{}" },
      "t --data d.json",
      /"d.json": it is an input/,
    ],
    [
      "a copy",
      { "s/t.rx": "-<:file c>-", "s/c": "" },
      "s -g .rx --out-dir o --copy",
      /an output, and also a copy/,
    ],
    [
      "another job's",
      { "t": "-<:file a>-", "p": '[{"files":"t"},{"files":"t"}]' },
      "--project p",
      /job 1, and also .* job 2/,
    ],
    ["the depfile", { "t": "-<:file d>-" }, "t --depfile d", /an output, and also the depfile/],
    ["a file by a folder", { "t": "-<:file a/b>-", "a": "" }, "t", /a file is in the place of its/],
    ["one that is held", { "t": "-<:file a>--<:file a>-" }, "t --check", /already written/],
  ] as const
) {
  Deno.test(`file: does not replace ${name}`, async () => {
    const { code, stderr } = await made(files, args.split(" "));
    assert.match(stderr, pattern);
    assert.equal(code, 1);
  });
}

Deno.test("file: may fill a folder that has the name of the blank output, again and again", async () => {
  using folder = new Folder({ "enums.rx": "-<.@text ?? ''>--<:file enums/a.h>-a" });
  const run = (...flags: string[]) => folder.mucgly(["enums.rx", "-g", ".rx", ...flags]);
  for (const flags of [[], ["--if-changed"], ["--allow-write=enums"], ["--check"]]) {
    const { code, stderr } = await run(...flags);
    assert.deepEqual([code, stderr, folder.read("enums/a.h")], [0, "", "a"]);
  }
  assert.match((await run("-D", "text=x")).stderr, /Cannot write "enums": is a directory/);
});

Deno.test("file: has the encoding and the #line marks of its input", async () => {
  using folder = new Folder({ "t": "\ufeff-<:strict>-\r\n-<:file a.c>-\r\nint a;\r\n" });
  await folder.mucgly(["t", "--line-directives"]);
  assert.equal(folder.read("a.c"), '\ufeff#line 3 "t"\r\nint a;\r\n');
});

Deno.test("file: a depfile names what was made, or --dep-target alone", async () => {
  using folder = new Folder({ "t.rx": EACH });
  const rule = async (...flags: string[]) => {
    await folder.mucgly(["t.rx", "--depfile", "d", ...names("a", "b"), ...flags]);
    return folder.read("d").split("\n\n")[0];
  };
  assert.equal(await rule("--out-dir", "o"), "o/a o/b: \\\n  t.rx");
  assert.equal(await rule("--out-dir", "o", "--manifest", "o/m"), "o/a o/b o/m: \\\n  t.rx");
  assert.equal(await rule("--out-dir", "o", "--dep-target", "x"), "x: \\\n  t.rx");
  assert.equal(await rule("--dep-target", "x"), "x a b: \\\n  t.rx");
  assert.equal(await rule("--out-dir", "o", "--manifest", "o/m", ...names()), "o/m: \\\n  t.rx");
});

Deno.test("file: what the sandbox refuses", async () => {
  using folder = new Folder({
    "s/t.rx": EACH,
    "s/u.rx": "-<:output o/a>-",
    "s/a": "old",
    "x/a": "kept",
  });
  folder.link("o/folder", "../x");
  folder.link("o/link", "../x/a");
  const outDir = ["s/t.rx", "--out-dir", "o"];
  for (
    const args of [
      [...outDir, ...names("folder/a")],
      [...outDir, ...names("link")],
      [...outDir, ...names("link"), "--diff"],
      [...outDir, ...names("a"), "--deny-write=o/a"],
      ["s/u.rx", "--out-dir", "o"],
      ["s/t.rx", ...names("a")],
      ["s/t.rx", ...names("a"), "--diff", "--deny-read=s/a"],
    ]
  ) {
    const { code, stdout, stderr } = await folder.mucgly([...args, "--sandbox"]);
    assert.deepEqual([code, stdout], [1, ""], args.join(" "));
    assert.match(stderr, /Cannot write .*(?:does not allow|forbids)/);
  }
  const { code, stderr } = await folder.mucgly(["s/t.rx", ...names("a"), "--sandbox", "--check"]);
  assert.deepEqual([code, stderr.split("\n")[0]], [3, "s/a: stale"]);
  assert.deepEqual([folder.read("s/a"), folder.read("x/a")], ["old", "kept"]);
});

Deno.test("file: in Ruby, as a command and as a method", async () => {
  const template =
    "-<:for n in 1..2>--<:file -<.n>->--<.n>--<:end>--<file 'x'>-y-<Mucgly.file 'z'>-";
  const files = await written(template, { language: "ruby", bareNames: true });
  assert.deepEqual(files, { "": "", "t/1": "1", "t/2": "2", "t/x": "y", "t/z": "" });
});

Deno.test("file: the type checker knows it, and the helpers", async () => {
  const good =
    `-<:strict>-\n-<:file a>-\n-<Mucgly.file("b")>-\n-<:call Mucgly.align({ at: "|" })>-\n` +
    `-<.Mucgly.wrap(Mucgly.recase("a", "snake"), { width: 9 }) + Mucgly.quotejs(1)>-\n-<:end>-\n` +
    `-<:call Mucgly.wrap()>-\n-<.["*"].flatMap(Mucgly.glob)>--<.Mucgly.glob("*", { dot: true })>-\n-<:end>-\n`;
  const { stderr } = await mucgly(["--typecheck"], {
    stdin: `${good}-<.Mucgly.recase("a", "snak")>-`,
  });
  assert.deepEqual(stderr.match(/^<STDIN>:\d+/gm), ["<STDIN>:10"]);
});

Deno.test(
  "progress: a terminal sees the files of a slow run counted",
  needs("script"),
  async () => {
    using folder = new Folder({
      "t":
        "-<:for i of [1, 2, 3]>--<:file f-<.i>->-x-<await new Promise((r) => setTimeout(r, 600))>--<:end>-",
    });
    const { stdout } = await folder.exec([
      "script",
      "-qec",
      `'${command().join("' '")}' t`,
      "/dev/null",
    ]);
    assert(stdout.endsWith("[1/1] t: 3 files, 0.0 MiB\r\x1b[K"), JSON.stringify(stdout));
  },
);

async function warnings(template: string, options: Options = {}): Promise<string[]> {
  const all: string[] = [];
  await expanded(template, {
    ...options,
    onWarning: ({ message, hint }) => all.push(`${message} | ${hint}`),
  });
  return all;
}

const WARNINGS: Record<string, [string, RegExp?, Options?]> = {
  ":output of a closed file, once": [
    "-<:for i of [1, 2, 3]>--<:output a>--<:close>--<:end>-",
    /^<TEXT>:1:24: This replaces "a", which is already written .*:file/,
  ],
  "pushoutput of a :file": ["-<:file a>--<:close>--<Mucgly.pushoutput('a')>-", /replaces "a"/],
  "a device may be opened again": ["-<:output /dev/stderr>--<:close>--<:output /dev/stderr>-"],
  ":block with an argument": ["\n-<:block header>-", /^<TEXT>:2:1: ":block" takes no .*:define/],
  ":unblock with an argument": ["-<:unblock header>-", /":unblock" takes no argument/],
  ":block with a space": ["-<:block >-"],
  "a near option, once": [
    "-<for (const t of 'ab') Mucgly.wrap(t, { widht: 3 })>-",
    /wrap has no option "widht".*mean "width"/,
  ],
  "options before the text": ["-<:call Mucgly.align({ sep: 1 })>--<:end>-", /"sep"/],
  "an option of dump": [
    "-<.Mucgly.dump({ a: 1 }, 'json', { sort: true })>-",
    /"sort".*takes indent/,
  ],
  "an option of rdoc": ["-<.Mucgly.rdoc('a', { fromat: 'markdown' })>-", /mean "format"/],
  "an option of glob": ["-<.Mucgly.glob('*', { ignore: 'a' })>-", /"ignore"/],
  "a member without options": ["-<.Mucgly.expand('a', { n: 1 })>-", /"n".*takes no options/],
  "a member as a callback": ["-<.['a'].map(Mucgly.quotec).flatMap(Mucgly.glob)>-"],
  "an option in Ruby": ["-<.Mucgly.wrap('a', widht: 3)>-", /mean "width"/, { language: "ruby" }],
};

for (const [name, [template, pattern, options]] of Object.entries(WARNINGS)) {
  Deno.test(`warnings: ${name}`, async () => {
    const all = await warnings(template, { strict: true, ...options });
    assert.equal(all.length, pattern ? 1 : 0, all.join("\n"));
    if (pattern) assert.match(all[0], pattern);
  });
}

Deno.test("warnings: a relative :output under --out-dir, which still goes where it did", async () => {
  const args = ["t", "--out-dir", "o"];
  const { code, stderr, made: list } = await made({ t: "-<:output a>-" }, args);
  assert.deepEqual([code, list], [0, ["a", "o/t"]]);
  assert.match(stderr, /^t:1:1: warning: "a" starts from the working folder[^]*hint: use :file/);
  const fatal = await made({ t: "-<:output a>-" }, [...args, "--fatal-warnings"]);
  assert.deepEqual([fatal.code, fatal.made], [1, []]);
});
