/** Lists the commands that open, divide and end blocks, and what each of them needs. */
import { Fault } from "../base/fault.ts";

interface Shape {
  /** The commands that may divide the block, in their order. */
  readonly parts: readonly string[];
  /** The dividing command that may come more than once. */
  readonly repeats?: string;
  /** Whether the block's body is kept in memory, to run later or again. Otherwise it can stream. */
  readonly held: boolean;
  readonly loops?: boolean;
}

export const SHAPES: ReadonlyMap<string, Shape> = new Map<string, Shape>([
  ["if", { parts: ["elif", "else"], repeats: "elif", held: false }],
  ["for", { parts: ["between", "else"], held: true, loops: true }],
  ["while", { parts: [], held: true, loops: true }],
  ["case", { parts: ["when", "else"], repeats: "when", held: true }],
  ["define", { parts: [], held: true }],
  ["call", { parts: [], held: true }],
  ["raw", { parts: [], held: false }],
  ["divert", { parts: [], held: false }],
]);

/**
 * What a command does to the structure of a template: it opens a block, starts a further part of
 * one, ends one, or is `:break` or `:continue`.
 */
export type Role = "opener" | "part" | "end" | "jump";

export const ROLES: ReadonlyMap<string, Role> = new Map<string, Role>([
  ...[...SHAPES].flatMap(([name, { parts }]): [string, Role][] => [
    [name, "opener"],
    ...parts.map((part): [string, Role] => [part, "part"]),
  ]),
  ["end", "end"],
  ["break", "jump"],
  ["continue", "jump"],
]);

/**
 * The commands that a template may replace by its own. They are newer than release 1.0, so an older
 * template may already use their names.
 */
export const REPLACEABLE: ReadonlySet<string> = new Set(
  ["between", "break", "call", "case", "continue", "strict", "when", "while"],
);

/** Says why a command such as `:else` or `:break` is stray. */
export function strayReason(name: string): string {
  if (name === "end") return "no block is open in this file";
  if (ROLES.get(name) === "jump") return "no loop is open in this file and defined block";
  const [owner] = [...SHAPES].find(([, { parts }]) => parts.includes(name))!;
  return `no :${owner} is open in this file`;
}

/** The commands that need an expression, with what to call it in an error. */
const ARGUMENTS: Record<string, string> = {
  if: "a condition",
  elif: "a condition",
  while: "a condition",
  case: "a value",
  when: "a value",
};

/** Returns the error for a command that lacks its expression, or `undefined` if all is well. */
export function missingArgument(
  { name, text, nested }: { name: string; text: string; nested: boolean },
): Fault | undefined {
  const needed = ARGUMENTS[name];
  if (needed && !nested && text.trim() === "") return new Fault(`":${name}" needs ${needed}`);
}

/** Whether a command's argument is, or ends in, an expression. */
export function takesExpression(name: string): boolean {
  return name === "for" || Object.hasOwn(ARGUMENTS, name);
}
