import assert from "node:assert/strict";
import { Expander } from "../mod.ts";
import { Folder, mucgly } from "./support/shared_cli.ts";
import { expands, expandsBothWays, fails } from "./support/library.ts";

const strict = { strict: true };
const show = { commands: { show: (text: string) => `[${text}]` } };

expandsBothWays("strict text", {
  "backslashes stay": ['"C:\\\\new" a\\ b\\\n\\>- \\\\\\.', '"C:\\\\new" a\\ b\\\n\\>- \\\\\\.'],
  "a run before a hook is halved": ["\\\\-<.1>- \\\\\\-<.2 \\\\\\\\-<.3>-", "\\1 \\-<.2 \\\\3"],
  "so it is in an argument, before either hook": [
    "x-<:show a\\\\b\\\\\\>-c\\-<\\\\>-",
    "x[a\\\\b\\>-c-<\\]",
    show,
  ],
  "code keeps its escapes": ['-<."a\\\\b\\>-">-', "a\\b>-"],
  "the eater still eats": ["-<:eater %>-a\\%xb\\\\%c", "ab\\\\%c"],
  "tags and empty hooks are text": ["<td>-</td>-<>- -</>-.", "<td>-</td>-<>- -</>-."],
  "a tag within code is no macro": ['-<."a -</b">-', "a -</b"],
  "comments": ["a-</ note>-b-</\nnote>-c-<// code>-d-</* code */>-e", "abcde"],
}, strict);

expandsBothWays("strict lines", {
  "code, comments and commands take their line": [
    "a\n  -<const n = 1>- \n\t-</ note>-\r\n -<:show x>-\n-<\n  let m\n>-\nb",
    "a\n[x]b",
    show,
  ],
  "values and deferred macros do not": ["  -<.1>-\n  -<#.2>-\nx", "  1\n  -<.2>-\nx"],
  "two macros on a line keep it": ["-<let a>- -<let b>-\nx", " \nx"],
  "+ adds nothing": [" -<+let a>-\n\nx", "\nx"],
  "| gives each line the indent": [
    "k:\n  -<|:include p>-\n  -<|Mucgly.puts('c\\n\\nd')>-\n  -<|let none>-\nz",
    "k:\n  a:\n    b\n  c\n\n  d\nz",
    { files: { p: "a:\n  -<|Mucgly.puts('b')>-\n" } },
  ],
  "| on a block": ["  -<|:for n of [1, 2]>-\n- -<.n>-\n-<:end>-\nz", "  - 1\n  - 2\nz"],
  "| within a line aligns": [
    "\t-<.'é😀'>-: -<|.'a\\nb\\n\\nc'>-!",
    "\té😀: a\n\t    b\n\n\t    c!",
  ],
  "| aligns within |": ["- -<|:include p>-.", "- k: a\n     b\n  l.", {
    files: { p: "k: -<|.'a\\nb'>-\nl" },
  }],
  "~ drops white space": ["a \n\t-<~.1>- -<.2~>- \r\n\n b -<~/ c~>- d", "a1 2bd"],
  "~ comes before + and |": ["a -<~+|.'b\\nc'>-xd", "ab\n cd"],
  "~ on blocks": ["[ -<~:for n of [1, 2]~>- -<.n>- -<~:between>-, -<:end~>- ]", "[1, 2]"],
  "~ leaves what a macro wrote": ["-<.'a '>- -<~.' b'~>- -<.' c'>-", "a  b c"],
  "a macro after ~ still stands alone": ["a-<.1~>-\n  -<let n>-\n b", "a1 b"],
  "~ ends :raw": ["-<:raw~>- -<.x>- -<~:end~>- a", "-<.x>-a"],
  "~ on an inner macro": ['-<."a  -<~.1~>-  b">-', "a1b"],
  "an inner macro may write ~": ["x-<:show -<.'~'>->-", "x[~]", show],
  "a hook command keeps its ~": ["-<:eater ~>- a\\~xb", " ab"],
  "a definition loses one line ending": [
    "-<:define f(xs)>-\r\n-<:for x of xs>-\r\n-<.x>-\r\n-<:end>-\r\n-<:end>-\r\n[-<.f([1, ''])>-]",
    "[1\r\n]",
  ],
  "but only if :end has a line to itself": ["-<:define f>-a\n-<:end>-[-<.f>-]", "[a\n]"],
}, strict);

