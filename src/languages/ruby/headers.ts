/** Reads the commands of Ruby's blocks. Nothing here runs code, so the type checker can share it. */
import { Fault } from "../../base/fault.ts";

/** Ruby code whose character at `offset` lies at `offset + shift` in the command's argument. */
export interface Piece {
  readonly text: string;
  readonly shift: number;
}

const LOOP = /^(\s*[\p{L}_*(][\p{L}\d_\s,*()]*?)\s+in\b/u;
const DEFINITION = /^(\s*([\p{L}_][\p{L}\d_]*[?!]?))(\s*\(.*\)\s*|\s.*|)$/su;
const NAMES = /[\p{L}_][\p{L}\d_]*/gu;

/** Reads `:for PATTERN in ITEMS`. The pattern has the syntax of a block's parameters. */
export function loopHeader(text: string): { pattern: Piece; names: string[]; items: Piece } {
  const [head, pattern] = LOOP.exec(text) ?? [];
  if (head === undefined || text.slice(head.length).trim() === "") {
    throw new Fault('In Ruby, a loop reads ":for NAMES in EXPR"');
  }
  return {
    pattern: { text: pattern!, shift: 0 },
    names: [...new Set(pattern!.match(NAMES))],
    items: { text: text.slice(head.length), shift: head.length },
  };
}

/**
 * Reads `:define NAME(PARAMETERS)`. The result has parentheses round the parameters, even if none
 * were typed.
 */
export function definitionHeader(text: string): { name: string; parameters: Piece } {
  const [, head, name, rest] = DEFINITION.exec(text) ?? [];
  if (head === undefined) throw new Fault('A definition reads ":define name(parameters)"');
  const list = rest!.trim();
  const parameters = list.startsWith("(")
    ? { text: list, shift: head.length + rest!.indexOf("(") }
    : { text: `(${rest})`, shift: head.length - 1 };
  return { name: name!, parameters };
}

/**
 * Makes code that tests whether one of the values of a `:when` matches the expression `subject`.
 */
export function whenList(text: string, subject: string = "__subject"): Piece {
  const head = `case ${subject} when `;
  return {
    text: `${head}${text}${/#(?!\{)/.test(text) ? "\n" : " "}then true end`,
    shift: -head.length,
  };
}

const CALLEE = /^\s*(?:(?:::)?[\p{L}_@$][\p{L}\d_@]*(?:::|&?\.))*[\p{L}_][\p{L}\d_]*[?!]?/u;

/**
 * Makes the code of a `:call`. The expression `body` becomes the last positional argument, before
 * any keyword arguments. `helper` names the method that inserts it among the typed arguments.
 */
export function callHeader(
  text: string,
  helper: string = "__with",
  body: string = "__body",
): Piece {
  const call = text.trimEnd();
  const open = call.endsWith(")") ? openingOfLast(call) : -1;
  const named = CALLEE.exec(call)?.[0] ?? "";
  const bare = named !== "" && /^(?:$|\s+[^\s.&(])/.test(call.slice(named.length));
  if (!bare && open <= 0) throw new Fault('A call reads ":call name(arguments)"');
  const callee = bare ? named : call.slice(0, open).trimEnd();
  const typed = bare ? call.slice(named.length) : call.slice(open + 1, -1);
  const head = `${callee}(*${helper}(${body},`;
  return { text: `${head}${typed}))`, shift: (bare ? named.length : open + 1) - head.length };
}

/** Returns the offset of the `(` that matches the last `)` in `text`, or -1. */
function openingOfLast(text: string): number {
  const open: number[] = [];
  let last = -1;
  for (const { 0: token, index } of text.matchAll(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[()]/gs)) {
    if (token === "(") open.push(index);
    else if (token === ")") last = open.pop() ?? -1;
  }
  return last;
}
