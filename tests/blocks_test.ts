import assert from "node:assert/strict";
import { MemoryFileSystem } from "../mod.ts";
import { expanded, expands, fails } from "./support/library.ts";

const multipass = { multipass: true };

expands("blocks", {
  "later conditions do not run": ["-<:if 1>-a-<:elif boom()>-b-<:else>--<:nope>--<:end>-", "a"],
  "untaken branches may hold blocks": [
    "-<:if 0>--<:for x of y>--<:if z>--<:else>--<:end>--<:end>--<:else>-b-<:end>-",
    "b",
  ],
  "a condition may await and nest": ["-<:if await -<.1>->-a-<:end>-", "a"],
  "a command alone takes its line, CRLF and tabs too": [
    "a\r\n\t-<:if 1>- \r\nb\r\n -<:end>-",
    "a\r\nb\r\n",
  ],
  "a command with company takes nothing": [" x-<:if 1>-\n-<:end>- y\n", " x\n y\n"],
  "+ does not take a second line": ["-<+:if 1>-\n\na-<:end>-", "\na"],
  "hooks change within :if": ["-<:if 1>--<:hook [ ]>-[.1][:end][.2]", "12"],
  "hooks change within a loop": [
    "-<:for x of [1, 2]>--<Mucgly.sethook('[', ']')>-[.x][:hook -< >-]-<:end>--<.3>-",
    "123",
  ],
  "hooks change within a definition alone": [
    "-<:define f>--<:hook [ ]>-[.1][:end]-<.f>-[.2]",
    "1[.2]",
  ],
  "a loop with no turn runs nothing": ["-<:for x of []>--<:hook [ ]>--<:end>--<.1>-", "1"],
  "a deferred macro survives JSON and changes to digits": [
    "-<:define f>-5-<#.1>--<:end>--<.[f().replace(/\\d/g, '7')]>- -<.Mucgly.quotec(f())>-",
    '["71"] "51"',
    multipass,
  ],
  "loops nest and see outer names": [
    "-<:for a of [1, 2]>--<:for b of [a, 5]>--<.a * b>- -<:end>--<:end>-",
    "1 5 4 10 ",
  ],
  "closures keep their turn": [
    "-<@f = []>--<:for x of [1, 2]>--<f.push(() => x)>--<:end>--<.f.map((g) => g())>-",
    "[1,2]",
  ],
  "a function does not see its caller's loop": [
    "-<const x = 0, f = () => x>--<:for x of [1]>--<.f()>--<:end>-",
    "0",
  ],
  "patterns, types and forgiven forms": [
    "-<:for { of = 1, b }: T of [{ b: 2 }]>--<.of + b>--<:end>--<:for (const c of 'xy')>--<.c>--<:end>-",
    "3xy",
  ],
  "async iterables": [
    "-<:for n of (async function* () { yield 1; yield 2 })()>--<.await n>--<:end>-",
    "12",
  ],
  ":exit closes an endless iterator": [
    "-<function* all() { try { for (;;) yield 1 } finally { Mucgly.write('!') } }>--<:for n of all()>-a-<:exit>--<:end>-b",
    "a!",
  ],
  "closeinput leaves a loop and its file": ["-<:include p>-z", "1z", {
    files: { p: "-<:for n of [1, 2]>--<.n>--<Mucgly.closeinput>--<:end>-y" },
  }],
  "definitions recurse": [
    "-<:define down(n)>--<:if n>--<.n + down(n - 1)>--<:end>--<:end>--<.down(3)>-",
    "321",
  ],
  "definitions keep their loop's names": [
    "-<:for x of [7]>--<:define f>--<.x>--<:end>--<:end>--<.f>-",
    "7",
  ],
  "a definition with a declaration is still synchronous": [
    "-<:define f(...a)>--<for (const n of a) Mucgly.write(n)>--<:end>--<.f(1, 2).length>-",
    "2",
  ],
  "definitions that await run side by side": [
    "-<:define f(n)>-[-<await new Promise((r) => setTimeout(r, n)); Mucgly.write(n)>-]-<:end>-" +
    "-<.(await Promise.all([f(9), f(1)])).join('')>-",
    "[9][1]",
  ],
  ":raw within a loop": [
    "-<:for n of [1, 2]>--<:raw>--<:if -<\\-<:end >--<:end>-",
    "-<:if -<\\-<:if -<\\",
  ],
  "diversions nest and empty": [
    "-<:divert a>-1-<:divert b>-2-<:end>--<:divert a>-3-<:end>--<:end>--<:undivert b>--<:undivert a>--<:undivert a>-",
    "213",
  ],
  "| with tabs and CRLF": ["\t- -<|.'a\\r\\n\\r\\nb\\r\\n'>-c", "\t- a\r\n\r\n\tb\r\nc"],
  "| over several writes": ["  -<|Mucgly.puts(1); Mucgly.puts(); Mucgly.write(2)>-", "  1\n\n  2"],
  "| nests through includes": ["  -<|:include a>-", "  a:\n    b\n    c\n  d\n  e\n", {
    files: { a: "a:\n  -<|:include b>-d\n-<|.'e\\n'>-", b: "b\nc\n" },
  }],
  "| gives :undivert its margin": [
    "-<:divert d>-a\nb\n-<:end>-k:\n  -<|:undivert d>-\n  -<|:undivert d>-\nz",
    "k:\n  a\n  b\nz",
  ],
  "capture may await": [
    "-<.(await Mucgly.capture(async () => { await 0; Mucgly.write('a') })) + 'b'>-",
    "ab",
  ],
  "capture recovers from an error": [
    "-<try { Mucgly.capture(() => { Mucgly.write(1); throw 0 }) } catch {}>-2",
    "2",
  ],
  "expand sees local names": [
    "-<:for x of [3]>--<.Mucgly.expand('\\-<.x\\>-').then((t) => t + '!')>--<:end>-",
    "3!",
  ],
  "readfile does not expand": ["-<.Mucgly.readfile('p')>-", "-<.1>-", {
    files: { p: "\ufeff-<.1>-" },
  }],
  "a command may await, or write nothing": ["-<:a x>--<:b>-", "x", {
    commands: { a: (text) => Promise.resolve(text), b() {} },
  }],
  "filters see the whole text, in order": [
    "a-<Mucgly.postprocess((t) => t + 1); Mucgly.postprocess(async (t) => t + 2)>-b",
    "ab12",
  ],
  "escapehtml": [
    `-<.Mucgly.escapehtml("<a href='x'>&\\"")>-`,
    "&lt;a href=&#39;x&#39;&gt;&amp;&quot;",
  ],
  "passes run level by level": [
    "-<@n = 0>--<##.@n++>- -<#.@n++>- -<#.@n++>- -<.@n++>-",
    "3 1 2 0",
    multipass,
  ],
  "a deferred macro travels through blocks": [
    "-<:define f>--<#.@v>--<:end>--<:divert d>--<.f()>--<:end>--<:for x of [1]>--<#.x>--<:end>--<:undivert d>--<@v = 2>-",
    "12",
    multipass,
  ],
  "deferred blocks and prefixes": [
    "-<#:for x of xs>-\n  -<#+|.x>-!\n-<#:end>-\n-<@xs = ['a\\nb']>-",
    "  a\n  b\n",
    multipass,
  ],
  "a later pass scans nothing else": [
    "-<#.'\\-<.1\\>-'>- \\\\ \\-<.2>-",
    "-<.1>- \\ -<.2>-",
    multipass,
  ],
});

