/** The arguments of `:for` and `:define`. Both bind names as a function's parameters do. */
import { Fault } from "../../base/fault.ts";
import { type Code, derivedCode } from "../language.ts";
import { RESERVED } from "./words.ts";

export interface Parameters {
  readonly names: string[];
  /** A function from the arguments to the names' values. Absent where the two are the same. */
  readonly unpack?: Code;
}

/** Finds the names that the parameters of an arrow function bind. */
type NamesOf = (arrow: Code) => string[];

const NAME = /^[A-Za-z_$][\w$]*$/;

/** Reads the parameters at `offset` in `header`. */
function parameters(header: Code, text: string, offset: number, namesOf: NamesOf): Parameters {
  const plain = text.trim() === "" ? [] : text.split(",").map((name) => name.trim());
  if (plain.every((name) => NAME.test(name) && !RESERVED.has(name))) return { names: plain };
  const arrow = (body: string) => derivedCode(header, `(${text}\n) => ${body}`, offset - 1);
  const names = namesOf(arrow("0"));
  return { names, unpack: arrow(`[${names}]`) };
}

/** `PATTERN of EXPR`. A `const` before it and parentheses round it are forgiven. */
export function loopHeader(header: Code, namesOf: NamesOf): Parameters & { items: Code } {
  const [lead, open] = /^\s*(\(\s*)?(?:(?:const|let|var)\b\s*)?/.exec(header.text)!;
  const text = open ? header.text.trimEnd().replace(/\)$/, "") : header.text;
  let failure: unknown;
  // An `of` may also stand within the pattern, so each is tried in turn.
  for (const { index } of text.matchAll(/(?<=[\s\]}])of\b/g)) {
    if (index <= lead.length) continue;
    try {
      const pattern = parameters(header, text.slice(lead.length, index), lead.length, namesOf);
      if (!pattern.unpack && pattern.names.length !== 1) break;
      return { ...pattern, items: derivedCode(header, text.slice(index + 2), index + 2) };
    } catch (error) {
      failure ??= error;
    }
  }
  throw failure ?? new Fault("Cannot read this loop: it takes the form :for PATTERN of EXPR", {
    hint: "for example :for x of [1, 2], or :for [key, value] of Object.entries(table)",
  });
}

/** `name(params)`, or just `name`. */
export function functionHeader(header: Code, namesOf: NamesOf): Parameters & { name: string } {
  const form = /^(\s*((?!\d)[\w$\xa1-\uffff]+)\s*)(?:\((.*?)\)\s*)?(?:\/\/[^\n]*\s*)?$/s;
  const [, lead, name, list = ""] = form.exec(header.text) ?? [];
  if (name === undefined || RESERVED.has(name)) {
    throw new Fault("Cannot read this definition: it takes the form :define name(params)");
  }
  return { name, ...parameters(header, list, lead!.length + 1, namesOf) };
}
