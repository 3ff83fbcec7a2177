/** Translates simple expressions for compiled code without loading the parser. */
import type { Use } from "../../language.ts";
import { cellParameter, CHECKS_PARAMETER } from "../generated_names.ts";
import { outlineOf } from "../quick/compile_quickly.ts";
import { Edits } from "./edits.ts";
import { expressionTranslation, type Translation } from "./translation.ts";

/**
 * Translates an expression by the outline that the quick path finds in it, or gives `undefined`.
 * Most macros in a block are that simple, and so most templates never load the parser.
 */
export function translateSimply(text: string, use: Use): Translation | undefined {
  const outline = outlineOf(text, use);
  if (!outline?.isPlainExpression) return;
  const edits = new Edits();
  const { uses, idle, discarded, holes, bits, sums } = outline;
  if (discarded !== undefined) {
    edits.insert(0, `${cellParameter(discarded)}.discard(`);
    edits.insert(text.length, ")");
  }
  for (const { start, end } of holes) {
    edits.insert(start, `${CHECKS_PARAMETER}.asText(`);
    edits.insert(end, ")");
  }
  for (const { start, end } of bits) {
    edits.insert(start, `${CHECKS_PARAMETER}.bits(`);
    edits.insert(end, ")");
  }
  for (const { start, operator, end } of sums) {
    edits.insert(start, `${CHECKS_PARAMETER}.add(`);
    edits.replace({ start: operator, end: operator + 1 }, ",");
    edits.insert(end, ")");
  }
  for (const { name, start, accessor } of uses) {
    edits.replace({ start, end: start + name.length }, `${cellParameter(name)}.${accessor}`);
  }
  return expressionTranslation(text, edits, [...new Set(uses.map(({ name }) => name))], idle);
}
