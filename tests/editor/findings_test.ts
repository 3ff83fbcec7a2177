/** What the checker finds, and where. A `‸` stands before each place. */
import assert from "node:assert/strict";
import { assertFindings, check, DATA, DATA_FLAGS } from "./support.ts";

const FILES = {
  ...DATA,
  "lib.ts": "export const hex = (n: number) => n.toString(16);\nexport interface P { x: number }",
  "script.js": "function shout(s) { return `${s}!` }",
};

/** A template, and some words of each of its findings. */
const CASES: Record<string, string[][]> = {
  "habits from Jinja and Helm": [
    ["-<:if chip ‸and regs>--<:end>--< ‸.chip >-", "write &&", "follow the begin hook"],
    ["-<.1 | ‸upper>--<import h from ‸'./hosts.yaml'>-", "toUpperCase", "Mucgly.load"],
    ["-<const hex = (n) => n, MASK = 1>--<.1 | ‸hex>--<.‸chip | MASK>-", "no filter", "Number(…)"],
    ["-<:define row(r)>--<:end>-‸-<:row(1)>-", "write .row(…)"],
  ],
  "keys of data": [
    ["-<.Mucgly.load('regs.json').‸x>-", "type '{ chip: string;"],
    ["-<:for r of regs>--<:if false>--<.r.‸nmae>--<:end>--<:end>-", "did you mean name?"],
    [
      "-<:for r of regs>--<:for f of r.fields>--<.f.‸readonly>--<:if f.‸bti>--<:end>--<:end>--<:end>-",
      "'readonly'",
      "did you mean bit?",
    ],
    ["-<.hosts[‸'wbe'].image>--<.hosts['web'].‸imgae>-", "did you mean web?", "'imgae'"],
    ["-<:for { name, ‸ofset } of regs>--<:end>-", "did you mean offset?"],
    ["-<:for [i, r] of regs.entries()>--<.r.‸nmae>--<:end>-", "'nmae'"],
    ["-<.regs.filter((r) => r.‸ofset).map(({ ‸nmae }) => nmae)>-", "'ofset'", "'nmae'"],
    ["-<.regs.find((r) => r.note).‸nmae>--<.regs[0].‸noet ?? ''>-", "'nmae'", "did you mean note?"],
    [
      "-<:for [, h] of Object.entries(hosts)>--<.h.‸imgae>--<.h.port.‸length>--<:end>-",
      "'imgae'",
      "'number'",
    ],
    ["-<:for k of Object.keys(hosts)>--<.hosts[k].‸imgae>--<:end>-", "'imgae'"],
    [
      "-<.hosts.‸wbe.image>--<const { ‸jbo } = hosts>--<.hosts.job.‸port>-",
      "web?",
      "job?",
      "'port'",
    ],
    [
      "-<:for p of pins>--<.p.‸pn>--<.p[‸'long nmae']>--<.p.bit.‸toFixed()>--<:end>-",
      "'pn'",
      "long name?",
      "type 'string'",
    ],
    [
      "-<:for p of pins>--<.‸p.pin * 2>--<:if ‸p.bit === 0>--<:end>--<:case p.bit>--<:when '1', ‸2>--<:end>--<:end>-",
      "Number(…)",
      "no overlap",
      "not comparable",
    ],
    ["-<:for [k, rows] of Map.groupBy(pins, (p) => p.pin)>--<.rows[0].‸bt>--<:end>-", "'bt'"],
    [
      "-<.Mucgly.load('regs.json').‸chp>--<.Mucgly.load('pins.csv', { header: false })[0].‸pin>-",
      "chip?",
      "string[]",
    ],
    ["-<.@chip.‸foo>--<@cfg = Mucgly.load('regs.json')>--<.@cfg.‸chp>-", "'string'", "chip?"],
    ["-<:define table()>--<:for r of regs>--<.r.‸nmae>--<:end>--<:end>-", "'nmae'"],
    [
      "-<:if chip>--<const r = regs[0]>--<:else>--<const r = regs[1]>--<:end>--<.r.‸nmae>-",
      "'nmae'",
    ],
    ["-<const all = regs.map((r) => ({ ...r, id: 1 }))>--<.all[0].‸di>-", "'di'"],
    ["-<const xs = []; for (const r of regs) xs.push(r)>--<.xs[0].‸nmae>-", "'nmae'"],
    [
      "-<:for r of ‸hosts>--<:end>--<:for n of ‸regs.length>--<:end>-",
      "Object.entries",
      "not iterable",
    ],
  ],
  "keys of parameters without a type": [
    [
      "-<:define f(r, { ‸chpi })>--<.r.‸nmae>--<:for x of r.fields ?? []>--<.g(x) + x.‸nme>--<:end>--<:end>--<const g = (f) => f.‸bti>--<.f(regs[0], Mucgly.load('regs.json'))>-",
      "chip?",
      "name?",
      "name?",
      "bit?",
    ],
    ["-<:define row(r)>--<.r.‸nmae>--<:end>--<.regs.map(row).join('')>-", "name?"],
    ["-<:define f(r)>--<.r.nmae + r.other>--<:end>--<.f(regs[0]) + f(@any)>--<const g = (r) => r.other>--<.g(regs[0])>-"],
  ],
  "names": [
    [
      "-<.‸rges>--<.‸name>--<.‸window>-",
      "did you mean regs?",
      "name is not defined",
      "not defined",
    ],
    ["-<.‸early>--<const early = 1>-", "early is not defined"],
    ["-<:for r of regs>--<:else>--<.‸r>--<:end>--<.‸r.name>-", "r is not", "r is not"],
    ["-<:strict>--<:if chip>--<const a = 1>--<.a>--<:end>--<.‸a>-", "a is not defined"],
    ["-<:define f(a)>--<.‸b>--<:end>--<.‸a>-", "b is not", "a is not"],
    ["-<‸x = 1>--<const c = 1>--<‸c = 2>-", "let x =", "constant"],
    ["-<‸puts('a')>--<Mucgly.‸putz('a')>--<.({ ‸nope })>-", "Mucgly.puts", "puts?", "nope"],
    ["-<const n = 'a'>--<const n = 1>--<.n.‸length>-", "type 'number'"],
    ["-<const a = 1, ‸a = 2>-", "already been declared"],
    ["-<const p: ‸Pont = 1>-", "'Pont'"],
    ["-<Deno.‸raedTextFileSync('a')>--<.new URL('a:b').‸hrf>-", "readTextFileSync?", "href?"],
  ],
  "declared types": [
    ["-<const ‸n: number = 'a'; let m: number = 1; ‸m = 'b'>-", "not assignable", "not assignable"],
    [
      "-<const hex = (n: number) => n>--<.hex(‸chip)>--<.hex(‸pins[0].bit)>--<.‸hex()>--<.hex(1, ‸2)>-",
      "'string'",
      "'string'",
      "Expected 1",
      "Expected 1",
    ],
    [
      "-<:define f(n: number)>--<.n.‸length>--<:end>--<.f(‸'a')>--<.f(1).‸foo>-",
      "'number'",
      "'string'",
      "'string'",
    ],
    ["-<:define f(n: number, body: number)>--<:end>--<:call f(‸'a')>--<:end>-", "'string'"],
    [
      "-<:define f()>--<:end>--<:call f(‸)>--<:end>--<:call ‸g>--<:end>-",
      "its last argument",
      "g is not",
    ],
    [
      "-<const xs: number[] = []; xs.push(‸'a'); const f = (): number => ‸'a'>-",
      "'string'",
      "'string'",
    ],
    [
      "-<interface P { x: number }; const p: P = { ‸x: 'a' }, q: P = { x: 1, ‸y: 2 }; p.‸z = 1>-",
      "'string'",
      "'y'",
      "'z'",
    ],
    ["-<function f(k: 'a' | 'b') { return ‸k === 'c' } f(‸'c')>-", "no overlap", "'\"c\"'"],
    [
      "-<.Mucgly.readfile(‸1)>--<.Mucgly.dump(1, ‸'xml')>--<.'a'.repeat(‸'x')>--<.‸chip()>-",
      "'number'",
      "xml",
      "'string'",
      "not callable",
    ],
    ["-<.‸'a' * 2>--<.‸1n + 1>--<.‸Mucgly.puts('a')>-", "arithmetic", "'+'", "leave out the dot"],
    ["-<const ‸p: { x: number } = {}>--<.regs.map(‸5)>-", "'x' is missing", "'number'"],
    ["-<const ‸ns: number[] = pins[0].bit>-", "Type 'string' is"],
    ["-<const f = async () => ({ a: 1 })>--<.f().‸a>-", "await it"],
  ],
  "code around an inner macro": [
    ["-<.'-<.chip.‸a>-' + chip.‸b + -<.1>->-", "'a'", "'b'"],
    ["-<:if chip.‸a == -<.1>->--<:end>--<:case 1>--<:when -<.1>-, chip.‸b>--<:end>-", "'a'", "'b'"],
    ["-<const n = -<.1>-; chip.‸a>--<.n.any>-", "'a'"],
  ],
  "other files": [
    [
      "-<import { hex, ‸nope } from './lib.ts'>--<.hex(‸'a')>-",
      "no exported member 'nope'",
      "'string'",
    ],
    ["-<:source lib.ts>--<.hex(‸'a')>--<const p: P = { ‸x: '' }>-", "'string'", "'string'"],
    ["-<:source script.js>--<.shout(1).‸foo>--<.‸shuot>-", "'string'", "shout?"],
    ["-<import a from ‸'./absent.ts'; import b from ‸'absent'>-", "no such file", "no import map"],
    [
      "-<:if false>-‸-<:include absent>--<:end>--<.Mucgly.load(‸'absent.json')>-",
      "no such file",
      "no such file",
    ],
    [
      "-<.‸before>-‸-<:include -<.chip>->--<.after>--<:own>--<.chip.‸x>-",
      "not defined",
      "note: This include is skipped",
      "'x'",
    ],
    ["-<:output made>--<:close>-‸-<:include made>-", 'note: "made" is not checked'],
    ["-<Mucgly.sethook(‸chip, chip)>--<.nothing>-", "note: What follows is not checked"],
    ["-<function h() { Mucgly.sethook('[', ']') }>--<.‸a>--<‸h()>--<.b>-", "a is not", "note:"],
    ["-<Mucgly.sethook('[', ']')>--<.a>-[.‸b][:hook { }]{.‸c}", "b is not", "c is not"],
  ],
  "form": [
    [
      `-<.‸${"[".repeat(3000)}${"]".repeat(3000)}>--<.chip.‸x>-`,
      "note: This code is not checked",
      "'x'",
    ],
    [
      "-<.chip.‸@a>-‸-<:if 1) + (2>--<:end>--<:case 1>--<:when (chip.length)>--<.‸a>--<:end>-",
      "Syntax error",
      "brackets",
      "a is not",
    ],
    ["-<.1 +‸>--<const a = ‸)>--<.a>--<.‸b>-", "ends too early", "Syntax error", "b is not"],
    ["-<for (const r of regs) {‸>-x-<‸}>-", ":for x of list", ":for x of list"],
    ["‸-<:for r of regs>--<.r.‸nmae>-", 'Unclosed ":for"', "'nmae'"],
    ["‸-<:end>-‸-<:else>--<.‸a>-", "Stray", "Stray", "a is not"],
    ["-<:for r of regs>-‸-<.r.\n-<.r.‸nmae>--<:end>-", "Unclosed macro", "'nmae'"],
    [
      "‸-<:if>--<:end>-‸-<:for r in regs>--<.r>--<:end>-‸-<:define 1>--<:end>-",
      "needs a condition",
      "PATTERN of",
      "name(params)",
    ],
    [
      "‸-<:inclde a>--<:define f>-‸-<:break>-‸-<:when 1>--<:end>-",
      ":include?",
      'Stray ":break"',
      'Stray ":when"',
    ],
    ["-<:case 1>-‸x-<:when 1 +‸>--<.‸a>--<:end>-", "Only white space", "Syntax error", "a is not"],
    ["‸-<:include ‸-<:end>->-", "note:", "within another macro"],
  ],
  "slips": [
    [
      "‸-<chip>-‸-<1 + 2>-‸-<regs[0].name>-",
      "warning: This code has no effect",
      "no effect",
      "no effect",
    ],
    ["-<:strict>-‸-<chip>-", "error: This code has no effect"],
    [
      "-<:define f>-x-<:end>-‸-<f()>-‸-<f>-‸-<for (const r of regs) f()>-",
      "not written",
      "not written",
      "not written",
    ],
    ["a‸\\\\b ‸-</td> >- -<:if regs.length‸>-1>--<:end>-", "escapes", "comment", "a second one"],
  ],
  "positions": [
    ["😀 é\r\n\t😀-<.'😀' + chip.‸x>-\r\n-<const a =\r\n  ‸b>-", "'x'", "b is not"],
    ["a\r-<.‸b>-", "b is not"],
    ["-<.'\\>-' + ‸a>--<+|.‸b>- -<:strict>--<~+|.‸c~>-", "a is not", "b is not", "c is not"],
  ],
};

