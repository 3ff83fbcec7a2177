import assert from "node:assert/strict";
import { expanded, expands, fails } from "./support/library.ts";

expands("JavaScript", {
  "every kind of declaration lasts": [
    "-<let a; var b = 1; const { c, d: [e = 4], ...f } = { c: 3, d: [], g: 5 }; class K {}\n" +
    "for (var i = 0; i < 2; i++) { var j = i }>--<.[a ?? 0, b, c, e, f, K.name, i, j]>-",
    '[0,1,3,4,{"g":5},"K",2,1]',
  ],
  "inner declarations do not": [
    "-<{ let a = 1; function f() {} } for (const b of []); (() => { var c })()>-" +
    "-<.[typeof a, typeof f, typeof b, typeof c].join()>-",
    "undefined,undefined,undefined,undefined",
  ],
  "inner names hide variables": [
    "-<let x = 1; function f(x) { try { throw 5 } catch (x) { return x + @x } }>--<.f(2)>-",
    "6",
  ],
  "functions are hoisted": ["-<.f(); function f() { return 1 }; f()>-", "1"],
  "a name changes its kind": [
    "-<const k = 1>--<let k = 2; k++>--<function k() { return 7 }>--<.k>-",
    "7",
  ],
  "var keeps a value": ["-<var v = 1>--<var v>--<.v>-", "1"],
  "statements without semicolons": [
    "-<const a = 1\nconst f = () => a\nf()\nclass B {}\n[1].map(f)\n>--<.a>-",
    "1",
  ],
  "a class sees itself": [
    "-<class A { static one = new A(); toString() { return 'a' } }>--<.A.one>-",
    "a",
  ],
  "keys and labels are no variables": ["-<.a: for (;;) { break a } ({ a: 1, b() {} }).a>-", "1"],
  "shorthands": [
    "-<let a = 1; @b = 2; ({ a = 9 } = {})>--<.JSON.stringify({ a, @b })>-",
    '{"a":9,"b":2}',
  ],
  "@ reaches past a local name": ["-<@x = 1>--<:for x of [2]>--<.x + @x * 10>--<:end>-", "12"],
  "@ in comments, patterns and templates": [
    "-<./* @a */ /[@]a@b/.source + `@c${@d ?? '@e'}` // @f>-",
    "[@]a@b@c@e",
  ],
  "@ with types": ["-<@n = 2 as number; const s: string = '@é$'>--<.@n + s>-", "2@é$"],
  "@ does not see the host's globals": ["-<.typeof @Math>-", "undefined"],
  "names beyond ASCII": ["-<const größe = 1; @ä = 2>--<.größe + ä>-", "3"],
  "type arguments are no comparisons": [
    "-<.new Set<number>([1, 1]).size + Array.of<number>(1).length>-",
    "2",
  ],
  "the last statement's value": ["-<.if (false) 1; else { try { 2 } catch { 3 } }>-", "2"],
  "return": ["-<.for (const n of [1, 2]) return n>-", "1"],
  "the value of a switch": [
    "-<.switch (1) { case 0: 0; case 1: 1; case 2: 2; break; default: 3 }>-",
    "2",
  ],
  "a comment after a name or a header": [
    "-<:define f(a = (1)) // one (or more)>--<.a>--<:end>--<.f // call it>-",
    "1",
  ],
  "bytes that are written apart": ["-<.Uint8Array.of(0xc3)>--<.Uint8Array.of(0xa4)>-", "ä"],
  "a script reads beside itself, and node: imports need no wait": [
    "-<.Mucgly.source('lib/a.js'); b>-",
    "c",
    {
      files: {
        "lib/a.js": "Mucgly.source('b.js')",
        "lib/b.js": "import p from 'node:path'; export const b = p.basename('a/c')",
      },
    },
  ],
  "a block is still a block": ["-<.{ const a = 1; a + 1 }>-", "2"],
  "for await": ["-<for await (const n of [Promise.resolve(1)]) Mucgly.write(n)>-", "1"],
  "writing after a wait": ["a-<await new Promise((r) => setTimeout(r)); Mucgly.write(1)>-b", "a1b"],
  "a promise that code leaves is not awaited": [
    "-<@p = new Promise((r) => @go = r)>--<go(1)>--<.p>-",
    "1",
  ],
  "a bare method keeps its object": ["-<const o = { n: 4, f() { return this.n } }>--<.o.f>-", "4"],
  "a bare async function is awaited": [
    "-<async function f() { await 0; Mucgly.write(1) }>--<f>-2",
    "12",
  ],
  "a called function has no this": [
    "-<function f() { return typeof this }>--<.f() + [0].map(() => { return f() })>-",
    "undefinedundefined",
  ],
  "a function keeps its name and source": [
    "-<const f = (a) => Math.abs(a + @b)>--<.f.name + f>-",
    "f(a) => Math.abs(a + @b)",
  ],
  "eval sees the variables": ["-<const k = 2>--<.eval('k * 2')>-", "4"],
  "macros that differ only in their numbers": [
    "-<.1 + '1'>- -<.2 + '1'>- -<.30 + '1'>- -<.4 + '5'>- -<.1.5 + '1'>- -<.1234567890123456789 + '1'>-",
    "11 21 301 45 1.51 12345678901234568001",
  ],
  "values": [
    "-<.[2n ** 64n]>- -<.new URL('a:b')>- -<.true>- -<.new Uint8Array([104, 105])>-",
    "[18446744073709551616] a:b true hi",
  ],
  "puts": ["-<Mucgly.puts(); Mucgly.puts(null); Mucgly.puts('a\\n')>-", "\n\na\n\n"],
  "bare names are live": ["-<sethook('[', ']')>-[write(hookbeg)]", "[", { bareNames: true }],
  "pushes are read in order, after the macro": [
    "-<Mucgly.pushinput('a'); Mucgly.pushinput('b'); Mucgly.write(0)>-3",
    "0123",
    { files: { a: "1", b: "2" } },
  ],
  "source works within a macro": [
    "-<.Mucgly.source('s.js'); Mucgly.source('m.ts'); a + b>-",
    "3",
    { files: { "s.js": "#!/bin/x\nconst a = 1", "m.ts": "export const b: number = 2" } },
  ],
  "a source that awaits is waited for": ["-<Mucgly.source('s.js')>--<.a>-", "1", {
    files: { "s.js": "const a = await 1" },
  }],
  "a module shows only its exports, and they are live": [
    "-<:source m.js>--<bump>--<.n>- -<.typeof secret>-",
    "1 undefined",
    {
      files: {
        "m.js": "const secret = 1; export let n = 0; export function bump() { n += secret }",
      },
    },
  ],
  "all forms of import and export": [
    "-<:source lib/m.ts>--<.[all, renamed, space.x, sum]>-",
    "[1,2,1,11]",
    {
      files: {
        "lib/m.ts": `import d, { x, Shape } from "./a.ts"; import * as a from "./a.ts";
        import j from "../d.json" with { type: "json" }; import { Only } from "./absent.ts";
        export * from "./b.js"; export { y as renamed } from "./a.ts"; export * as space from "./a.ts";
        const total: Shape | Only = d() + x + a.y + j.n; export { total as sum };`,
        "lib/a.ts": "export interface Shape {} export const x = 1, y = 2; export default (() => 3)",
        "lib/b.js": "export const all = 1; export default class {}",
        "d.json": '{"n": 5}',
      },
    },
  ],
  "modules may import each other": ["-<:source a.js>--<.even(4)>-", "true", {
    files: {
      "a.js": "import { odd } from './b.js'; export const even = (n) => n == 0 || odd(n - 1)",
      "b.js":
        "import { even } from './a.js'; await 0; export const odd = (n) => n != 0 && even(n - 1)",
    },
  }],
  "a module runs once": ["-<@n = 0>--<:source m.js>--<await import('./m.js')>--<.n>-", "1", {
    files: { "m.js": "@n++; export {}" },
  }],
  "import() starts from the template's folder": ["-<:include a/t>--<:include b/t>-", "ab", {
    files: {
      "a/t": "-<.(await import('./m.js')).v>-",
      "b/t": "-<.(await import('./m.js')).v>-",
      "a/m.js": "export const v = 'a'",
      "b/m.js": "export const v = 'b'",
    },
  }],
  "a macro may import": ["-<import { basename } from 'node:path'>--<.basename('a/b')>-", "b"],
});

