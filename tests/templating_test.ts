import assert from "node:assert/strict";
import { MemoryFileSystem } from "../mod.ts";
import { Folder, mucgly, needs } from "./support/cli.ts";
import { expanded, expands, expandsBothWays, fails } from "./support/library.ts";

expandsBothWays("loops", {
  ":between and :else": [
    "-<:for xs of [[], [1], [1, 2, 3]]>--<:for x of xs>--<.x>--<:between>-,-<:else>-none-<:end>--<:between>-;-<:end>-",
    "none;1;1,2,3",
  ],
  ":between sees the coming turn": ["-<:for x of [1, 2, 3]>-.-<:between>--<.x>--<:end>-", ".2.3."],
  ":else after :between, with no turn": ["-<:for x of []>-a-<:between>-b-<:else>-c-<:end>-d", "cd"],
  ":else is not for a loop that breaks": ["-<:for x of [1]>--<:break>--<:else>-no-<:end>-.", "."],
  "an async iterable": [
    "-<async function* g(n) { while (n) yield n-- }>--<:for n of [2, 0]>--<:for x of g(n)>--<.x>--<:between>-+-<:else>-!-<:end>--<:end>-",
    "2+1!",
  ],
  "jumps in the first turn and in later ones": [
    "-<:for n of [1, 2, 3, 4]>--<:for x of [1, 2, 3, 4]>--<:if x == n>--<:break>--<:elif x == 1>--<:continue>--<:end>--<.x>--<:end>-;-<:end>-",
    ";;2;23;",
  ],
  "a jump ends the iterator, the diversion and the indent": [
    "-<function* g() { try { yield 1; yield 2 } finally { Mucgly.write('!') } }>-" +
    " -<:for x of g()>--<|:divert d>-a-<:break>--<:end>--<:end>-\nb-<:undivert d>-",
    " !\nba",
  ],
  "a jump from :case, from :else and from a computed block": [
    "-<:for x of [1, 2, 3, 4]>--<:case x>--<:when 1>--<:continue>--<:end>--<.x>-" +
    "-<:for y of -<.x == 3 ? '[]' : '[0]'>->--<:else>--<:break>--<:end>--<:end>-",
    "23",
  ],
  ":while may await and include": [
    "-<let n = 0>--<:while await (n < 3)>--<:include p>--<:end>-",
    "012",
    { files: { p: "-<.n++>-" } },
  ],
  "their commands take their lines": [
    "-<:for x of [1, 2]>-\n  -<:while true>-\n-<.x>-\n    -<:break>-\n  -<:end>-\n  -<:between>-\n--\n-<:end>-\n.",
    "1\n--\n2\n.",
  ],
});

Deno.test("loops: the turns that are read, replayed and compiled are alike", async () => {
  const template =
    "-<:for n of Array(9999).keys()>--<:if n % 3 == 1>--<:continue>--<:elif n == last>--<:break>--<:end>-" +
    "-<const m = n>--<.m>--<:between>--<const m = ','>--<.m>--<:end>-";
  for (const last of [0, 2, 5, 999]) {
    const turns = Array.from({ length: last + 1 }, (_, n) => n % 3 == 1 || n == last ? "" : n);
    for (const strict of [false, true]) {
      assert.equal(await expanded(template, { strict, variables: { last } }), turns.join());
    }
  }
});

expandsBothWays(":case", {
  "the first match by ===, and no fall-through": [
    "-<:for k of [1, '1', 2, NaN]>--<:case k>- \n-</ note>--<:when 0, 1>-a-<:when 1, '1'>-b-<:when ...[2, NaN]>-c-<:else>-d-<:end>--<:end>-",
    "abcd",
  ],
  "the subject is evaluated once, and later values not at all": [
    "-<let n = 0>--<:case n++>--<:when 5>--<:when await 0>-a-<:when boom()>--<:end>--<.n>-",
    "a1",
  ],
  "no match writes nothing": ["-<:case -<.1>->--<:when 2 // two>-a-<:end>-.", "."],
});

