/** JavaScript's operators, each as a maker of closures. */
import type { Frame } from "../variables.ts";

/** Evaluates one expression. The operators take whatever JavaScript takes, hence `any`. */
// deno-lint-ignore no-explicit-any
export type Node = (scope: Frame) => any;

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
  ["??", COALESCE, (a, b) => (s) => a(s) ?? b(s)],
  ["||", 2, (a, b) => (s) => a(s) || b(s)],
  ["&&", AND, (a, b) => (s) => a(s) && b(s)],
  ["|", 4, (a, b) => (s) => a(s) | b(s)],
  ["^", 5, (a, b) => (s) => a(s) ^ b(s)],
  ["&", 6, (a, b) => (s) => a(s) & b(s)],
  ["==", 7, (a, b) => (s) => a(s) == b(s)],
  ["!=", 7, (a, b) => (s) => a(s) != b(s)],
  ["===", 7, (a, b) => (s) => a(s) === b(s)],
  ["!==", 7, (a, b) => (s) => a(s) !== b(s)],
  ["<", 8, (a, b) => (s) => a(s) < b(s)],
  [">", 8, (a, b) => (s) => a(s) > b(s)],
  ["<=", 8, (a, b) => (s) => a(s) <= b(s)],
  [">=", 8, (a, b) => (s) => a(s) >= b(s)],
  ["<<", 9, (a, b) => (s) => a(s) << b(s)],
  [">>", 9, (a, b) => (s) => a(s) >> b(s)],
  [">>>", 9, (a, b) => (s) => a(s) >>> b(s)],
  ["+", 10, (a, b) => (s) => a(s) + b(s)],
  ["-", 10, (a, b) => (s) => a(s) - b(s)],
  ["*", 11, (a, b) => (s) => a(s) * b(s)],
  ["/", 11, (a, b) => (s) => a(s) / b(s)],
  ["%", 11, (a, b) => (s) => a(s) % b(s)],
  ["**", POWER, (a, b) => (s) => a(s) ** b(s)],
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
  ["-", (a) => (s) => -a(s)],
  ["+", (a) => (s) => +a(s)],
  ["!", (a) => (s) => !a(s)],
  ["~", (a) => (s) => ~a(s)],
]);
