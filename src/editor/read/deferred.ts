/** Makes the text that the next pass of `--multipass` would read. */
import { SourceText } from "../../base/source_text.ts";
import type { Macro } from "../../syntax/tokens.ts";
import { blanked } from "./tolerant_scanner.ts";

/**
 * Returns a copy of the file that is blank except for its deferred `macros`, each with one `#`
 * removed. Their bodies keep their offsets, so that findings point to where they were typed.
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
