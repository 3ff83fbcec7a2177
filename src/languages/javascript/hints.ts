/** Gives hints for errors in JavaScript macros. */
import { Fault } from "../../base/fault.ts";
import { nearest } from "../../base/nearest.ts";
import { definedBlockHint } from "../../syntax/hints.ts";
import type { Code } from "../language.ts";
import { filterHint, FOREIGN_NAMES, foreignSyntaxHint, isUsualFilter } from "./foreign_hints.ts";
import { skeleton } from "./headers.ts";
import { type LookUp, nearKeyHint } from "./near_key.ts";
import { RESERVED } from "./words.ts";

/** A syntax error. */
export class Unparsable extends Fault {
  constructor(message: string, readonly code: Code, readonly offset: number) {
    super(message, { location: code.locate(Math.min(offset, code.text.trimEnd().length)) });
  }

  /** Whether the code stops short. */
  get incomplete(): boolean {
    return this.offset >= this.code.text.trimEnd().length || this.cutShort;
  }

  /**
   * Whether the code stops within a string, a comment or a regular expression, or at the `=` of an
   * arrow. An end hook within the code has that effect.
   */
  get cutShort(): boolean {
    const { text } = this.code;
    if (/unterminated/i.test(this.message)) {
      return !/string|regular/.test(this.message) || !/[\r\n]/.test(text.slice(this.offset));
    }
    return text.endsWith("=") && this.offset >= text.search(/(?:[\w$]+|\([^()]*\))\s*=$/);
  }
}

export const USE_RUBY = "for macros in Ruby, give --lang ruby";
const LOOKS_LIKE_RUBY = `this looks like Ruby; ${USE_RUBY}`;