expandsBothWays(":call", {
  "any function, with or without arguments": [
    "-<const up = (...a) => a.join().toUpperCase(), o = { up }>--<:call up>-a-<:end>--<:call o.up('b', )>-c-<:end>--<:call up( ) // note>-d-<:end>-",
    "AB,CD",
  ],
  "parentheses that hold no arguments, and comments": [
    "-<const up = (s) => s.toUpperCase(), make = () => up>--<:call (s => s + 1)>-a-<:end>--<:call (1 ? up : 0)>-b-<:end>-" +
    "-<:call (make())>-c-<:end>--<:call up(/* ) */) // it's>-d-<:end>--<:call ((r, s) => r + s)(/\\//.source);>-e-<:end>-",
    "a1BCD\\/e",
  ],
  "it may wait on both sides": [
    "-<:define f(n, body)>-(-<.await n>--<.body>-)-<:end>--<:for x of [1, 2]>--<:call f(x)>--<.await x * 2>--<:end>--<:end>-",
    "(12)(24)",
  ],
  "| indents the result": ["  -<|:call String>-a\nb-<:end>-", "  a\n  b"],
  "a deferred macro in the body": ["-<:call String>--<#.@n>--<:end>--<@n = 1>-", "1", {
    multipass: true,
  }],
});

expandsBothWays("definitions", {
  "type parameters and a return type": [
    "-<:define f<T extends { n: number }>(a: T, g = (n: number): number => n): string // note>--<.g(a.n)>--<:end>--<.f({ n: 1 })>-",
    "1",
  ],
  "a return type in parentheses": [
    "-<:define f(x: number): (string)>--<.x>--<:end>--<.f(1)>-",
    "1",
  ],
  "this is nothing": ["-<:define f>--<.typeof this>--<:end>--<.f>-", "undefined"],
  "calls side by side keep their declarations through any wait": [
    "-<:define f(n)>--<const d = n>--<:if await 1>--<.d>--<:end>--<:for x of [Promise.resolve()]>--<.d>--<:end>--<:end>-" +
    "-<.(await Promise.all([1, 2].map(f))).join()>-",
    "11,22",
  ],
  "an inner call leaves the outer one's declarations": [
    "-<:define g>--<let d = 'g'>--<:end>--<:define f(n)>--<let d = n>--<.(n ? f(n - 1) : g()) + d>--<:end>--<.f(2) + d>-",
    "0122",
  ],
  "so does one in an include, or after a wait": [
    "-<:define f(n)>--<:include p>--<await new Promise((r) => setTimeout(r, 3 - n))>--<.n ? (await Promise.all([f(n - 1), f(0)])).join('') : ''>--<.d>--<:end>--<.f(2)>-",
    "00102",
    { files: { p: "-<const d = n>-" } },
  ],
});

expands("own commands", {
  "they keep their names, and take no line": [
    "-<:for n of [1, 2]>-\n-<:case a>-\n-<:break b>-\n-<:strict c>-\\\\\n-<:end>-",
    "a\nb\nc\\\na\nb\nc\\\n",
    { commands: { case: String, break: String, strict: String } },
  ],
  "even when they come after a definition": [
    "-<:define f>--<:for x of [1, 2]>-\n-<:break a>-\n-<:case b>--<:end>--<:end>-" +
    "-<Mucgly.command('break', String); Mucgly.command(\"case\", String)>--<.f>-",
    "\na\nb\na\nb",
  ],
  "or from a later file": [
    "-<:define f>--<:when a>--<:end>--<:source s.js>--<.f>-",
    "a",
    { files: { "s.js": "Mucgly.command('when', String)" } },
  ],
  "a variable hides a new bare name": ["-<const run = () => 1>--<.run() + glob>-", "3", {
    bareNames: true,
    variables: { glob: 2 },
  }],
});

expands("includes that repeat", {
  "one that the template rewrites": [
    "-<:for n of [1, 2, 3, 4, 5]>--<:output p>--<.n >> 2>--<:close>--<:include p>--<:end>-",
    "00011",
  ],
  "one whose code changes the hooks, but not always": [
    "-<:for n of [1, 2, 3, 4, 5]>--<:include p>--<:end>-",
    "[.n]1[.n]2[.n]34-<.n>-[.n]5",
    { files: { p: "-<if (n == 4) Mucgly.sethook('[', ']')>-[.n]-<.n>-" } },
  ],
});