for (const [title, cases] of Object.entries(CASES)) {
  Deno.test(`typecheck finds: ${title}`, async () => {
    for (const [t, ...words] of cases) await assertFindings({ t, ...FILES }, words, DATA_FLAGS);
  });
}

Deno.test("typecheck: an included file sees local names, and its findings tell the way", async () => {
  const files = {
    t: "\n-<:for r of regs>--<:include a/row>--<:end>-",
    "a/row": "-<:include cell>-",
  };
  await assertFindings({ ...DATA, ...files, "a/cell": "-<.r.‸nmae>-" }, ["nmae"], DATA_FLAGS);
  const [{ chain }] = await check({ ...DATA, ...files, "a/cell": "-<.x>-" }, DATA_FLAGS);
  assert.deepEqual(chain.map(({ file, line, column }) => [file, line, column]), [["a/row", 1, 1], [
    "t",
    2,
    19,
  ]]);
});

Deno.test("typecheck: scripts, modules and configuration are checked too", async () => {
  await assertFindings(
    {
      t: "-<:source s.js>--<import { f } from '#m'; import { p } from 'pkg'>--<.f(‸'a') + p.‸y + c.‸z + l.‸w>-",
      "s.js": "const s = 'a'.‸nope + @x",
      "deno.json": '{ "imports": { "#m": "./m.js" } }',
      "m.js":
        "/** @param {number} n */\nexport const f = (n) => n + ‸missing + Mucgly.load('d.json').‸b",
      "d.json": '{ "a": 1 }',
      "c.ts": "const c = 1, ‸d: string = 2",
      "node_modules/pkg/package.json": '{ "main": "i.js" }',
      "node_modules/pkg/i.js": "exports.p = { x: 1 }",
      "node_modules/pkg/i.d.ts": "export const p: { x: number }",
    },
    ["'string'", "'y'", "'z'", "'w'", "nope", "missing", "'b'", "'string'"],
    ["-c", "c.ts", "-l", "const l = 1"],
  );
});

