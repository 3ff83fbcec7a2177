import { SourceText } from "../../base/source_text.ts";
import type { Macro } from "../../syntax/tokens.ts";
import { blanked } from "./tolerant_scanner.ts";

/**
 * A file as the next pass sees it: nothing but its deferred `macros`, each less one `#`. Their
 * bodies stay at their offsets.
 */
export function nextPass({ file, text }: SourceText, macros: readonly Macro[]): SourceText {
  let [pass, at] = ["", 0];
  for (const { start, end, pair } of macros) {
    const body = text.indexOf("#", start + pair.beg.length) + 1;
    pass += blanked(text.slice(at, body - pair.beg.length)) + pair.beg + text.slice(body, end);
    at = end;
  }
  return new SourceText(file, pass);
}
