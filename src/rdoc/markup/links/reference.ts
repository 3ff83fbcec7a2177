/** Splits a cross-reference into its parts, for both `--render` and `--rdoc`. */
import { decode } from "../headings.ts";
import { WordPattern } from "../word_pattern.ts";

const CONSTANT = String.raw`[\p{Lu}][\p{L}\p{N}_]*`;
const PATH = `(?:::)?${CONSTANT}(?:::${CONSTANT})*`;
const METHOD = new WordPattern(`^(${PATH})?(#|\\.|::)(.+)$`);
/**
 * For each separator, the kinds of method that it can mean: `#` for an instance method, and `::`
 * for a class method. `A.m` and a plain `m` can mean either kind.
 */
const METHOD_KINDS: Record<string, string[]> = {
  "#": ["#"],
  "::": ["::"],
  ".": ["::", "#"],
  "": ["#", "::"],
};

/** Matches `A`, `A::B` and `::A`. */
export const CONSTANT_PATH: WordPattern = new WordPattern(`^${PATH}$`);

/**
 * Splits `Box@Big+sizes` into the name `Box` and the label `Big+sizes`. A final `@`, as in `-@`, is
 * part of the name.
 */
export function splitLabel(reference: string): [name: string, label?: string] {
  const at = reference.search(/@(?!$)/);
  return at < 0 ? [reference] : [reference.slice(0, at), reference.slice(at + 1)];
}

/** The text of the heading or section that `label` names. */
export function titleOfLabel(label: string): string {
  return decode(label.replaceAll("+", " "));
}

/** Turns `add(a, b)` into `add`. */
export function withoutArguments(name: string): string {
  return name.replace(/(?<=.)\([\w\s,.*&=]*\)$/, "");
}

/**
 * Reads `name` as a method. `keys` lists the methods that it may mean, such as `#add`, the
 * likeliest first. `isMarked` is true if the name has `#`, `.` or `::`.
 */
export function methodIn(name: string): { owner?: string; isMarked: boolean; keys: string[] } {
  const [, owner, separator = "", method = name] = METHOD.exec(name) ?? [];
  const keys = method === "initialize"
    ? ["#initialize", "::new"]
    : METHOD_KINDS[separator]!.map((kind) => kind + method);
  return { owner, isMarked: separator !== "", keys };
}
