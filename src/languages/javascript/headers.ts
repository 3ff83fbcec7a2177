/** The arguments of `:for`, `:define` and `:call`. The first two bind names as parameters do. */
import { Fault } from "../../base/fault.ts";
import type { Piece } from "./compiled/translation.ts";
import { RESERVED } from "./words.ts";

export interface Parameters {
  readonly names: string[];
  /** A function from the arguments to the names' values. Absent where the two are the same. */
  readonly unpack?: Piece;
}

/** Finds the names that the parameters of an arrow function bind. */
type NamesOf = (arrow: Piece) => string[];

const NAME = /^[A-Za-z_$][\w$]*$/;

/** The names in a list that holds nothing else. */
function plainNames(list: string): string[] | undefined {
  const names = list.trim() === "" ? [] : list.split(",").map((name) => name.trim());
  if (names.every((name) => NAME.test(name) && !RESERVED.has(name))) return names;
}

/** Reads the parameters that stand at `offset`. */
function parameters(list: string, offset: number, namesOf: NamesOf): Parameters {
  const plain = plainNames(list);
  if (plain) return { names: plain };
  const [, array, object] = /^\s*(?:\[(.+)\]|\{(.+)\})\s*$/.exec(list) ?? [];
  const flat = plainNames(array ?? object ?? "?");
  const closed = flat !== undefined && new Set(flat).size === flat.length;
  return unpacking(`(${list}\n)`, offset - 1, closed ? () => flat : namesOf, closed);
}

/** `head` is all of an arrow function before its arrow. */
function unpacking(head: string, shift: number, namesOf: NamesOf, closed?: boolean): Parameters {
  const names = namesOf({ text: `${head} => 0`, shift });
  return { names, unpack: { text: `${head} => [${names}]`, shift, closed } };
}

/** `PATTERN of EXPR`. A `const` before it and parentheses round it are forgiven. */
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

const UNTYPED = /^(?:\((.*?)\)\s*)?(?:\/\/[^\n]*\s*)?$/s;
const TYPED = /^((?:<.*>\s*)?\(.*?\)\s*(?::.*?)?)\s*(?:\/\/[^\n"'`]*\s*)?$/s;

/** `name(params)`, or just `name`. Type parameters and a return type may be given. */
export function functionHeader(header: string, namesOf: NamesOf): Parameters & { name: string } {
  const [lead, name] = /^\s*((?!\d)[\w$\xa1-\uffff]+)\s*/.exec(header) ?? [];
  const rest = header.slice(lead?.length);
  const untyped = UNTYPED.exec(rest);
  const typed = TYPED.exec(rest);
  if (name === undefined || RESERVED.has(name) || !untyped && !typed) {
    throw new Fault("Cannot read this definition: it takes the form :define name(params)");
  }
  if (untyped) return { name, ...parameters(untyped[1] ?? "", lead!.length + 1, namesOf) };
  return { name, ...unpacking(typed![1]!.trimEnd(), lead!.length, namesOf) };
}

/** The local name of the expanded body of a `:call`. */
export const BODY = "$body$";

/** `f(args)`, or just `f`, with {@link BODY} as a further argument. */
export function callHeader(header: string): Piece {
  const call = header.replace(/\s*;?\s*(?:\/\/[^\n"'`]*\s*)?$/, "");
  if (call.trim() === "") throw new Fault("Cannot read this call: it takes the form :call f(args)");
  if (!call.endsWith(")")) return { text: `${call}(${BODY})`, shift: 0 };
  const start = call.slice(0, -1);
  return { text: `${start}${/[(,]\s*$/.test(start) ? "" : ", "}${BODY})`, shift: 0 };
}