Deno.test("includes that repeat: one that code rewrites behind Mucgly's back", async () => {
  const stdin =
    "-<:for n of [1, 2, 3, 4, 5, 6]>--<:if n % 5 == 0>--<Deno.writeTextFileSync('p', 'b')>--<:end>--<:include p>--<:end>-";
  assert.equal((await mucgly([], { stdin, files: { p: "a" } })).stdout, "aaaabb");
});

fails("blocks", {
  ":when outside :case": ["\n-<:when 1>-", /^<TEXT>:2:1: Stray ":when": no :case is open/],
  ":when within another block": [
    "-<:case 1>--<:when 1>--<:if 0>-\n-<:when 2>--<:end>--<:end>-",
    /^<TEXT>:2:1: Stray/,
  ],
  "text before the first :when": [
    "-<:case 1>-\n x-<:when 1>--<:end>-",
    /^<TEXT>:2:2: Only white space/,
  ],
  ":when after :else": ["-<:case 1>--<:else>--<:when 1>--<:end>-", /cannot follow ":else"/],
  ":between after :else": [
    "-<:for x of []>--<:else>--<:between>--<:end>-",
    /cannot follow ":else"/,
  ],
  ":between with an argument": ["-<:for x of []>--<:between ,>--<:end>-", /takes no argument/],
  ":else in :while": ["-<:while 0>--<:else>--<:end>-", /Stray ":else"/],
  ":break outside a loop": [
    "-<:if 0>-\n-<:break>--<:end>-",
    /^<TEXT>:2:1: Stray ":break": no loop/,
  ],
  ":break with a condition": ["-<:while 1>--<:break if 1>--<:end>-", /no argument.*:if/],
  ":break in an include": ["-<:for x of [1]>--<:include p>--<:end>-", /^p:1:1: Stray ":break"/, {
    files: { p: "-<:break>-" },
  }],
  ":continue in a definition": [
    "-<:for x of [1]>--<:define f>-\n-<:continue>--<:end>--<.f>--<:end>-",
    /^<TEXT>:2:1: Stray/,
  ],
  ":while without a condition": ["\n-<:while>--<:end>-", /^<TEXT>:2:1: .*needs a condition/],
  "the place in a :when": ["-<:case 1>-\n-<:when 0, nope>--<:end>-", /^<TEXT>:2:12: nope/],
  "the place in a :call": ["\n-<:call f(nope)>--<:end>-", /^<TEXT>:2:11: nope/, {
    variables: { f: String },
  }],
  ":call of what is no function": ["\n-<:call f(1)>--<:end>-", /^<TEXT>:2:1: f is not a function/, {
    variables: { f: 1 },
  }],
  "the place in a later turn": [
    "-<:for x of [...Array(999).fill({}), null]>-\n-<if (true) {\n  x.y }>--<:end>-",
    /^<TEXT>:3:5: Cannot read/,
  ],
  "no far-fetched suggestion": ["-<:loop>-", /Unknown command ":loop"$/],
  "a near one": ["-<:whlie 1>-", /did you mean :while/],
});

const files = { f: "1\r\n// BEGIN a\r\n3\n\n// END\n6" };

expands("readfile", {
  "lines": [
    "-<.['3-4', 6, '5-', '-1'].map((lines) => Mucgly.readfile('f', { lines }))>-",
    '["3\\n\\n","6","// END\\n6","1\\r\\n"]',
  ],
  "marks": ["-<.Mucgly.readfile('f', { between: ['BEGIN', 'END'] })>-", "3\n\n"],
  "one mark for both ends": ["-<.Mucgly.readfile('f', { between: ['//', '//'] })>-", "3\n\n"],
  "as a callback": ["-<.['f'].map(Mucgly.readfile)[0].length>-", `${files.f.length}`],
}, { files });

