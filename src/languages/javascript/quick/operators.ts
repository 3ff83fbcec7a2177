/** Lists JavaScript's operators, each with a function that makes its closure. */
import type { Frame } from "../variables.ts";

/**
 * A closure that evaluates one expression. `numbers` are the whole numbers in the macro's text; see
 * `shape.ts`. The result is `any`, because operators take any value.
 */
// deno-lint-ignore no-explicit-any
export type Node = (scope: Frame, numbers: number[]) => any;

export interface Binary {
  readonly precedence: number;
  readonly make: (a: Node, b: Node) => Node;
}

export const COALESCE = 1;
export const AND = 3;
export const POWER = 12;

/** `??` may not stand beside `||` or `&&` without parentheses. `last` is 0 before any operator. */
export function mixesCoalesce(last: number, next: number): boolean {
  return last !== next && Math.min(last, next) === COALESCE && Math.max(last, next) <= AND;
}

const TABLE: [string, number, Binary["make"]][] = [
  ["??", COALESCE, (a, b) => (s, n) => a(s, n) ?? b(s, n)],
  ["||", 2, (a, b) => (s, n) => a(s, n) || b(s, n)],
  ["&&", AND, (a, b) => (s, n) => a(s, n) && b(s, n)],
  ["|", 4, (a, b) => (s, n) => a(s, n) | b(s, n)],
  ["^", 5, (a, b) => (s, n) => a(s, n) ^ b(s, n)],
  ["&", 6, (a, b) => (s, n) => a(s, n) & b(s, n)],
  ["==", 7, (a, b) => (s, n) => a(s, n) == b(s, n)],
  ["!=", 7, (a, b) => (s, n) => a(s, n) != b(s, n)],
  ["===", 7, (a, b) => (s, n) => a(s, n) === b(s, n)],
  ["!==", 7, (a, b) => (s, n) => a(s, n) !== b(s, n)],
  ["<", 8, (a, b) => (s, n) => a(s, n) < b(s, n)],
  [">", 8, (a, b) => (s, n) => a(s, n) > b(s, n)],
  ["<=", 8, (a, b) => (s, n) => a(s, n) <= b(s, n)],
  [">=", 8, (a, b) => (s, n) => a(s, n) >= b(s, n)],
  ["<<", 9, (a, b) => (s, n) => a(s, n) << b(s, n)],
  [">>", 9, (a, b) => (s, n) => a(s, n) >> b(s, n)],
  [">>>", 9, (a, b) => (s, n) => a(s, n) >>> b(s, n)],
  ["+", 10, (a, b) => (s, n) => a(s, n) + b(s, n)],
  ["-", 10, (a, b) => (s, n) => a(s, n) - b(s, n)],
  ["*", 11, (a, b) => (s, n) => a(s, n) * b(s, n)],
  ["/", 11, (a, b) => (s, n) => a(s, n) / b(s, n)],
  ["%", 11, (a, b) => (s, n) => a(s, n) % b(s, n)],
  ["**", POWER, (a, b) => (s, n) => a(s, n) ** b(s, n)],
];

export const BINARY: ReadonlyMap<string, Binary> = new Map(
  TABLE.map(([sign, precedence, make]) => [sign, { precedence, make }]),
);

/** `a += b` is `a = a + b`, and so on. The logical ones assign only sometimes, and are left out. */
export const COMPOUND: ReadonlyMap<string, Binary> = new Map(
  ["+", "-", "*", "/", "%", "**", "<<", ">>", ">>>", "&", "|", "^"]
    .map((sign) => [`${sign}=`, BINARY.get(sign)!]),
);

export const UNARY: ReadonlyMap<string, (a: Node) => Node> = new Map<string, (a: Node) => Node>([
  ["-", (a) => (s, n) => -a(s, n)],
  ["+", (a) => (s, n) => +a(s, n)],
  ["!", (a) => (s, n) => !a(s, n)],
  ["~", (a) => (s, n) => ~a(s, n)],
]);
