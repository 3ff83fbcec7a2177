import { cellParameter } from "../generated_names.ts";
import { outlineOf } from "../quick/compile_quickly.ts";
import { Edits } from "./edits.ts";
import { expressionTranslation, type Translation } from "./translation.ts";

/**
 * Translates an expression that the quick path reads, by what that found. Most macros in a block
 * are such, and so most templates never load the parser.
 */
export function translateSimply(text: string, wantsValue: boolean): Translation | undefined {
  const outline = outlineOf(text, wantsValue);
  if (!outline?.isPlainExpression) return;
  const edits = new Edits();
  const { uses, idle, discarded } = outline;
  if (discarded !== undefined) {
    edits.insert(0, `${cellParameter(discarded)}.discard(`);
    edits.insert(text.length, ")");
  }
  for (const { name, start, accessor } of uses) {
    edits.replace({ start, end: start + name.length }, `${cellParameter(name)}.${accessor}`);
  }
  return expressionTranslation(text, edits, [...new Set(uses.map(({ name }) => name))], idle);
}
