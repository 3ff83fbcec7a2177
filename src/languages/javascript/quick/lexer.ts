/** Cuts the code of the quick path into tokens. */
import { BINARY, type Binary, COMPOUND, type Node, UNARY } from "./operators.ts";
import { isDigit, MAX_DIGITS } from "./shape.ts";

/** Thrown at anything that the quick path does not cover. The compiled path then takes the code. */
export const UNSUPPORTED: object = Object.freeze({});

/** What a token is: "name", "@name", "integer", "literal" or "end", or else the punctuation itself. */
export type Kind = string;

/**
 * A punctuation token, with its meanings as a binary operator, a compound assignment and a unary
 * operator.
 */
class Sign {
  readonly binary: Binary | undefined;
  readonly compound: Binary | undefined;
  readonly unary: ((operand: Node) => Node) | undefined;

  constructor(readonly text: string) {
    this.binary = BINARY.get(text);
    this.compound = COMPOUND.get(text);
    this.unary = UNARY.get(text);
  }
}

const NO_SIGN = new Sign("");

/**
 * The signs by their first character, longest first. A sign that the parser does not use makes it
 * give up.
 */
const SIGNS: Sign[][] = Array.from({ length: 128 }, () => []);
// deno-fmt-ignore
for (const text of [
  ...BINARY.keys(), ...COMPOUND.keys(), "&&=", "||=", "??=", "...", "=>", "?.", "++", "--",
  "(", ")", "[", "]", "{", "}", ",", ";", ":", "?", ".", "=", "!", "~", "`",
].sort((a, b) => b.length - a.length)) SIGNS[text.charCodeAt(0)]!.push(new Sign(text));

const NUMBER = /0[xX][\da-fA-F]+|0[bB][01]+|(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

function isLetter(code: number): boolean {
  return (code | 32) >= 97 && (code | 32) <= 122 || code === 95 || code === 36;
}

/** The tokens of one line of ASCII code, read one ahead. Strings may hold any character. */
export class Lexer {
  kind: Kind = "end";
  /** A name, or a literal's value. */
  value: string | number = "";
  sign: Sign = NO_SIGN;
  start = 0;
  #at: number;
  readonly #end: number;

  constructor(readonly code: string) {
    // A line break within the code can end a statement, so only those before and after the code are
    // skipped.
    let at = 0;
    let end = code.length;
    while (end > at && isSpace(code.charCodeAt(end - 1))) end--;
    while (at < end && isSpace(code.charCodeAt(at))) at++;
    this.#at = at;
    this.#end = end;
    this.advance();
  }

  advance(): void {
    const { code } = this;
    let at = this.#at;
    while (at < this.#end && (code.charCodeAt(at) === 32 || code.charCodeAt(at) === 9)) at++;
    this.start = this.#at = at;
    this.sign = NO_SIGN;
    if (at >= this.#end) return void (this.kind = "end");
    const first = code.charCodeAt(at);
    if (isLetter(first)) this.#name("name", at);
    else if (isDigit(first)) this.#number(at);
    else if (first === 64 && isLetter(code.charCodeAt(at + 1))) this.#name("@name", at + 1);
    else if (first === 34 || first === 39) this.#string(code[at]!);
    else this.#punctuation(first, at);
  }

  /** Advances if the current token is of this kind, and returns whether it was. */
  accept(kind: Kind): boolean {
    if (this.kind !== kind) return false;
    this.advance();
    return true;
  }

  expect(kind: Kind): void {
    if (!this.accept(kind)) throw UNSUPPORTED;
  }

  /** Makes the token at or after `offset` the current one. */
  skipTo(offset: number): void {
    this.#at = offset;
    this.advance();
  }

  /**
   * Reads the text of a template literal after the current token, and tells whether a `${` follows.
   */
  templateText(): [text: string, more: boolean] {
    const text = this.#quoted("`", this.start + 1);
    const more = this.code[this.#at] !== "`";
    this.skipTo(this.#at + (more ? 2 : 1));
    return [text, more];
  }

  #name(kind: Kind, from: number): void {
    const { code } = this;
    let at = from + 1;
    while (at < this.#end && (isLetter(code.charCodeAt(at)) || isDigit(code.charCodeAt(at)))) at++;
    if (at < this.#end && code[at] === "@") throw UNSUPPORTED;
    this.kind = kind;
    this.value = code.slice(from, this.#at = at);
  }

  #number(from: number): void {
    const { code } = this;
    let at = from;
    let value = 0;
    while (at < this.#end && isDigit(code.charCodeAt(at))) {
      value = value * 10 + code.charCodeAt(at++) - 48;
    }
    this.kind = "integer";
    const next = at < this.#end ? code.charCodeAt(at) : 32;
    if (
      at - from > MAX_DIGITS || next === 46 || isLetter(next) || code[from] === "0" && at - from > 1
    ) {
      NUMBER.lastIndex = from;
      NUMBER.test(code);
      value = Number(code.slice(from, at = NUMBER.lastIndex));
      if (/[\w$.]/.test(code[at] ?? "")) throw UNSUPPORTED;
      this.kind = "literal";
    }
    this.value = value;
    this.#at = at;
  }

  #string(quote: string): void {
    this.value = this.#quoted(quote, this.#at + 1);
    this.kind = "literal";
    this.#at++;
  }

  /** Reads up to the closing quote or, in a template, a `${`. */
  #quoted(quote: string, from: number): string {
    const { code } = this;
    let text = "";
    for (let at = from; at < this.#end; at++) {
      const character = code[at]!;
      if (character === quote || quote === "`" && character === "$" && code[at + 1] === "{") {
        this.#at = at;
        return text + code.slice(from, at);
      }
      if (character === "\n" || character === "\r") break;
      if (character !== "\\") continue;
      const escaped = code[at + 1] ?? "";
      if (!/[nrt\\'"`$]/.test(escaped)) break;
      text += code.slice(from, at) + (ESCAPES[escaped] ?? escaped);
      from = ++at + 1;
    }
    throw UNSUPPORTED;
  }

  #punctuation(first: number, at: number): void {
    const { code } = this;
    const signs = SIGNS[first & 127]!;
    for (let i = 0; i < signs.length; i++) {
      const { text } = signs[i]!;
      let length = 0;
      while (
        length < text.length && at + length < code.length &&
        code.charCodeAt(at + length) === text.charCodeAt(length)
      ) length++;
      if (length < text.length) continue;
      this.kind = text;
      this.sign = signs[i]!;
      this.#at = at + length;
      return;
    }
    throw UNSUPPORTED;
  }
}

function isSpace(code: number): boolean {
  return code === 32 || code === 9 || code === 10 || code === 13;
}
