/** Quotes text for C, for a shell and for a script in HTML. */
import { Fault } from "../../base/fault.ts";
import { UTF8 } from "../../files/unicode.ts";

const C: Record<string, string> = {
  '"': '\\"',
  "\\": "\\\\",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "?": "\\?",
};

/**
 * Makes a C string literal. It uses octal escapes, because a hexadecimal one would swallow a
 * following digit.
 */
export function quoteC(text: string): string {
  const octal = (byte: number) => `\\${byte.toString(8).padStart(3, "0")}`;
  // Besides quotes, backslashes, control characters and raw bytes, two things are escaped: the
  // marks that change the direction of text, which compilers warn of, and a second question mark,
  // which could begin a trigraph.
  const special =
    /["\\]|[^ -~\xa0-\u{10ffff}]|[\ud800-\udfff\u202a-\u202e\u2066-\u2069]|(?<=\?)\?/gu;
  return `"${text.replace(special, (c) => C[c] ?? Array.from(UTF8.encode(c), octal).join(""))}"`;
}

/** Makes one word for a POSIX shell. */
export function quoteShell(text: string): string {
  if (text.includes("\0")) throw new Fault("A shell word cannot hold a NUL character");
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * Escapes JSON so that nothing in it can end a `<script>`, start a comment or an entity, or end
 * single quotes.
 */
export function quoteJson(json: string): string {
  const escape = (c: string) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return json.replace(/[<>&'\u2028\u2029]/g, escape);
}
