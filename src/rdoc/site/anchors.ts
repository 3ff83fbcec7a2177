/** The addresses that RDoc gives, so that links into an older site of the same code still hold. */
import type { ApiAttribute, ApiConstant, ApiMethod } from "../sources/api.ts";

export type Member = ApiConstant | ApiAttribute | ApiMethod;

/** `VERSION`, `attribute-i-size`, `method-c-new` or `method-i-empty-3F`. */
export function anchorOf(member: Member): string {
  if (!("singleton" in member)) return member.name;
  const name = escaped(member.name.replaceAll("-", "-2D"));
  return `${"access" in member ? "attribute" : "method"}-${member.singleton ? "c" : "i"}-${name}`;
}

/** `text` as RDoc writes it in an anchor: `Big+sizes-3F`. */
export function escaped(text: string): string {
  const hex = (byte: number) => `-${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  return text.replace(
    /[^\w.~-]/gu,
    (other) => other === " " ? "+" : [...new TextEncoder().encode(other)].map(hex).join(""),
  ).replace(/^-/, "");
}

/** The path of a file's page, less the extension: `doc/README_md`. It never leads upwards. */
export function pageStem(file: string): string[] {
  return file.split("/").filter((name) => name !== "" && name !== "..")
    .map((name) => name.replace(/[.:\\]/g, "_"));
}
