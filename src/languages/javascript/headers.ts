/** Reads the arguments of `:for`, `:define`, `:when` and `:call`, and makes JavaScript of them. */
import { Fault } from "../../base/fault.ts";
import { RESERVED } from "./words.ts";

/**
 * A part of a macro's text, or code that is made from such a part. Offset 0 in `text` is offset
 * `shift` in the macro.
 */
export interface Piece {
  readonly text: string;
  readonly shift: number;
  /** Whether `text` is an expression that reads no variable, and so needs no parser. */
  readonly readsNoVariable?: boolean;
}

export interface Parameters {
  readonly names: string[];
  /** The code of a function from the arguments to the values of `names`. Plain names need none. */
  readonly unpack?: Piece;
}

/** Finds the names that the parameters of an arrow function bind. */
export type NamesOf = (arrow: Piece) => string[];

const NAME = /^[A-Za-z_$][\w$]*$/;

/** Gives the names in a list of parameters, unless it holds anything but names. */
function plainNames(list: string): string[] | undefined {
  const names = list.trim() === "" ? [] : list.split(",").map((name) => name.trim());
  if (names.every((name) => NAME.test(name) && !RESERVED.has(name))) return names;
}

/** Reads a list of parameters, which stands at `offset` in its macro. */
function parameters(list: string, offset: number, namesOf: NamesOf): Parameters {
  const plain = plainNames(list);
  if (plain) return { names: plain };
  const [, array, object] = /^\s*(?:\[(.+)\]|\{(.+)\})\s*$/.exec(list) ?? [];
  const flat = plainNames(array ?? object ?? "?");
  const readsNoVariable = flat !== undefined && new Set(flat).size === flat.length;
  return unpacking(
    `(${list}\n)`,
    offset - 1,
    readsNoVariable ? () => flat : namesOf,
    readsNoVariable,
  );
}

/**
 * Reads parameters that have patterns, defaults or types. `head` is an arrow function up to its
 * arrow.
 */
function unpacking(
  head: string,
  shift: number,
  namesOf: NamesOf,
  readsNoVariable?: boolean,
): Parameters {
  const names = namesOf({ text: `${head} => 0`, shift });
  return { names, unpack: { text: `${head} => [${names}]`, shift, readsNoVariable } };
}

/** Reads `PATTERN of EXPR`. A `const` before it and parentheses round it are accepted. */
export function loopHeader(header: string, namesOf: NamesOf): Parameters & { items: Piece } {
  const [lead, open] = /^\s*(\(\s*)?(?:(?:const|let|var)\b\s*)?/.exec(header)!;
  const text = open ? header.trimEnd().replace(/\)$/, "") : header;
  let failure: unknown;
  // An `of` may also stand within the pattern, so each is tried in turn.
  for (const { index } of text.matchAll(/(?<=[\s\]}])of\b/g)) {
    if (index <= lead.length) continue;
    try {
      const pattern = parameters(text.slice(lead.length, index), lead.length, namesOf);
      if (!pattern.unpack && pattern.names.length !== 1) break;
      return { ...pattern, items: { text: text.slice(index + 2), shift: index + 2 } };
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      failure ??= error;
    }
  }
  throw failure ?? new Fault("Cannot read this loop: it takes the form :for PATTERN of EXPR", {
    hint: "for example :for x of [1, 2], or :for [key, value] of Object.entries(table)",
  });
}

const STRING_OR_COMMENT =
  /\\.|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|\/\/.*|\/\*[^]*?\*\//g;

/**
 * Replaces the strings in `code` by underscores and its comments by spaces, so that brackets can be
 * matched. Offsets stay the same. A final semicolon and final white space are dropped.
 */
export function skeleton(code: string): string {
  return code.replace(
    STRING_OR_COMMENT,
    (found) => (found[0] === "/" ? " " : "_").repeat(found.length),
  )
    .trimEnd().replace(/;$/, "").trimEnd();
}

/** The offset of the `(` that matches the `)` at `close`, or -1. */
function openingParenthesis(bare: string, close: number): number {
  for (let at = close, depth = 0; at >= 0; at--) {
    depth += bare[at] === ")" ? 1 : bare[at] === "(" ? -1 : 0;
    if (depth === 0) return at;
  }
  return -1;
}

/** Reads `name(params)`, or just `name`. Type parameters and a return type may be given. */
export function functionHeader(header: string, namesOf: NamesOf): Parameters & { name: string } {
  const [lead, name] = /^\s*((?!\d)[\w$\xa1-\uffff]+)\s*/.exec(header) ?? [];
  const bare = skeleton(header).slice(lead?.length);
  const rest = header.slice(lead?.length).slice(0, bare.length);
  if (
    name === undefined || RESERVED.has(name) || !/^(?:$|(?:<.*>\s*)?\(.*\)\s*(?::.*)?$)/s.test(bare)
  ) {
    throw new Fault("Cannot read this definition: it takes the form :define name(params)");
  }
  // A return type follows the first parenthesis that closes all others and has a colon after it.
  const close = [...bare.matchAll(/\)(?=\s*(?::|$))/g)].map(({ index }) => index)
    .find((at) => /^(?:<.*>\s*)?$/s.test(bare.slice(0, openingParenthesis(bare, at)))) ??
    bare.length - 1;
  if (bare[0] === "<") {
    return { name, ...unpacking(rest.slice(0, close + 1), lead!.length, namesOf) };
  }
  return { name, ...parameters(rest.slice(1, close), lead!.length + 1, namesOf) };
}

/** Makes an array literal of the values of a `:when`. */
export function whenList(header: string): Piece {
  return { text: `[${header.slice(0, skeleton(header).length)}]`, shift: -1 };
}

/** The local name of the expanded body of a `:call`. */
export const BODY = "$body$";

/** Makes a call of `f(args)`, or just `f`, with {@link BODY} as its last argument. */
export function callHeader(header: string): Piece {
  const bare = skeleton(header);
  const call = header.slice(0, bare.length);
  if (bare === "") throw new Fault("Cannot read this call: it takes the form :call f(args)");
  const close = bare.length - 1;
  const open = bare[close] === ")" ? openingParenthesis(bare, close) : 0;
  const hasArguments = open < 0 ||
    /(?<!\bawait\s*|=>\s*)(?<=[\w$\xa1-\uffff)\]>.]\s*)$/.test(bare.slice(0, open));
  if (!hasArguments) return { text: `${call}(${BODY})`, shift: 0 };
  const comma = /[(,]\s*$/.test(bare.slice(0, close)) ? "" : ", ";
  return { text: `${call.slice(0, close)}${comma}${BODY})`, shift: 0 };
}