fails("readfile", {
  "lines beyond the end": [
    "-<.Mucgly.readfile('f', { lines: '5-7' })>-",
    /lines 5-7 of "f": it has 6/,
  ],
  "a backward range": ["-<.Mucgly.readfile('f', { lines: '3-2' })>-", /not a range/],
  "no first mark": [
    "-<.Mucgly.readfile('f', { between: ['x', 'END'] })>-",
    /No line of "f" holds "x"/,
  ],
  "no last mark": [
    "-<.Mucgly.readfile('f', { between: ['END', 'BEGIN'] })>-",
    /after line 5 holds "BEGIN"/,
  ],
}, { files });

Deno.test("readfile and load ignore an unknown option, as 1.0 did, with a warning", async () => {
  const warnings = [];
  const text = await expanded(
    "-<.Mucgly.readfile('f', { line: 1, flag: 'r' })>--<.Mucgly.load('f', { format: 'json', heder: 1 })>-",
    { files: { f: "1\n\n" }, onWarning: ({ reason, hint }) => warnings.push(`${reason}; ${hint}`) },
  );
  assert.equal(text, "1\n\n1");
  assert.deepEqual(warnings, [
    'Mucgly.readfile has no option "line", and ignores it; did you mean "lines"?',
    'Mucgly.load has no option "heder", and ignores it; did you mean "header"?',
  ]);
});

Deno.test("glob starts from the template's folder, where its paths can be read", async () => {
  const fileSystem = new MemoryFileSystem({
    "t/main": "-<:for p of Mucgly.glob('parts/*.h')>--<.p>-=-<:include -<.p>->-;-<:end>-",
    "t/parts/b.h": "2",
    "t/parts/a.h": "1",
    "parts/c.h": "3",
  });
  assert.equal(await expanded("-<:include t/main>-", { fileSystem }), "parts/a.h=1;parts/b.h=2;");
});

Deno.test("run: arguments, input and folder; no shell", needs("sh", "cat"), async () => {
  const stdin =
    "-<.Mucgly.run('echo', ['$HOME; *', 1])>--<.Mucgly.run('cat', ['-', 'f'], { input: 'é'.repeat(1e6), cwd: 'd' }).slice(-3)>-" +
    "-<.Mucgly.run('cat')>--<.Mucgly.run('true', [], { input: 'x'.repeat(1e6) })>-.";
  const { stdout, stderr } = await mucgly([], { stdin, files: { "d/f": "f" } });
  assert.deepEqual([stdout, stderr], ["$HOME; * 1\nééf.", ""]);
});

Deno.test("run: failures and refusals are positioned errors", needs("sh"), async () => {
  for (
    const [call, pattern, flags = []] of [
      ["'sh', ['-c', 'echo bad >&2; exit 4']", /failed with status 4:\nbad\n/],
      ["'sh', ['-c', 'kill -9 $$'], { input: '' }", /was ended by SIGKILL/],
      ["'ls -l'", /no such program.*no shell/s],
      ["'gone', [], { input: '' }", /no such program/],
      ["'ls', [], { cwd: 'gone' }", /no folder "gone"/],
      ["'ls', '-l'", /are a list/],
      ["'ls'", /the sandbox runs no program/, ["--sandbox"]],
    ] as const
  ) {
    const { code, stderr } = await mucgly([...flags], { stdin: `\n-<.Mucgly.run(${call})>-` });
    assert.match(stderr, /^<STDIN>:2:\d+: error: /);
    assert.match(stderr, pattern);
    assert.equal(code, 1);
  }
  await assert.rejects(expanded("-<.Mucgly.run('ls')>-", { permissions: {} }), /allows no program/);
});

Deno.test("run: a program that is named by its path is in the depfile", needs("sh"), async () => {
  using folder = new Folder({ t: "-<.Mucgly.run('./tool')>-", tool: "#!/bin/sh\necho hi" });
  Deno.chmodSync(folder.at("tool"), 0o755);
  await folder.mucgly(["t", "-o", "o", "--depfile", "d"]);
  assert.equal(folder.read("o"), "hi\n");
  assert.match(folder.read("d"), /^o: \\\n {2}t \\\n {2}(?:\.\/)?tool\n/);
});