Deno.test("typecheck: decorators, enums and parameter properties pass in a module", async () => {
  await assertFindings({
    t: "-<import { A } from './m.ts'>--<.new A(1).n + new A(1).‸m>-",
    "m.ts": `const dec = (value, context) => value;
      export namespace N { export enum E { X, Y = X + 1 } }
      @dec
      export class A { constructor(public n: number) {} @dec get() { return N.E.Y + @extra } }`,
  }, ["'m'"]);
});

Deno.test("typecheck: flags count", async () => {
  await assertFindings({ t: "-<.s.‸toFixed() + n.‸length + o.a.‸c + ‸s * 2>-" }, [
    "'string'",
    "'number'",
    "'c'",
    "-D NAME:=1",
  ], ["-D", "s=1", "-D", "n:=1", "-D", "o.a.b=1"]);
  await assertFindings({ t: "{{puts(load('d.json').‸b)}}", "d.json": '{"a":1}' }, ["'b'"], [
    "-m",
    "-b",
    "{{",
    "-e",
    "}}",
  ]);
  await assertFindings({ first: "-<const n = 1>-", t: "-<.n.‸x>-" }, ["'x'"], ["first"]);
  await assertFindings({ t: "-<:for i of [1]>--<#.i + n.‸x>--<:end>--<+##.‸m>- -<const n = 1>-" }, [
    "'x'",
    "m is not",
  ], ["--multipass"]);
  await assertFindings(
    { t: "-<.a>-\n// -<:gen\n//  .'a'.‸x\n// >-\n// -<:endgen>-\n// ‸-< :gen>-" },
    ["'x'", "nearly"],
    ["--in-place"],
  );
  await assertFindings({ t: "-<1>-" }, [], ["--no-warnings"]);
  await assertFindings({ t: "‸-<1>-" }, ["error: This code"], ["--fatal-warnings"]);
  await assertFindings({ t: "-<.a>-", "d.json": '{"a": ‸}' }, ["error"], ["--data", "d.json"]);
});

