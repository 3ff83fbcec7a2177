import assert from "node:assert/strict";
import { Expander, MemoryFileSystem } from "../mod.ts";
import { Folder, mucgly } from "./support/cli.ts";
import { expands, fails, failure } from "./support/library.ts";

const nest = (open: string, close: string, depth: number) =>
  open.repeat(depth) + "1" + close.repeat(depth);
const countdown = { files: { p: "-<:if --@n>--<:include p>--<:else>-1-<:end>-" } };

expands("limits", {
  "200 macros": [nest("-<.", ">-", 200), "1"],
  "200 blocks": [nest("-<:for x of [1]>-", "-<:end>-", 200), "1"],
  "200 includes": ["-<@n = 200>--<:include p>-", "1", countdown],
  "200 calls": ["-<:define f(n)>--<.n > 1 ? f(n - 1) : 1>--<:end>--<.f(200)>-", "1"],
});

fails("limits", {
  "201 macros": [nest("-<.", ">-", 201), /^<TEXT>:1:601: Macros nest more than 200/],
  "201 blocks": [nest("-<:if 1>-", "-<:end>-", 201), /^<TEXT>:1:1801: Blocks nest more than 200/],
  "201 held blocks": [nest("-<:for x of []>-", "-<:end>-", 201), /Blocks nest more than 200/],
  "201 includes": [
    "-<@n = 201>--<:include p>-",
    /^p:1:.*more than 200 deep.*p includes p/,
    countdown,
  ],
  "endless sourcing": ["-<:source s.js>-", /more than 200/, {
    files: { "s.js": "Mucgly.source('s.js')" },
  }],
  "endless calls": ["-<:define f>--<.f>--<:end>--<.f>-", /Calls nest more than 200/],
  "endless expand": ["-<@t = '\\-<.Mucgly.expand(t)\\>-'>--<.Mucgly.expand(t)>-", /more than 200/],
  "endless processfile": ["-<@n = 0>--<:include p>-", /more than 200/, {
    files: { p: "-<await Mucgly.processfile('p', 'o' + n++)>-" },
  }],
  "an endless capture": [
    "-<Mucgly.capture(() => { for (;;) Mucgly.write('x'.repeat(1e4)) })>-",
    /64 MiB/,
  ],
  "postprocess after much output": [
    "-<:output o>--<Mucgly.write('x'.repeat(3e6)); Mucgly.postprocess(String)>-",
    /Too late.*top/,
  ],
});

for (const [what, head] of [["macro", "\n-<."], ['":for" block', "\n-<:for x of []>-"]]) {
  Deno.test(`limits: an unclosed ${what} in an endless input is refused at 64 MiB`, async () => {
    const fileSystem = new MemoryFileSystem();
    const filler = new Uint8Array(65536).fill(120);
    let read = 0;
    fileSystem.open = () => ({
      read: () => read++ ? filler : new TextEncoder().encode(head),
      close() {},
    });
    const { message } = await failure(new Expander({ fileSystem }).expandFile("in"));
    assert.equal(message, `in:2:1: This ${what} is longer than 64 MiB`);
    assert(read < 1040, `${read} chunks were read`);
  });
}

for (
  const [name, macro, message] of [
    ["an unhandled rejection", "Promise.reject('no')", 'A value was thrown: "no"'],
    ["a forgotten async call", "(async () => { await 0; throw new Error('no') })()", "no"],
    ["an exception in a timer", "await new Promise(() => setTimeout(() => null.x))", "Cannot read"],
    [
      "a promise that never settles",
      "await new Promise(() => {})",
      "This macro waits for a promise",
    ],
    ["a forgotten source", "Mucgly.source('s.js')", "A value was thrown: 7"],
  ]
) {
  for (const flags of [[], ["--max-memory", "500"]]) {
    Deno.test(`limits: ${name} ends in one positioned message ${flags.join(" ")}`, async () => {
      using folder = new Folder({
        "t": `\n-<${macro}>-\n-<.1>-`,
        "o": "old",
        "s.js": "await 0; throw 7",
      });
      const { code, stderr } = await folder.mucgly([...flags, "t", "-o", "o"]);
      assert.match(stderr, new RegExp(`^t:2:\\d+: error: ${message}.*\n.*\n *\\^\n$`));
      assert.deepEqual([code, folder.read("o")], [1, "old"]);
    });
  }
}

Deno.test("limits: a report shows control characters as harmless ones", async () => {
  const { stderr } = await mucgly([], { stdin: "\x1b[2J-<:x\x07>-" });
  assert.equal(stderr.split("\n")[1], "  \ufffd[2J-<:x\ufffd>-");
});
