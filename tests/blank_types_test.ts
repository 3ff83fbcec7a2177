/** The quick way to strip types must mean what Deno's does. */
import assert from "node:assert/strict";
import { join } from "node:path";
import {
  parsePlain,
  stripEverydayTypes,
  stripTypes,
} from "../src/languages/javascript/parser/parse.ts";
import { mucgly, readTree, ROOT } from "./support/cli.ts";

/** The tree without its positions, and without the semicolons that stand for removed statements. */
function meaning(text: string | undefined): string | undefined {
  const tree = text === undefined ? undefined : parsePlain(text)?.tree;
  return JSON.stringify(tree, (key, value) => {
    if (key === "start" || key === "end" || typeof value === "bigint") return;
    return Array.isArray(value) ? value.filter((node) => node?.type !== "EmptyStatement") : value;
  });
}

/** Whether the quick way took it. */
function compare(text: string): boolean {
  const quick = stripEverydayTypes(text);
  if (meaning(quick) === undefined) return false;
  assert.equal(quick!.length, text.length);
  assert.equal(meaning(quick), meaning(stripTypes(text)), text);
  return true;
}

Deno.test("types: everyday ones take the quick way", () => {
  for (
    const text of [
      "const f = (n: number, é?: string, ...r: '😀'[]): string => `${n as 1}`",
      "function f<T extends object = {}>({ a }: T, [b]: T[] = []): a is T { return g<T>(a)! }",
      "const f = async <T,>(x: T) => new Set<T>([x!.y![0]]) satisfies object",
      "type A = {\n a: 1\n}\ninterface B { b(): void }\nlet x: A\nx = (y) as unknown as A",
      "import type { A } from 'a'; export type B = A; export interface C {}",
      "class A<T> extends B<T> { a: T = 1; b: T; f<U>(x: U): void {} get g(): T {} }",
      "try {} catch (e: unknown) {} for (const x of y as A[]) f<string>`a`",
      "a ? (b): c => d : e",
    ]
  ) assert(compare(text), text);
});

Deno.test("types: where blanks would change the meaning, the quick way declines or agrees", () => {
  for (
    const text of [
      "x as T\n(y)",
      "x as T // note\n[y]",
      "x satisfies T\n`a`",
      "x!\n(y)",
      "a + b as T * c",
      "a\ntype T = 1\n(b)",
      "if (a) type T = 1; b",
      "function f() { return <T>\n(x: T) => x }",
      "function f() { return <\nT>(x: T) => x }",
      "const f = (a): {\n} => a",
      "class A { get: T\n f() {} a?: T; b!: T; c?() {} }",
      "class A implements I { private a = 1; declare b: T; static readonly c = 1 }",
      "class A { a = 1 as T\n [b] = 2 }",
      "function f(this: T, a: T) {} function g(a: T): T; function g() {}",
      "declare const a: T; let b!: T",
      "import { type A, b } from 'a'; export { type A }",
      "enum E { a }",
      "<T> x",
      "f<T>?.(x); g?.<T>(x); h<T>",
      "() => ({}) as T",
      "a ?? b as T || c",
    ]
  ) compare(text);
});

Deno.test("types: both ways agree on each declaration of this program", () => {
  const pieces = Object.entries(readTree(join(ROOT, "src/languages")))
    .filter(([path]) => path.endsWith(".ts"))
    .flatMap(([, bytes]) => new TextDecoder().decode(bytes).split(/\n\n(?=\S)/));
  assert(pieces.filter(compare).length > pieces.length / 2);
});

Deno.test("types: they work in macros, blocks and headers, however many there are", async () => {
  const many = Array.from({ length: 300 }, (_, n) => `-<const v${n}: number = ${n}>-`).join("");
  const stdin = "-<:define f<T>(a: T): string>--<.(a as number) + 1>--<:end>-" +
    `-<:for x of [1, 2] as number[]>--<.f(x!)>--<:end>-${many}-<.v299>-`;
  assert.equal((await mucgly([], { stdin })).stdout, "23299");
});
