/** The arguments of `:for` and `:define`. Both bind names as a function's parameters do. */
import { Fault } from "../../base/fault.ts";
import { type Code, derivedCode } from "../language.ts";
import { parse, Unparsable } from "./parse.ts";
import { boundNames } from "./references.ts";
import { RESERVED } from "./words.ts";

export interface Parameters {
  readonly names: string[];
  /** A function from the arguments to the names' values. Absent where the two are the same. */
  readonly unpack?: Code;
}

const NAME = /^[A-Za-z_$][\w$]*$/;

/** Reads the parameters at `offset` in `header`. */
function parameters(header: Code, text: string, offset: number): Parameters {
  const plain = text.trim() === "" ? [] : text.split(",").map((name) => name.trim());
  if (plain.every((name) => NAME.test(name) && !RESERVED.has(name))) return { names: plain };
  const arrow = (body: string) => derivedCode(header, `(${text}\n) => ${body}`, offset - 1);
  const [statement] = parse(arrow("0")).tree.body;
  const fn = statement?.type === "ExpressionStatement" ? statement.expression : undefined;
  if (fn?.type !== "ArrowFunctionExpression") {
    throw new Unparsable("Syntax error: these are not parameters", header, offset);
  }
  const names = fn.params.flatMap(boundNames);
  return { names, unpack: arrow(`[${names}]`) };
}

/** `PATTERN of EXPR`. A `const` before it and parentheses round it are forgiven. */
export function loopHeader(header: Code): Parameters & { items: Code } {
  const [lead, open] = /^\s*(\(\s*)?(?:(?:const|let|var)\b\s*)?/.exec(header.text)!;
  const text = open ? header.text.trimEnd().replace(/\)$/, "") : header.text;
  let failure: unknown;
  // An `of` may also stand within the pattern, so each is tried in turn.
  for (const { index } of text.matchAll(/(?<=[\s\]}])of\b/g)) {
    if (index <= lead.length) continue;
    try {
      const pattern = parameters(header, text.slice(lead.length, index), lead.length);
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
export function functionHeader(header: Code): Parameters & { name: string } {
  const form = /^(\s*([\p{ID_Start}_$][\p{ID_Continue}$]*)\s*)(?:\((.*)\)\s*)?$/su;
  const [, lead, name, list = ""] = form.exec(header.text) ?? [];
  if (name === undefined || RESERVED.has(name)) {
    throw new Fault("Cannot read this definition: it takes the form :define name(params)");
  }
  return { name, ...parameters(header, list, lead!.length + 1) };
}