fails("blocks", {
  "an unclosed inner block": ["-<:for x of []>-\n-<:if 1>-\n", /^<TEXT>:2:1: Unclosed ":if"/],
  "an unclosed :raw": ["\n-<:raw>-x", /^<TEXT>:2:1: Unclosed ":raw"/],
  "a block ends in its own file": ["-<:if 1>--<:include p>-", /^p:1:1: Stray ":end"/, {
    files: { p: "-<:end>-" },
  }],
  "a stray :else": ["-<:divert d>-\n-<:else>--<:end>-", /^<TEXT>:2:1: Stray ":else"/],
  "two :else": ["-<:if 1>--<:else>--<:else>--<:end>-", /cannot follow ":else"/],
  ":else if": ["-<:if 0>--<:else if 1>--<:end>-", /:elif/],
  ":endif": ["-<:if 1>--<:endif>-", /did you mean :end\?/],
  "no condition": ["-<:if>--<:end>-", /needs a condition/],
  "a loop with in": ["-<:for x in y>--<:end>-", /:for PATTERN of EXPR/],
  "a loop over an object": ["-<:for x of {}>--<:end>-", /not iterable.*Object.entries/],
  "the place in a header": ["\n-<:for x of nope>--<:end>-", /^<TEXT>:2:13: nope/],
  "the place in a second turn": [
    "-<:for x of [{}, null]>-\n-<.x.y ?? 0>--<:end>-",
    /^<TEXT>:2:1: /,
  ],
  "the place in a definition that long code calls": [
    "-<:define f>-\n-<.null.x>--<:end>-\n-<for (;;) f()>-",
    /^<TEXT>:2:1: /,
  ],
  "a block within a macro": ["-<.-<:if 1>->-", /within another macro/],
  "a built-in command stays": ["-<Mucgly.command('if', () => 1)>-", /built-in/],
  "a filter's error": [
    "\n-<Mucgly.postprocess(() => {})>-\n",
    /^<TEXT>:2:1: Cannot write undefined/,
  ],
  "the place of a deferred macro": ["\n-<#.nope>-", /^<TEXT>:2:5: nope/, multipass],
});

Deno.test("blocks: loops, passes and processfile write files", async () => {
  const fileSystem = new MemoryFileSystem({ t: "-<.n>-" });
  const template = "-<:for x of [1, 2]>--<:output f-<.x>->--<.x>-/-<#.n>--<:close>--<:end>-" +
    "-<@n = 2; await Mucgly.processfile('t', 'u')>-";
  assert.equal(await expanded(template, { fileSystem, multipass: true }), "");
  assert.deepEqual(["f1", "f2", "u"].map((name) => fileSystem.readText(name)), ["1/2", "2/2", "2"]);
});
