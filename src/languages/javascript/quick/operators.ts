/** JavaScript's operators, each as a maker of closures. */
import type { Frame } from "../variables.ts";

/** Evaluates one expression. The operators take whatever JavaScript takes, hence `any`. */
// deno-lint-ignore no-explicit-any
export type Node = (scope: Frame) => any;

export interface Binary {
  readonly precedence: number;
  readonly make: (a: Node, b: Node) => Node;
}

/** The precedence of `??`, which may not be mixed with `||` and `&&`, and that of `**`. */
export const COALESCE = 1;
export const POWER = 12;

const TABLE: [string, number, Binary["make"]][] = [
  ["??", COALESCE, (a, b) => (s) => a(s) ?? b(s)],
  ["||", 2, (a, b) => (s) => a(s) || b(s)],
  ["&&", 3, (a, b) => (s) => a(s) && b(s)],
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
