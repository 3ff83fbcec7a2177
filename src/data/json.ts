/** Reads JSON, which may have comments and trailing commas, and JSON Lines. */
import type { SourceText } from "../base/source_text.ts";
import defer * as jsonc from "npm:jsonc-parser@3.3.1";
import { nativeJson } from "./native_json.ts";
import { badData, badSyntax, MAX_NESTING, TOO_DEEP } from "./problems.ts";
import type { ParseOptions } from "./reading.ts";
import { float, integer, ObjectBuilder } from "./values.ts";

export function parse(source: SourceText, options: ParseOptions): unknown[] {
  const { text } = source;
  if (options.format !== "jsonl" && options.format !== "ndjson") {
    return valuesIn(source, text, 0, options, false);
  }
  const values: unknown[] = [];
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    const value = nativeJson(line, options);
    if (value !== undefined) values.push(value);
    else values.push(...valuesIn(source, line, index, options, true));
  }
  return values;
}

/**
 * Parses `text`, which lies at offset `start` of the source, and returns a list of its one value.
 * The list may be empty only for a line of JSON Lines or a file given to `--merge`.
 */
function valuesIn(
  source: SourceText,
  text: string,
  start: number,
  options: ParseOptions,
  isLine: boolean,
): unknown[] {
  const { visit, printParseErrorCode } = jsonc;
  const values: unknown[] = [];
  const outer: { parent: unknown[] | ObjectBuilder; key: string }[] = [];
  let parent: unknown[] | ObjectBuilder = values;
  let key = "";

  const add = (value: unknown) =>
    Array.isArray(parent) ? parent.push(value) : parent.set(key, value);
  const open = (child: unknown[] | ObjectBuilder, offset: number) => {
    if (outer.push({ parent, key }) > MAX_NESTING) throw badData(source, start + offset, TOO_DEEP);
    parent = child;
  };
  const close = () => {
    const value = Array.isArray(parent) ? parent : parent.finish();
    ({ parent, key } = outer.pop()!);
    add(value);
  };
  const number = (value: number, typed: string, offset: number) => {
    const digits = options.keepsFloats ? typed : typed.replace(/\.0+$/, "");
    if (!/[.eE]/.test(digits)) return Number.isSafeInteger(value) ? value : integer(BigInt(digits));
    if (Number.isFinite(value)) return float(value, options.keepsFloats);
    throw badData(source, start + offset, "the number is too large");
  };

  visit(text, {
    onArrayBegin: (offset) => open([], offset),
    onObjectBegin: (offset) => open(new ObjectBuilder(), offset),
    onArrayEnd: close,
    onObjectEnd: close,
    onObjectProperty(name, offset) {
      key = name;
      if ((parent as ObjectBuilder).has(key)) {
        throw badData(source, start + offset, `duplicate key "${key}"`);
      }
    },
    onLiteralValue(value, offset, length) {
      if (typeof value === "string") return add(value);
      const typed = text.slice(offset, offset + length);
      add(options.text ? typed : typeof value === "number" ? number(value, typed, offset) : value);
    },
    onError(code, offset) {
      const problem = printParseErrorCode(code).replace(/\B(?=[A-Z])/g, " ").toLowerCase();
      const more = values.length > 0 && /[[{"\d]/.test(text.charAt(offset));
      const rest = text.slice(offset, offset + 80);
      const hint = isLine
        ? hintFor(rest) ?? "JSON Lines has one whole value on each line"
        : more
        ? "if this is JSON Lines, name the file .jsonl or give --data-format jsonl"
        : hintFor(rest);
      throw badSyntax(source, start + offset, more ? "a second value follows" : problem, hint);
    },
  }, { allowTrailingComma: true, allowEmptyContent: isLine || options.mayBeEmpty });
  return values;
}

function hintFor(rest: string): string | undefined {
  if (/^'|^[A-Za-z_]\w*\s*:/.test(rest)) return "JSON has double quotes round each key and text";
  if (/^(?:NaN|-?Infinity|None|True|False)\b/.test(rest)) return "JSON has no such word";
}
