/** No false alarms: each of these runs without an error or a warning, and so has no finding. */
import assert from "node:assert/strict";
import { expand } from "../../mod.ts";
import { MemoryFileSystem } from "../../src/files/memory_file_system.ts";
import { assertFindings, DATA } from "./support.ts";

const FILES = {
  ...DATA,
  "row.txt": "-<.r.name>--<const last = r>-",
  "tree.txt": "-<:if depth-- > 0>--<:include tree.txt>--<:end>-",
  "script.js": "function shout(s) { return s.toUpperCase() + @bang }\nvar count = 0;",
  "module.ts": `import { twice } from "./lib.js";
export * from "./lib.js";
export interface Point { x: number }
export enum Color { Red }
export function show(p: Point) { Mucgly.write(twice(p.x) + (@extra ?? "") + chip) }`,
  "lib.js": "export const twice = (n) => n * 2;\nexport default { a: 1 };",
  "decorated.ts":
    "const d = () => () => 3;\n@n = 1\nexport class A { @d f() { return [@n, { @n }] } }",
  "old.cjs": "module.exports = { one: 1 };",
  "hooks.js": 'Mucgly.sethook("[[", "]]")',
};

const LOAD = `-<const { regs, chip } = Mucgly.load("regs.json"), hosts = Mucgly.load("hosts.yaml");
const pins = Mucgly.load("pins.csv")>-`;