fails("JavaScript", {
  "code is strict": ["-<with ({}) {}>-", /Syntax error/],
  "a constant stays one": ["-<const k = 1>--<k = 2>-", /k: it is a constant/],
  "an undeclared assignment": ["-<total = 1>-", /not declared.*let total.*@total/],
  "Deno's global `name` is not a variable": ["-<.name>-", /name is not defined/],
  "a slip in a name": ["-<const width = 1>-\n-<.2 * widht>-", /:2:8: .*did you mean width/],
  "a slip in a member": ["-<Mucgly.wirte(1)>-", /did you mean Mucgly.write/],
  "a bare member": ["-<puts(1)>-", /Mucgly.puts.*-m/],
  "an end hook in code": ["-<if (i>-1) f()>-", /:1:8: Syntax error.*write "\\>-"/],
  "a call without parentheses": ['-<Mucgly.write "a">-', /parentheses.*--lang ruby/],
  "Ruby": ["-<[1].each do |x| x end>-", /--lang ruby/],
  "a Ruby file": ["-<:source h.rb>-", /--lang ruby/, { files: { "h.rb": "" } }],
  "ERB's loops": ["-<for (const x of xs) {>-a-<}>-", /:for/],
  "a syntax error after types": [
    "-<\nlet a: number = 1;\nlet b = = 2>-",
    /^<TEXT>:3:9: Syntax error/,
  ],
  "an enum": ["-<enum A { x }>-", /only stripped/],
  "the column in rewritten code": [
    "-<const a = 1, b = a\r\n@c = a + b + null.x>-",
    /^<TEXT>:2:19: /,
  ],
  "the place of the second of two equal macros": [
    "-<@n = 0>--<\nif (@n++) f()>-\n-<\nif (@n++) f()>-",
    /^<TEXT>:4:11: f is/,
  ],
  "the line in a function of an earlier macro": [
    "-<function f() {\n  null.x }>-\n-<f()>-",
    /^<TEXT>:2:8: /,
  ],
  "the line in a typed module": ["-<:source m.ts>--<f()>-", /^m.ts:3:9: no/, {
    files: { "m.ts": "type A = 1;\nexport function f(): A {\n  throw new Error('no');\n}" },
  }],
  "the line of a failed read": [
    "-<1;\nMucgly.readfile('gone')>-",
    /^<TEXT>:2:8: Cannot read "gone"/,
  ],
  "a missing export": ["-<:source m.js>-", /^m.js:1:19: .*no export named x/, {
    files: { "m.js": "import { x } from './n.js'; x", "n.js": "export {}" },
  }],
  "messages show names as typed": [
    "-<const o = {};\n@f = o; o.go(@f())>-",
    /: @f is not a function/,
  ],
  "a thrown value": ["\n-<throw { code: 1 }>-", /^<TEXT>:2:1: .*\{ code: 1 \}/],
  "endless recursion": ["-<const f = () => f() + 1;\nf()>-", /^<TEXT>:1:\d+: Maximum call stack/],
  "Mucgly.error": ["\n-<1;\nMucgly.error('no')>-", /^<TEXT>:2:1: no$/],
  "writing undefined": ["-<Mucgly.puts(undefined)>-", /Cannot write undefined/],
  "a toString without a return": ["-<.{ toString() {} }>-", /toString gives no text/],
  "writing a function": ["-<.() => 1>-", /Cannot write a function/],
  "writing a promise": ["-<Mucgly.write(Promise.resolve(1))>-", /Cannot write a promise/],
  "writing an instance": ["-<class P {}>--<.new P()>-", /instance of P/],
  "writing a Map in an array": ["-<.[new Map()]>-", /instance of Map/],
  "setting a read-only member": ["-<Mucgly.hookbeg = 'x'>-", /hookbeg/],
});

Deno.test("JavaScript: nothing reaches the host's globalThis or another environment", async () => {
  const before = Object.keys(globalThis);
  const files = { "m.js": "let n = 0; export const next = () => ++n; globalThis.d = 1" };
  const template =
    "-<var a; function b() {} globalThis.c = 1; @name = 'x'>--<:source m.js>--<.next() + c + d>-";
  assert.equal(await expanded(template, { files }), "3");
  assert.equal(await expanded(template, { files }), "3");
  assert.equal(
    await expanded("-<.[typeof b, typeof c, typeof d].join()>-"),
    "undefined,undefined,undefined",
  );
  assert.deepEqual(Object.keys(globalThis), before);
  assert.equal(Reflect.get(globalThis, "name"), "");
});
