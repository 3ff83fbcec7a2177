/** Turns the text of a YAML scalar into a string, a number, a boolean or `null`. */
import {
  binaryTag,
  boolYaml11Tag,
  floatYaml11Tag,
  intYaml11Tag,
  NOT_RESOLVED,
} from "npm:js-yaml@5.6.0";
import { float, integer } from "./values.ts";

export interface ScalarRules {
  readonly keepsFloats: boolean | undefined;
  /**
   * True if the document says `%YAML 1.1`, in which `yes` is true, `1_000` a number and `0644`
   * octal.
   */
  readonly isYaml11: boolean;
}

const WORDS = new Map<string, unknown>([["", null], ["~", null]]);
for (
  const [words, value] of [
    ["null Null NULL", null],
    ["true True TRUE", true],
    ["false False FALSE", false],
    [".inf .Inf .INF +.inf +.Inf +.INF", Infinity],
    ["-.inf -.Inf -.INF", -Infinity],
    [".nan .NaN .NAN", NaN],
  ] as const
) {
  for (const word of words.split(" ")) WORDS.set(word, value);
}

const INTEGER = /^(?:[-+]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/;
const FLOAT = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;
const YAML11_OCTAL = /^[-+]?0[0-7_]+$/;
/**
 * Matches digits that stay text: a code such as `007`, or a commit such as `0123e45` or `0e12345`.
 */
const LEADING_ZERO = /^(?:[-+]?0\d+|0\d+e\d+|0e\d{3,})$/;

/**
 * Reads a scalar that has no quotes and no tag. A number stays text if it has a leading zero or
 * overflows.
 */
export function plainScalar(text: string, rules: ScalarRules): unknown {
  const word = text.length <= 5 ? WORDS.get(text) : undefined;
  if (word !== undefined) return word;
  if (text.charCodeAt(0) <= 0x39) {
    if (rules.isYaml11 && YAML11_OCTAL.test(text)) return yaml11Octal(text);
    if (LEADING_ZERO.test(text)) return text;
    if (INTEGER.test(text)) return wholeNumber(text);
    if (FLOAT.test(text)) return Number.isFinite(+text) ? float(+text, rules.keepsFloats) : text;
  }
  return rules.isYaml11 ? yaml11Scalar(text, rules) : text;
}

function wholeNumber(text: string): number | bigint {
  return text.length < 15 ? Number(text) + 0 : integer(BigInt(text));
}

function yaml11Octal(text: string): number | bigint {
  const size = BigInt(`0o${text.replace(/\D/g, "")}`);
  return integer(text[0] === "-" ? -size : size);
}

function yaml11Scalar(text: string, { keepsFloats }: ScalarRules): unknown {
  if (/^[-+]?[1-9][\d_]*$/.test(text)) return wholeNumber(text.replaceAll("_", ""));
  for (const tag of [boolYaml11Tag, intYaml11Tag, floatYaml11Tag]) {
    const value = tag.resolve(text, false, tag.tagName);
    if (value === NOT_RESOLVED) continue;
    return tag === floatYaml11Tag ? float(value as number, keepsFloats) : value;
  }
  return text;
}

/**
 * The reader for each standard tag of scalars. It returns `undefined` for text that does not suit
 * the tag.
 */
export const SCALAR_TAGS = new Map<string, (text: string, rules: ScalarRules) => unknown>([
  ["!", (text) => text],
  ["!!str", (text) => text],
  ["!!timestamp", (text) => text],
  ["!!null", (text) => WORDS.get(text) === null ? null : undefined],
  ["!!bool", (text, rules) => ofType("boolean", plainScalar(text, rules))],
  [
    "!!int",
    (text, rules) =>
      rules.isYaml11 && YAML11_OCTAL.test(text)
        ? yaml11Octal(text)
        : INTEGER.test(text)
        ? wholeNumber(text)
        : ofType("number", yaml11Scalar(text, rules)),
  ],
  [
    "!!float",
    (text, { keepsFloats, isYaml11 }) => {
      const value = FLOAT.test(text) ? +text : plainScalar(text, { keepsFloats: false, isYaml11 });
      return typeof value === "number" ? float(value, keepsFloats) : undefined;
    },
  ],
  [
    "!!binary",
    (text) => {
      const bytes = binaryTag.resolve(text, true, binaryTag.tagName);
      return bytes === NOT_RESOLVED ? undefined : bytes;
    },
  ],
]);

function ofType(type: "boolean" | "number", value: unknown): unknown {
  const actual: string = typeof value;
  return actual === type ? value : undefined;
}