const RUBY = new RegExp(
  [
    /^\s*(?:def|elsif|unless|module|require(?:_relative)?|end)(?:\s|$)/,
    /(?:\bdo|\{)\s*\|[\w\s,()]+\|/,
    /\bdo\s*$|\bthen\b(?!\s*\()|\d\.\.\.?\w|%[qQw][{[(]|\w::\w|\.\w+\?(?![.\w])/,
  ].map(({ source }) => source).join("|"),
  "m",
);

export function syntaxHint(
  { code: { text }, offset, incomplete, cutShort }: Unparsable,
): string | undefined {
  const opensBlock = incomplete && /\b(?:for|if|while|forEach)\b/.test(text) &&
    text.trimEnd().endsWith("{");
  if (opensBlock || text.trimStart().startsWith("}")) {
    return "each macro is complete code; to repeat or choose text, put it between " +
      ":for x of list (or :if test) and :end";
  }
  if (text.startsWith("=")) return 'a value is written with "." and not with "="';
  // The engine gives a hint about the end hook, which fits better than any below.
  if (cutShort) return;
  if (RUBY.test(text)) return LOOKS_LIKE_RUBY;
  const foreign = foreignSyntaxHint(text, offset);
  if (foreign) return foreign;
  const reserved = reservedVariable(text, offset);
  if (reserved) return `${reserved} is a reserved word; the variable of that name is @${reserved}`;
  const callee = /([\w$.]+)[ \t]+$/.exec(text.slice(Math.max(0, offset - 80), offset))?.[1];
  if (
    callee && /^[a-z]/i.test(callee) && !RESERVED.has(callee) && /["'@\w]/.test(text[offset] ?? "")
  ) {
    return `a call needs parentheses: ${callee}(…); ${USE_RUBY}`;
  }
}

/** Words that may well be a key in data, but cannot be the name of a variable. */
const RESERVED_KEYS =
  /(?<![\w$.@])(?:package|private|protected|public|interface|implements|static|default|class|enum|export|extends|case|let|yield|import|function|new|in|super|delete|switch|return)(?![\w$])/g;

/** The reserved word at or just before `offset`, if it stands where a variable would. */
function reservedVariable(text: string, offset: number): string | undefined {
  const words = [...text.slice(0, offset + 12).matchAll(RESERVED_KEYS)];
  const word = words.findLast(({ index }) => index <= offset);
  if (!word) return;
  const end = word.index + word[0].length;
  const isAtError = /^\s*\.?\s*$/.test(text.slice(end, Math.max(end, offset)));
  const startsOperand = /(?:^|[-+*/%<>=!&|?:,([{]|\bof)\s*$/.test(text.slice(0, word.index));
  if (isAtError && startsOperand && /^\s*(?:$|[-+*/%<>=!&|?.,)\]}[])/.test(text.slice(end))) {
    return word[0];
  }
}

/** Gives a hint that is based on the values which the variables had where `code` failed. */
export function valueHint(
  message: string,
  code: string,
  lookUp: LookUp,
): string | undefined {
  const command = /^Unknown command ":([\w$]+)/.exec(message)?.[1];
  if (command) return typeof lookUp(command) === "function" ? definedBlockHint(command) : undefined;
  if (/\bundefined\b|is not iterable/.test(message)) return nearKeyHint(code, lookUp);
}

/**
 * Gives a hint for an error at run time. `variables` lists the environment's names, and `members`
 * those of `Mucgly`.
 */
export function runtimeHint(
  message: string,
  code: string,
  variables: () => string[],
  members: string[],
): string | undefined {
  const assigned = /^Cannot assign to (\S+): it is not declared/.exec(message)?.[1];
  if (assigned) return `declare it with "let ${assigned} = …", or write "@${assigned} = …"`;

  const member = /^Mucgly\.(\w+) is not a function/.exec(message)?.[1];
  if (member && members.includes(member)) return `it is a property: write Mucgly.${member}`;
  if (member) return suggestion(nearest(member, members), "Mucgly.");

  if (/\.(?:each|times|upcase|downcase|gsub|to_[sif]) is not a function/.test(message)) {
    return LOOKS_LIKE_RUBY;
  }
  const missing = /^(\S+) is not defined$/.exec(message)?.[1];
  if (missing === undefined) return;
  const meant = suggestion(nearest(missing, [...variables(), "Mucgly"]));
  // After a bitwise or, a misspelt constant is likelier than a filter that is not a usual one.
  const filter = meant && !isUsualFilter(missing) ? undefined : filterHint(code, missing);
  if (filter) return filter;
  if (members.includes(missing)) return `write Mucgly.${missing}, or give -m for bare names`;
  if (missing === "nil" || missing === "ENV") return LOOKS_LIKE_RUBY;
  if (missing === "require" || missing === "module") return "use import and export";
  return meant ?? FOREIGN_NAMES.get(missing);
}

/** Throws if `path` names a file of data, which would be read as code. */
export function refuseDataImport(path: string): void {
  if (!/\.(?:ya?ml|toml|[ct]sv|xml|xlsx|ini)$/i.test(path)) return;
  throw new Fault(`Cannot import "${path}": it is data, and not a module`, {
    hint: "read it with Mucgly.load, or give it with --data",
  });
}

function suggestion(name: string | undefined, prefix: string = ""): string | undefined {
  return name && `did you mean ${prefix}${name}?`;
}

/** Whether a value is text that is not blank, or a list that starts with such text. */
export function holdsText(value: unknown): boolean {
  if (Array.isArray(value)) return holdsText(value[0]);
  return (typeof value === "string" || value instanceof String) && /\S/.test(`${value}`);
}

/**
 * Lists the names that contribute to the value of `code`, if that is one expression without an
 * assignment. The arguments of a call are left out, because the function has used them. Those of
 * `map` are kept, because it returns what its callback returns.
 */
export function namesInResult(code: string): string[] {
  if (/[^=!<>]=[^=>]/.test(code)) return [];
  let bare = skeleton(code);
  if (/[;{]/.test(bare)) return [];
  for (let last = ""; last !== bare;) {
    last = bare;
    bare = bare.replace(
      /([\w$.\]]*)\s*\(([^()]*)\)/,
      (_, callee, inner) => `${callee} ${callee === "" || callee.endsWith(".map") ? inner : ""} []`,
    );
  }
  return bare.match(/[A-Za-z_$][\w$]*/g) ?? [];
}