const CASES: Record<string, string[]> = {
  "names are declared again": [
    "-<const n = 1>--<const n = n + 'x'>--<.n.length>-",
    "-<function f() { return 1 }>--<function f(a) { return a }>--<.f('x').length>-",
    "-<class A { a = 1 }>--<class A { b = 2 }>--<.new A().b>-",
    "-<const v = 1; const get = () => v>--<const v = 'a'>--<.get().length>-",
    "-<interface P { a: 1 }>--<interface P { b: 2 }; const p: P = { b: 2 }>--<.p.b>-",
    "-<var x = 1; var x = 'a'; if (x) { var y = 2 } for (var i = 0; i < 2; i++);>--<.y + i + x.length>-",
    "-<const n = 1>--<:for i of [1, 2]>--<:if i > 1>--<.n.length>--<:end>--<const n = 'a'>--<:end>-",
  ],
  "declarations outlast their blocks, without strict": [
    "-<const z = { a: 1 }>--<:if chip>--<const z = { a: 1, b: 2 }; let u>--<:end>--<u = 1>--<.z.b + u.toFixed()>-",
    "-<:if chip>--<const a = 'x'>--<:else>--<const a = 1>--<:end>--<.a.length>-",
    "-<:if chip>--<function f() { return 1 }; class K {}; type T = 1>--<:end>--<const t: T = 1>--<.f() + K.name>-",
    "-<:for r of regs>--<:include row.txt>--<:end>--<.last.name>-",
    "-<:define set()>--<const made = 1>--<:end>--<.set()>--<.made>-",
    "-<:for i of [0, 1]>--<:if i>--<.prev>--<:end>--<const prev = i>--<:end>-",
    "-<:case chip>--<:when 'x1', 'x2'>--<const w = 8>--<:else>--<const w = 16>--<:end>--<.w * 2>-",
  ],
  "functions see what is declared later": [
    "-<const f = () => new Map()>--<.f().size>--<const Map = 1>-",
    "-<:define init()>--<@late = { a: 1 }>--<:end>--<init()>--<.late.a>-",
    "-<const f = () => later + g()>--<const later = 1; function g() { return 2 }>--<.f()>-",
    "-<:define a()>--<.b()>--<.title>--<:end>--<:define b>-x-<:end>--<const title = 1>--<.a()>-",
    "-<Mucgly.postprocess((text) => text + later)>--<const later = 1>-",
    "-<:define down(n)>--<:if n>--<.down(n - 1)>--<:end>--<:end>--<.down(2)>-",
    "-<const fact = (n) => n ? n * fact(n - 1) : 1>--<.fact(3)>-",
  ],
  "variables may be unset": [
    "-<.@x ?? 1>--<.@x?.y.z ?? 2>--<@y = 1>--<@y = 'a'>--<.y.length>--<@z ??= []; z.push(1)>-",
    "-<:if typeof debug !== 'undefined'>--<.debug>--<:end>--<:if @mode>--<.mode.x>--<:end>-",
    "-<globalThis.a = 1>--<.a>--<Object.assign(globalThis, { b: 2 })>--<.b>-",
    "-<@default = 1>--<.@default + 1>--<.({ @default }).default>-",
    "-<:for name of [1]>--<@name = 'a'>--<.@name.length + name.toFixed()>--<:end>-",
    "-<:strict>--<:if chip>--<@w = 1>--<:end>--<.w>-",
  ],
  "objects and arrays grow": [
    "-<const o = {}; o.a = 1; o['b'] = 2; o[chip] = 3>--<.o.a + o.b + o.x1>-",
    "-<const o = { a: 1 }; o.b = 'x'; o.a = 'y'; Object.assign(o, { c: 1 })>--<.o.b.length + o.a.length + o.c>-",
    "-<:for r of regs>--<r.mask = 1>--<.r.mask>--<:end>-",
    "-<const xs = [1]; xs.push('a'); const ys = []; ys.push({ a: 1 }, 2)>--<.xs.includes('b')>--<.ys[0].a>-",
    "-<const m = new Map(), s = new Set([1]); m.set('a', { b: 1 }); s.add('x')>--<.m.get('a').b>-",
    "-<const by = regs.reduce((all, r) => ({ ...all, [r.name]: r }), {})>--<.by.a.name>--<:for [k, r] of Object.entries(by)>--<.r.name + k>--<:end>-",
    "-<.regs.reduce((sum, r) => sum + r.name, 0)>--<.regs.reduce((a, r) => a.concat(r.fields), []).length>-",
    "-<class C { constructor(a) { this.a = a } get() { return this.a } }>--<.new C(1).a + (new C().get() ?? 0)>-",
    "-<function P(x) { this.x = x } P.prototype.f = function () { return this.x }; P.n = 1>--<.new P(1).f() + P.n>-",
    "-<const seen = []; const note = (b) => seen.push({ b }); seen.push({ a: 1 }); note(2)>--<.seen[1].b>-",
    "-<const table = [{ a: 1 }]; table.push({ b: 2 })>--<.table[1].b>-",
  ],
  "variables change their type": [
    "-<let x = 0; x = 'a'>--<.x.length>--<let y = null, z; y = { a: 1 }; z = y>--<.z.a>-",
    "-<let f = false; const set = () => { f = () => 1 }; set()>--<.f()>-",
    "-<function f(n = 0) { let s = n; s = s.toString(16); return s.padStart(2, 0) }>--<.f('a')>-",
    "-<let total = 0; total += 'px'; let n = '5'; n = Number(n)>--<.n * 2>-",
    "-<let first = true>--<:for r of regs>--<:if first === false>-,-<:end>--<first = false>--<:end>-",
    "-<let a = 1, b = 'x'; [a, b] = [b, a]>--<.a>-",
  ],
  "data is converted in place": [
    "-<for (const p of pins) p.bit = Number(p.bit)>--<const hex = (n: number) => n>--<:for q of pins>--<.q.bit.toString(16) + hex(q.bit) + q.bit.toFixed() + (q.bit === 0)>--<:end>--<:for { bit } of pins>--<.hex(bit)>--<:end>-",
    "-<for (const p of pins) for (const k of ['bit', 'n']) p[k] = 1>--<.pins[0].n + pins[0].bit.toFixed()>-",
    "-<regs.forEach((r, index) => Object.assign(r, { index }))>--<.regs[0].index>-",
  ],
  "lists mix types": [
    "-<:for [name, size] of [['a', 1], ['b', 2]]>--<.name.toUpperCase() + size * 2 + size.toFixed()>--<:end>-",
    "-<const rows = [['a', 1]]; const m = new Map(rows), o = Object.fromEntries(rows)>--<:for [n, s] of rows>--<.n.padEnd(s) + (s + 1) + (s > 0)>--<:end>--<.o.a>-",
    "-<:for x of [{ a: 1 }, { b: 2 }, 'c', [1]]>--<.x.a ?? x.b ?? x.length>--<:end>-",
    "-<const any = (x) => x>--<:for [k, v] of Object.entries(any({ a: { b: 1 } }))>--<.v.b * 2 + k>--<.({ ...v }).b>--<:end>-",
    "-<const any = (x) => x>--<.Array.from(any([[1]])).map(([n]) => n + 1)>--<.[...new Set(any([1]))].sort((a, b) => a - b)>-",
    "-<const any = (x) => x>--<:for [k, rows] of Map.groupBy(any([{ a: 1 }]), (r) => r.a)>--<.rows[0].a + k>--<:end>-",
    "-<const any = (x) => x>--<:for v of Object.values(any({ a: [1] }))>--<:for n of v>--<.n>--<:end>--<.v[0] + 1 + Math.max(...v)>--<:end>-",
  ],
  "parameters are optional": [
    "-<function f(a, b) { return b ?? a }>--<.f(1)>--<.((a, b) => 1)()>-",
    "-<function f() { return arguments.length }>--<.f(1, 2)>-",
    "-<:define field(name, value = '', { wide, pad = 1 } = {}, ...more)>--<.[name, value, wide, pad].join()>--<:end>--<.field('a', 5, { wide: 1 }, 2)>--<.field()>-",
    "-<function f(o = { a: 1 }) { return o.b }>--<.f({ b: 2 })>-",
    "-<const f = (a, b) => a + b; const args = [1, 2]>--<.f(...args)>-",
    "-<:define box(title, body)>--<.title + (body ?? '')>--<:end>--<:call box('a')>-b-<:end>--<:call box>-c-<:end>-",
  ],
  "JavaScript converts": [
    "-<const [major] = '1.2'.split('.')>--<.major * 100 + (major > 0) + /\\d/.exec('1')[0] * 2 + 'a1'.replace(/\\d/, (d) => d * 2)>--<for (const i in regs) Mucgly.write(i * 2)>-",
    "-<.(chip === 'x1') << 3 | (regs.length > 1) + true>--<.parseInt(5.5) + 'a'.replace('a', 5) + isNaN('x')>-",
    "-<:for p of pins>--<.2 ** p.bit + (p.bit > 3) + (p.bit == 0) + ' '.repeat(p.bit) + Math.max(p.bit, 1) + -p.bit + p.bit.length>--<:end>-",
    "-<.new Date(5) - new Date(2)>--<.regs.sort((a, b) => a.name > b.name).length>--<.chip == 1>-",
    "-<const mode = 'a', debug = false, width = 8>--<:if mode === 'b' || debug === true || width === 16>--<:end>--<:case mode>--<:when 'c'>--<:end>-",
    "-<let format = 'json'; const options = { format: 'csv' }>--<.Mucgly.dump(regs, format)>--<.Mucgly.load('pins.csv', options).length>-",
    "-<.Array(3).fill().map((_, i) => i).join(0)>--<.Array.from({ length: 2 }, (_, i) => i)>--<.[1].map(String).filter(Boolean)>-",
    "-<try { JSON.parse('{') } catch (e) { Mucgly.write(e.message) }>--<.await new Promise((done) => done())  ?? 1>-",
  ],
  "a condition guards a key that the data lacks": [
    "-<:for r of regs>--<:if r.summary>--<.r.summary.trim()>--<:elif !r.hidden && (r.wide || r.tall)>--<:end>--<.r.access ? r.access : ''>--<:end>-",
    "-<:if hosts.cache>--<const c = hosts.cache>--<.c.limits.cpu>--<:for p of hosts['cache']>--<:end>--<:end>-",
  ],
  "data has keys that only some rows have": [
    "-<:for r of regs>--<:if r.note>--<.r.note.length>--<:end>--<.r.reset?.x ?? 0>--<:for f of r.fields>--<.f.ro>--<:end>--<:end>-",
    "-<:for [name, h] of Object.entries(hosts)>--<.h.port ?? 0>--<.hosts[name].image>--<:for [k, v] of Object.entries(h.env)>--<.k + v>--<:end>--<:end>-",
    "-<:for r of regs>--<.r.summary ?? ''>--<.r.access || 'rw'>--<:if r.hidden !== undefined>--<.r.hidden>--<:end>--<:if 'extra' in r>--<.r.extra>--<:end>--<:end>-",
    "-<:for { name, width = 32 } of regs>--<.name + width>--<:end>--<.pins[0]['long name']>-",
    "-<interface R { name: 'a' | 'b'; offset: number }; const show = (r: R) => r.name>--<.regs.map(show)>--<.show(regs[0])>--<const all: R[] = regs>-",
    "-<let extra = {}; try { extra = Mucgly.load('absent.json') } catch {}>--<.extra.a ?? 1>--<.Mucgly.load('regs' + '.json').chip>-",
  ],
  "code comes from other files": [
    "-<:source script.js>--<@bang = '!'; count++>--<.shout('a')>-",
    "-<Mucgly.source('script.js'); shout('a')>-",
    "-<:source module.ts>--<const p: Point = { x: twice(1) }; show(p)>--<.Color.Red>-",
    "-<import lib, { twice as two } from './lib.js'; import * as all from './lib.js'>--<.two(lib.a) + all.twice(1)>-",
    "-<:if chip>--<import { twice } from './lib.js'>--<:end>--<.twice(1)>--<.(await import('./lib.js')).twice(1)>-",
    "-<import { basename } from 'node:path'; import old from './old.cjs'; import data from './regs.json' with { type: 'json' }>--<.basename('a') + old.one + data.chip>-",
    "-<:source decorated.ts>--<.new A().f()>-",
    "-<let depth = 2>--<:include tree.txt>-",
    "-<const r = regs[0]; Mucgly.pushinput('row.txt')>--<.last.name>-",
    "-<:source hooks.js>-[[.chip]] -<.nothing>-",
    "-<.await Mucgly.expand('\\-<const made = 1\\>-')>--<.made>-",
  ],
  "inner macros write any part of the code": [
    "-<.Mucgly.load('-<.'regs'>-.json').chip>--<import { twice } from './-<.'lib'>-.js'>--<.twice(1)>-",
    "-<.Math.pow(-<.'1, 2'>-) + ({ -<.'a: 1'>- }).a + ch-<.'ip'>- + regs.-<.'length'>- + ((-<.'z'>-) => z)(1)>-",
    "-<const -<.'a'>- = 1, -<.'b'>- = 2; @c = -<.'{ d: 1 }'>->--<.a + b + c.d>-",
  ],
  "the platform is there": [
    "-<.typeof Deno.env.get + new URL('a:b').href + new TextEncoder().encode('a').length + btoa('a') + typeof process.cwd() + Buffer.from('a').length + structuredClone(1)>-",
    "-<const u: URL = new URL(import.meta.url)>--<.typeof crypto.randomUUID() + typeof performance.now() + typeof navigator.userAgent>-",
  ],
  "every form of macro": [
    "-<function fail(why) { throw new Error(why) }>--<:if !chip>--<.fail('a')>--<.Mucgly.error('b')>--<:end>-",
    "-<class A { m() { return 1 } } class B extends A { m(x) { return x + 'a' } }>--<.new B().m(1)>-",
    "-<>--< >--<// note>--<.{ a: 1 }>--<.const half = 2; half + 1>--<.1;>--<.chip // note>--</ -<.boom>- >--<#.later>-",
    "-<if (chip) return; Mucgly.write(1)>--<export const e = 1>--<.e>--<const f = () => 1>--<f>--<.f>--<Mucgly.puts>-",
    "-<:raw>--<.nothing>--<:end>--<:divert d>--<const a = 1>--<:end>--<:undivert d>--<.a>-",
    "-<:for (const [i, r] of regs.entries())>--<:if i > 9>--<:continue>--<:end>--<:between>--<.i>--<:else>-none-<:end>-",
    "-<let i = 0>--<:while i++ < 3>--<:if i == 2;>--<:break>--<:end>--<:end>--<:if const k = 1; k>--<.k>--<:end>-",
    "-<async function* g() { yield 'a' }>--<:for s of g()>--<.s.length>--<:end>--<:for n of Promise.resolve([Promise.resolve(1)])>--<.n.toFixed()>--<:end>--<:for c of chip>--<:end>-",
    "-<:define slow(n: number): string>--<.await n>--<:end>--<.slow(1)>--<:define w()>--<.await 1>--<:end>--<.w().then((s) => s)>-",
    "-<:define first<T>(xs: T[]) // one>--<:for x of xs>--<.`${x}`>--<:end>--<:end>--<.first([1])>-",
    "-<.-<.regs.length>-0 / 2>--<const -<.'made'>- = 1>--<.made>--<:for x of -<.[1]>->--<.x>--<:end>--<:if -<.1>->--<:end>-",
    "-<Mucgly.command('when', (a) => a); Mucgly.command('shout', (a) => a.toUpperCase())>--<:when x>--<:shout x>-",
    "-<:define quiet(n)>--<@n = n>--<:end>--<quiet(1)>--<:define aside()>--<:divert d>-x-<:end>--<:end>--<aside()>--<:undivert d>-",
    "-<function over(a: string): string; function over(a: number): number; function over(a) { return a }>--<.over(1).toFixed()>-",
    "-<outer: for (const r of regs) { switch (r.name) { case 'a': const k = 1; continue outer } }>--<.'a@b.c' + `${chip}@x`>-",
    "-<:case 1>--<:when ...[1, 2]>--<:when 3,>--<:end>--<:case true>--<:when chip === 'a'>--<:end>-",
  ],
};

for (const [title, templates] of Object.entries(CASES)) {
  Deno.test(`typecheck welcomes: ${title}`, async () => {
    for (const template of templates) {
      const t = LOAD + template;
      await expand(t, { fileSystem: new MemoryFileSystem(FILES), onWarning: assert.fail });
      await assertFindings({ ...FILES, t }, []);
    }
  });
}
