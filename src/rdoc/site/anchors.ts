/** Makes the same paths and anchors as RDoc, so that links to a site that RDoc made still work. */
import type { ApiAttribute, ApiConstant, ApiMethod } from "../sources/api.ts";

export type Member = ApiConstant | ApiAttribute | ApiMethod;

/**
 * Returns an anchor such as `VERSION`, `attribute-i-size`, `method-c-new` or `method-i-empty-3F`.
 */
export function anchorOf(member: Member): string {
  if (!("singleton" in member)) return member.name;
  const name = escapeAnchor(member.name.replaceAll("-", "-2D"));
  return `${"access" in member ? "attribute" : "method"}-${member.singleton ? "c" : "i"}-${name}`;
}

/** Escapes `text` as RDoc does in an anchor: `Big sizes?` becomes `Big+sizes-3F`. */
export function escapeAnchor(text: string): string {
  const hex = (byte: number) => `-${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  return text.replace(
    /[^\w.~-]/gu,
    (other) => other === " " ? "+" : [...new TextEncoder().encode(other)].map(hex).join(""),
  ).replace(/^-/, "");
}

/**
 * The path of a file's page without the extension, such as `doc/README_md`. It never holds `..`.
 */
export function pageStem(file: string): string[] {
  return file.split("/").filter((name) => name !== "" && name !== "..")
    .map((name) => name.replace(/[.:\\]/g, "_"));
}
