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

/** `:for PATTERN in ITEMS`. The pattern is valid between the bars of a block. */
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

/** `:define NAME(PARAMETERS)`. The parameters come in parentheses, whether or not they were typed. */
export function definitionHeader(text: string): { name: string; parameters: Piece } {
  const [, head, name, rest] = DEFINITION.exec(text) ?? [];
  if (head === undefined) throw new Fault('A definition reads ":define name(parameters)"');
  const list = rest!.trim();
  const parameters = list.startsWith("(")
    ? { text: list, shift: head.length + rest!.indexOf("(") }
    : { text: `(${rest})`, shift: head.length - 1 };
  return { name: name!, parameters };
}

/** The values of a `:when`, in code that tells whether one of them matches the code `subject`. */
export function whenList(text: string, subject: string = "__subject"): Piece {
  const head = `case ${subject} when `;
  return {
    text: `${head}${text}${/#(?!\{)/.test(text) ? "\n" : " "}then true end`,
    shift: -head.length,
  };
}

const CALLEE = /^\s*(?:(?:::)?[\p{L}_@$][\p{L}\d_@]*(?:::|&?\.))*[\p{L}_][\p{L}\d_]*[?!]?/u;

/**
 * The call that a `:call` makes, with the code `body` as its last positional argument, which is
 * before any keywords. `helper` names a method that takes what was typed and adds the body.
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

/** Where the parenthesis opens that ends `text`. */
function openingOfLast(text: string): number {
  const open: number[] = [];
  let last = -1;
  for (const { 0: token, index } of text.matchAll(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[()]/gs)) {
    if (token === "(") open.push(index);
    else if (token === ")") last = open.pop() ?? -1;
  }
  return last;
}
