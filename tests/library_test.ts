import assert from "node:assert/strict";
import * as library from "../mod.ts";
import { expand, Expander, MemoryFileSystem, MucglyError } from "../mod.ts";
import { Folder, OUTSIDE } from "./support/cli.ts";
import { expanded, failure } from "./support/library.ts";

const encode = (text: string) => new TextEncoder().encode(text);
const pause = () => new Promise((resolve) => setTimeout(resolve, 5));

Deno.test("library: the exports are these", () => {
  assert.deepEqual(Object.keys(library), [
    "Expander",
    "MemoryFileSystem",
    "MucglyError",
    "compile",
    "expand",
  ]);
});

/** Runs a user's program that expands a string, with no permission and no configuration. */
async function assertProgramRuns(...denoFlags: string[]) {
  const template = "-<function f(n: number) { return n }>--<.f(1) + Mucgly.rdoc('x')>-";
  using folder = new Folder({
    "use.ts": `import { expand } from ${JSON.stringify(import.meta.resolve("../mod.ts"))};
      console.log(await expand(${JSON.stringify(template)}));`,
  });
  const { stdout, stderr } = await folder.exec(
    [Deno.execPath(), "run", "-q", "--no-prompt", ...denoFlags, "use.ts"],
  );
  assert.deepEqual([stdout, stderr], ["1<p>x</p>\n\n", ""]);
}

Deno.test("library: a string needs no permission or configuration, whatever its code", () =>
  assertProgramRuns());

Deno.test(
  "library: a program that imports a checkout passes Deno's type check",
  OUTSIDE,
  () => assertProgramRuns("--check"),
);

Deno.test("library: expansions side by side do not mix", async () => {
  const template = (n: number) =>
    `${n}-<for (let i = 0; i < 3; i++) { await pause(); Mucgly.write(${n}) }>--<.pause().then(() => Mucgly.ilinenumber)>-`;
  const shared = new Expander({ variables: { pause } });
  const results = await Promise.all([
    shared.expand(template(1)),
    shared.expand(`\n${template(2)}`),
    expand(template(3), { variables: { pause } }),
  ]);
  assert.deepEqual(results, ["11111", "\n22222", "33331"]);
});

Deno.test("library: an expander works again after an error", async () => {
  const expander = new Expander();
  await failure(expander.expand("-<@a = 1>--<:hook [ ]>-[:block][:if 1][.boom]"));
  assert.equal(await expander.expand("-<.a>-"), "1");
});

Deno.test("library: an error has its place, its chain and its cause", async () => {
  const cause = new RangeError("no");
  const error = await failure("\n -<:include a>-", {
    files: { a: "-<:define f>-x -<fail()>- y-<:end>-\n-<.f()>-" },
    variables: { fail: () => assert.fail(cause) },
  });
  assert.deepEqual([error.file, error.line, error.column, error.reason], ["a", 1, 16, "no"]);
  assert.deepEqual(error.chain, [
    { how: "called", file: "a", line: 2, column: 1 },
    { how: "included", file: "<TEXT>", line: 2, column: 2 },
  ]);
  assert.equal(error.cause, cause);
});

Deno.test("library: bad options and missing inputs are MucglyErrors", async () => {
  assert.match((await failure("", { hooks: { beg: "" } })).message, /cannot be empty/);
  assert.match((await failure("", { encoding: "utf-7" })).message, /Unknown encoding/);
  const missing = new Expander({ fileSystem: new MemoryFileSystem() }).expandFile("gone");
  assert.equal((await failure(missing)).message, 'Cannot read "gone": no such file');
});

Deno.test("library: reads look beside the file, in the include folders, then here", async () => {
  const files = { "src/t": "-<:include a>--<:include b>--<:include c>--<:include d>-" };
  const others = { "src/a": "1", "lib/a": "x", "lib/b": "2", "b": "x", "c": "3" };
  const fileSystem = new MemoryFileSystem({ ...files, ...others });
  const expander = new Expander({ fileSystem, includeDirs: ["lib"] });
  const { reason } = await failure(expander.expandFile("src/t"));
  assert.equal(reason, 'Cannot include "d": no such file (looked for src/d, lib/d, d)');
  fileSystem.write("d", "4");
  assert.equal(await expander.expandFile("src/t"), "1234");
});

Deno.test("library: warnings go to onWarning", async () => {
  const warnings: string[] = [];
  await expanded("\n-<Mucgly.warn('careful')>-", { onWarning: (w) => warnings.push(w.message) });
  assert.deepEqual(warnings, ["<TEXT>:2:1: careful"]);
});

Deno.test("library: permissions govern Mucgly's reads and writes", async () => {
  const files = { "in/a": "a", "in/key": "k", "in2/b": "b", "in2/m.js": "" };
  const setup = { files, permissions: { read: ["in"], denyRead: ["in/key"], write: ["out"] } };
  assert.equal(await expanded("-<:include in/a>--<:output out/x>-", setup), "a");
  for (
    const [macro, words] of [
      [":include in2/b", "permissions.read"],
      [":include in/../in2/b", "permissions.read"],
      ["await import('./in2/m.js')", "permissions.read"],
      [".Mucgly.readfile('in/key')", "permissions.denyRead"],
      [":output in/a", "permissions.write"],
    ]
  ) assert.match((await failure(`-<${macro}>-`, setup)).reason, new RegExp(words));
});

Deno.test("stream: it answers each chunk before the next comes", async () => {
  const { readable, writable } = new Expander().stream();
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  for (const [chunk, answer] of [["a-<.1>-", "a1"], ["-<.2 *", ""], [" 2>-\n", "4\n"]]) {
    await writer.write(encode(chunk));
    if (answer) assert.deepEqual((await reader.read()).value, encode(answer));
  }
  await writer.close();
  assert.equal((await reader.read()).done, true);
});

Deno.test("stream: an endless loop goes no faster than the reader, and can be cancelled", async () => {
  let [turns, ended] = [0, false];
  function* endless() {
    try {
      for (;;) yield turns++;
    } finally {
      ended = true;
    }
  }
  const template = `-<:for n of endless()>-${"x".repeat(999)}\n-<:end>-\n`;
  const reader = ReadableStream.from([encode(template)])
    .pipeThrough(new Expander({ variables: { endless } }).stream()).getReader();
  await reader.read();
  await pause();
  assert(turns < 1000, `${turns} turns ran`);
  await reader.cancel();
  await pause();
  assert(ended);
});

Deno.test("stream: a defined block gives its text while the reader is behind", async () => {
  const template = "-<:define dot()>-.-<:end>-" +
    '-<for (let i = 0; i < 3; i++) Mucgly.write("x".repeat(300_000) + dot())>-';
  const output = new Blob([template]).stream().pipeThrough(new Expander().stream());
  const chunks = await Array.fromAsync(output);
  assert.equal(await new Blob(chunks).text(), `${"x".repeat(300_000)}.`.repeat(3));
});

Deno.test("stream: an error reaches the reader, and :exit ends it", async () => {
  const through = (...chunks: string[]) =>
    Array.fromAsync(ReadableStream.from(chunks.map(encode)).pipeThrough(new Expander().stream()));
  await assert.rejects(through("a\n", "-<.boom>-", "b"), MucglyError);
  assert.deepEqual(await through("a\n-<:exit>-", "b", "c"), [encode("a\n")]);
});

Deno.test("stream: one expander's streams can be chained", async () => {
  const expander = new Expander();
  const twice = new Blob(["-<#.1 + 1>-\n"]).stream().pipeThrough(expander.stream())
    .pipeThrough(expander.stream());
  assert.equal(await new Response(twice).text(), "2\n");
});