expandsBothWays("strict scopes", {
  "a branch": ["-<let a = 1>--<:if a>--<const a = 2>--<.a>--<:end>--<.a>-", "21"],
  "every kind of declaration": [
    "-<:for n of [1, 2]>--<var a; function b() {} class C {} import d from 'node:path'>-" +
    "-<:define e>--<:end>--<:end>--<.[typeof a, typeof b, typeof C, typeof d, typeof e].join()>-",
    "undefined,undefined,undefined,undefined,undefined",
  ],
  "assignments reach out": [
    "-<let sum = 0>--<:for n of [1, 2, 3]>--<sum += n>--<:end>--<.sum>-",
    "6",
  ],
  "@ is the environment's": [
    "-<:for n of [1, 2]>--<const a = 9; @a = (@a ?? 0) + n>--<.a>--<:end>--<.a>-",
    "993",
  ],
  "closures keep their turn, and see what is declared later": [
    "-<const fs = []>--<:for n of [1, 2, 3]>--<fs.push(() => m)>--<const m = n * 2>--<:end>--<.fs.map((f) => f())>-",
    "[2,4,6]",
  ],
  "includes see the block's names, and add to them": [
    "-<const b = 0>--<:for n of [1, 2, 3]>--<const a = n>--<:include p>--<.b>--<:end>--<.b>-",
    "1020300",
    { files: { p: "-<const b = a * 10>-" } },
  ],
  "what a helper expands or includes stays within the block": [
    "-<let a = 0; const tpl = (text) => Mucgly.expand(text), part = () => Mucgly.pushinput('p')>-" +
    "-<:for n of Array(500).keys()>--<.tpl('\\-<const a = 1\\>-')>--<part()>--<:if a != 2>-!-<:end>--<:end>--<.a>-",
    "0",
    { files: { p: "-<const a = 2>-" } },
  ],
  "calls side by side": [
    "-<:define f(n)>--<const a = n; await new Promise((r) => setTimeout(r, n))>--<.a>--<:end>-" +
    "-<.(await Promise.all([f(3), f(1)])).join()>-",
    "3,1",
  ],
  "the turns of :while and the branches of :case": [
    "-<let n = 0, a = 'a'>--<:while n++ < 2>--<const a = n>--<:case a>--<:when 1>--<const a = 'b'>--<.a>--<:end>--<.a>--<:end>--<.a>-",
    "b12a",
  ],
}, strict);

expands("strict", {
  "it holds for the rest of its file, and what that includes": [
    "-<:include a>-\\\\.",
    "\\1\\\\2\\\\3\\.",
    { files: { a: "\\\\1-<:strict>-\\\\2-<:include b>-", b: "\\\\3" } },
  ],
  ":strict takes its line": [" -<:strict>- \na", "a"],
  "an escape that is a hook works as before": ["a||b|.1| c", "a|b1c", {
    strict: true,
    hooks: { beg: "|", end: "|", esc: "|" },
  }],
  "a line ending as the end hook takes no second line": ["  %let a\n\nb", "\nb", {
    strict: true,
    hooks: { beg: "%", end: "\n" },
  }],
  "a later pass": [
    "k:\n  -<#|Mucgly.puts(@a)>-\n[ -<#~.1~>- ]-<@a = 'a\\nb'>-",
    "k:\n  a\n  b\n[1]",
    { strict: true, multipass: true },
  ],
  "CR line endings": [
    "-<:for n of [1, 2]>-\r  -<|Mucgly.puts(n); Mucgly.puts(0)>-\r-<:end>-\r",
    "  1\r  0\r  2\r  0\r",
    strict,
  ],
});

fails("strict", {
  "with classic": ["", /cannot be combined/, { strict: true, classic: true }],
  ":strict with classic": ["-<:strict>-", /^<TEXT>:1:1: .*--classic/, { classic: true }],
  "lines are counted in a file with CR": ["a\rb\r -<:nope>-\r", /^<TEXT>:3:2: /],
});

Deno.test("strict: a stream, cut anywhere", async () => {
  const chunks = [..."a \n -<~.1~>- \n \\\\-<.2>- \\\\ \n"].map((c) => new TextEncoder().encode(c));
  const output = ReadableStream.from(chunks).pipeThrough(new Expander(strict).stream());
  assert.equal(await new Response(output).text(), "a1\\2 \\\\ \n");
});

Deno.test("strict: regions, the sandbox, and wrong usage", async () => {
  using folder = new Folder({
    f: "# -<:gen :include p>-\n# -<:endgen>-\n",
    p: "  -<const a = 1>-\n- -<|.'a\\nb'>- \\\\\n",
  });
  await folder.mucgly(["--strict", "--sandbox", "--in-place", "f"]);
  assert.equal(folder.read("f"), "# -<:gen :include p>-\n- a\n  b \\\\\n# -<:endgen>-\n");
  assert.equal((await mucgly(["--strict", "--classic"])).code, 2);
});
