/** Which commands make up blocks. */
import { Fault } from "../base/fault.ts";

interface Shape {
  /** The commands that may divide the block, in their order. */
  readonly parts: readonly string[];
  /** The one of them that may come more than once. */
  readonly repeats?: string;
  /** Whether its text is kept, to run later or again. Otherwise it can stream. */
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

/** What a command does to the structure of a template. */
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

/** Commands that a template written for 1.0 may have its own of. The template's then wins. */
export const REPLACEABLE: ReadonlySet<string> = new Set(
  ["between", "break", "call", "case", "continue", "strict", "when", "while"],
);

/** Why a command cannot stand where it does. */
export function strayReason(name: string): string {
  if (name === "end") return "no block is open in this file";
  if (ROLES.get(name) === "jump") return "no loop is open in this file and defined block";
  const [owner] = [...SHAPES].find(([, { parts }]) => parts.includes(name))!;
  return `no :${owner} is open in this file`;
}

const ARGUMENTS: Record<string, string> = {
  if: "a condition",
  elif: "a condition",
  while: "a condition",
  case: "a value",
  when: "a value",
};

/** What to throw when a command is reached that lacks its expression. */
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
