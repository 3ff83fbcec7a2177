/** Odd names and odd text, against the real tools that read what Mucgly writes. */
import assert from "node:assert/strict";
import { command, Folder, needs, readTree, type Tree } from "./support/cli.ts";

const LINE = [...command(), "t", "-o", "o", "--depfile", "o.d"].join(" ");
const RULE = `rule r\n  command = ${LINE}\n  depfile = o.d\n`;
const BUILD_FILES = {
  "Makefile": `o: t\n\t${LINE}\n-include o.d\n`,
  "build.ninja": `${RULE}build o: r t\n`,
};

/** A folder whose template reads the files called `names`. */
function reading(names: string[], others: Tree = {}): Folder {
  return new Folder({
    ...BUILD_FILES,
    ...others,
    ...Object.fromEntries(names.map((name) => [name, ""])),
    t: `-<console.log("RAN"); JSON.parse(Mucgly.readfile("names")).map((n) => Mucgly.readfile(n))>-`,
    names: JSON.stringify(names),
  });
}

/** What the builder prints, if it runs the template. */
async function rebuilds(folder: Folder, builder: string): Promise<string> {
  const { code, stdout, stderr } = await folder.exec([builder]);
  assert.equal(code, 0, stdout + stderr);
  return (stdout + stderr).includes("RAN") ? stdout + stderr : "";
}

async function followsEach(folder: Folder, builder: string, names: string[]): Promise<void> {
  assert.equal(await rebuilds(folder, builder), "");
  const soon = new Date(Date.now() + 60_000);
  for (const name of names) {
    Deno.utimeSync(folder.at(name), soon, soon);
    assert(await rebuilds(folder, builder), name);
    Deno.utimeSync(folder.at(name), 1, 1);
    assert.equal(await rebuilds(folder, builder), "", name);
  }
}

for (const builder of ["make", "ninja"]) {
  Deno.test(`depfile: ${builder} reads odd names`, needs(builder), async () => {
    const names = ["pages/[id].h", "é {x}+,@!~.h", "a:b", "(a) b"];
    using folder = reading(names);
    assert.doesNotMatch(await rebuilds(folder, builder), /warning|^$/);
    await followsEach(folder, builder, names);
  });
}

Deno.test("depfile: make does not take a name for a glob", needs("make"), async () => {
  const names = ["a[1]", "b [2]#", "c?", "d*", "it's", 'q"&', "e[3]"];
  using folder = reading(names, { "a1": "", "b 2#": "", "cc": "", "dd": "" });
  await rebuilds(folder, "make");
  await new Promise((resolve) => setTimeout(resolve, 20));
  folder.write("e3", "a rival that comes later");
  assert(await rebuilds(folder, "make"));
  await followsEach(folder, "make", names);
  folder.write("names", "[]");
  for (const name of names) Deno.removeSync(folder.at(name));
  assert(await rebuilds(folder, "make"));
});

Deno.test("depfile: each name that Ninja misreads is warned of", needs("ninja"), async () => {
  const { stdout: version } = await new Deno.Command("ninja", { args: ["--version"] }).output();
  const isOld = new TextDecoder().decode(version).startsWith("1.11");
  for (const name of ["a&b", "a'b", 'a"b', "a?b", "a*b", "a^b", "a<b", "a`b", "a\\#b", "a[1]"]) {
    using folder = reading([name], {
      "a1": "",
      "build.ninja": `${RULE}  deps = gcc\nbuild o: r t\n`,
    });
    assert.match(await rebuilds(folder, "ninja"), /warning: Ninja will always rebuild/, name);
    if (isOld) assert(await rebuilds(folder, "ninja"), name);
  }
});

const latin1 = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const wide = (text: string) => latin1(`\xff\xfe${text.replace(/./gs, "$&\0")}`);

/** By name: the old content, if any, and the new. */
const CHANGES: Record<string, [string | Uint8Array | undefined, string | Uint8Array]> = {
  "a b": ["a\n", "b\n"],
  "blank": [undefined, ""],
  "code page": [latin1("caf\xe9\n1\n"), latin1("caf\xe9\n\xa4\n")],
  "crlf": ["a\r\nb\r\n", "a\r\nc"],
  "deep/new one": [undefined, "x"],
  "deep/none yet": [undefined, ""],
  "emptied": ["a\n", ""],
  "filled": ["", "a\n"],
  "wide": [wide("one\ntwo\n"), wide("one\n2\n")],
  'é\t"q"': ["1\n", "2\n"],
  "ü ": ["1\n", "2\n"],
};

for (const tool of [["patch", "-p0"], ["git", "apply", "-p0"], ["git", "apply"]]) {
  Deno.test(`diff: ${tool.join(" ")} makes what a run would`, needs(tool[0]), async () => {
    using folder = new Folder();
    for (const [name, [old, fresh]] of Object.entries(CHANGES)) {
      folder.write(`${name}.rx`, fresh);
      if (old !== undefined) folder.write(name, old);
    }
    const args = [folder.path, "-g", ".rx", "--encoding", "windows-1252"];
    const { bytes } = await folder.mucgly([...args, "--diff"]);
    const { code, stdout, stderr } = await folder.exec(tool, { stdin: bytes });
    assert.equal(code, 0, stdout + stderr);
    const patched = readTree(folder.path);
    assert.equal((await folder.mucgly(args)).code, 0);
    assert.deepEqual(patched, readTree(folder.path));
    assert.equal(Object.keys(patched).length, 2 * Object.keys(CHANGES).length);
  });
}
