/**
 * Adds the methods and attributes that a comment declares, as with `:method: NAME`, because the
 * program makes them only as it runs.
 */
import type { ApiAttribute } from "../api.ts";
import { takeLine } from "../comment.ts";
import type { Body } from "../body.ts";
import type { CommentBlock } from "./comments.ts";
import type { Node } from "./deserialize.ts";
import { argumentsOf, codeOf, literalNames } from "./nodes.ts";

export const ACCESS: ReadonlyMap<string, ApiAttribute["access"]> = new Map([
  ["attr", "R"],
  ["attr_reader", "R"],
  ["attr_writer", "W"],
  ["attr_accessor", "RW"],
]);

const KINDS = String.raw`((?:singleton-)?method|attr(?:_reader|_writer|_accessor)?): *(\S*)`;
const NAMING = new RegExp(`^ *:${KINDS}`, "im");
/** After `##`, the first colon may be left out. */
const META_NAMING = new RegExp(`^(?: *:)?${KINDS}`, "im");
/**
 * Matches a line such as `:method: NAME`, with the name in its second group. Neither an indented
 * example nor a label such as `:method:: the verb` has this form.
 */
export const NAMING_ALONE: RegExp = new RegExp(`^:${KINDS}(?<!:) *$`, "im");
const SIGNATURE = /^Signature\n\n((?: +.*\n?)+)/m;

/**
 * Adds the members that `comment` declares. `call` is the code below it, which may give the name.
 */
export function addMadeMembers(body: Body, comment: CommentBlock, call?: Node): void {
  const definition = { comment, offset: call?.start ?? comment.start };
  const signature = comment.markup === "tomdoc" && !call && SIGNATURE.exec(comment.text)?.[1];
  if (signature) {
    const callSeq = signature.trim().split(/\n\s*/);
    return body.addMethod(/^[^\s(]*/.exec(callSeq[0]!)![0], definition, { callSeq });
  }
  const [, word = "", named] = takeLine(comment, comment.isMeta ? META_NAMING : NAMING) ?? [];
  const kind = word.toLowerCase();
  const given = call ? argumentsOf(call) : [];
  if (kind.startsWith("attr")) {
    const access = kind === "attr" ? "RW" : ACCESS.get(kind)!;
    for (const name of named ? [named] : literalNames(given)) {
      body.addAttribute(name, definition, access);
    }
    return;
  }
  const name = named || literalNames(given.slice(0, 1))[0];
  if (!name) return;
  body.addMethod(name, definition, {
    ...kind === "singleton-method" && { singleton: true },
    ...call && { source: { language: "ruby", text: codeOf(body.file, call) } },
  });
}
