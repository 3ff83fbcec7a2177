/** Replaces parts of a text, or of a list of inline nodes, with other nodes. */
import type { Inline } from "./tree.ts";

/** Replaces each match of the global `pattern` for which `replace` gives nodes. */
export function replaceInText(
  text: string,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => Inline | Inline[] | undefined,
): Inline[] {
  const nodes: Inline[] = [];
  let done = 0;
  // `matchAll` would copy the pattern, which costs more than searching a short text.
  for (let from = 0; from < text.length;) {
    pattern.lastIndex = from;
    const match = pattern.exec(text);
    if (!match) break;
    from = match.index + (match[0].length || (text.codePointAt(match.index)! > 0xffff ? 2 : 1));
    const made = match[0] !== "" && replace(match);
    if (!made) continue;
    if (match.index > done) nodes.push({ type: "text", text: text.slice(done, match.index) });
    if (Array.isArray(made)) nodes.push(...made);
    else nodes.push(made);
    done = from;
  }
  if (done < text.length) nodes.push({ type: "text", text: text.slice(done) });
  return nodes;
}

/** Does the same as `nodes.flatMap(replace)`, which is several times slower on short arrays. */
export function replaceEach(
  nodes: readonly Inline[],
  replace: (node: Inline) => Inline | Inline[],
): Inline[] {
  const replaced: Inline[] = [];
  for (const node of nodes) {
    const made = replace(node);
    if (!Array.isArray(made)) replaced.push(made);
    else for (const piece of made) replaced.push(piece);
  }
  return replaced;
}