Deno.test("typecheck: a long template is checked to its end", async () => {
  const rows = "-<:if chip>--<const a = 1>--<.regs[0].note ?? chip>--<:end>-\n".repeat(1500);
  await assertFindings({ ...DATA, t: `${rows}-<.regs[0].‸nmae>-` }, ["nmae"], DATA_FLAGS);
});

Deno.test("typecheck: Ruby has its blocks and syntax checked", async () => {
  const ruby = (t: string, ...words: string[]) =>
    assertFindings({ t, "h.rb": 'Mucgly.sethook "[", "]"' }, words, ["--lang", "ruby"]);
  await ruby(
    "-<:for a, (b, c) in x>--<:case a>--<:when 1, 2..3>--<:end>--<:end>--<:define f(a, b: 1)>--<:end>--<:call f 1, b: 2>--<:end>--<.any.thing>-",
  );
  await ruby("é-<.'é' + (1 ‸2)>-", "Syntax error");
  await ruby(
    "‸-<:for a of x>--<:end>--<:for a in [1‸ 2]>--<:end>-‸-<:if x>-",
    "NAMES in",
    "Syntax error",
    "Unclosed",
  );
  await ruby("-<:define f(‸1)>--<:end>--<:call f(1 ‸2)>--<:end>-", "Syntax error", "Syntax error");
  await ruby("-<:source h.rb>--<)>-[.1 ‸2]", "Syntax error");
});

Deno.test("typecheck finds: a misspelt member in a helper that imports the type Mucgly", async () => {
  const helper = 'import type { Mucgly } from "@mucgly/cli";\ndeclare const Mucgly: Mucgly;\n' +
    "export function f() { Mucgly.‸putz(1); Mucgly.puts(2) }";
  await assertFindings({ t: "-<:source h.ts>-", "h.ts": helper }, ["did you mean puts?"]);
});
