/** The parts of a cross-reference. A table of symbols and a site of API documentation share them. */
import { decode } from "../headings.ts";
import { WordPattern } from "../word_pattern.ts";

const CONSTANT = String.raw`[\p{Lu}][\p{L}\p{N}_]*`;
const PATH = `(?:::)?${CONSTANT}(?:::${CONSTANT})*`;
const METHOD = new WordPattern(`^(${PATH})?(#|\\.|::)(.+)$`);
/** `A.m` may name a method of either side, and so may a plain `m`. */
const SIDES: Record<string, string[]> = {
  "#": ["#"],
  "::": ["::"],
  ".": ["::", "#"],
  "": ["#", "::"],
};

/** Matches `A`, `A::B` and `::A`. */
export const CONSTANT_PATH: WordPattern = new WordPattern(`^${PATH}$`);

/** `Box@Big+sizes` as the name `Box` and the label `Big+sizes`. The `@` of `-@` is the method's own. */
export function splitLabel(reference: string): [name: string, label?: string] {
  const at = reference.search(/@(?!$)/);
  return at < 0 ? [reference] : [reference.slice(0, at), reference.slice(at + 1)];
}

/** The text of the heading or section that `label` names. */
export function titleOfLabel(label: string): string {
  return decode(label.replaceAll("+", " "));
}

/** `add` for `add(a, b)`. */
export function withoutArguments(name: string): string {
  return name.replace(/(?<=.)\([\w\s,.*&=]*\)$/, "");
}

/** `name` read as a method. `keys` are those that it may mean, such as `#add`, the likeliest first. */
export function methodIn(name: string): { owner?: string; isMarked: boolean; keys: string[] } {
  const [, owner, separator = "", method = name] = METHOD.exec(name) ?? [];
  const keys = method === "initialize"
    ? ["#initialize", "::new"]
    : SIDES[separator]!.map((side) => side + method);
  return { owner, isMarked: separator !== "", keys };
}
