/** Finds the calls, functions and comments of a C file, without a preprocessor or a grammar. */
import { type Comment, readComment, type Row, tidy } from "../comment.ts";
import type { SourceFile } from "../source_file.ts";
import { COMMENT_OR_STRING } from "./lexer.ts";

/** A call of Ruby's C API, with the code of each argument. */
export interface Call {
  readonly name: string;
  readonly args: string[];
  readonly offset: number;
  /** The comment directly above the call's statement. */
  readonly comment?: Comment;
  /** Whether the call is within a comment, where it may be an example or dead code. */
  readonly isCommented: boolean;
}

export interface CFunction {
  readonly file: SourceFile;
  readonly offset: number;
  readonly comment?: Comment;
  readonly code: string;
}

interface PlacedComment extends Comment {
  readonly start: number;
  readonly end: number;
}

const CALL = new RegExp(
  String.raw`\b(rb_(?:define_\w+|struct_define_\w+|attr|include_module|prepend_module|` +
    String.raw`extend_object|file_const|curses_define_const)|boot_defclass|` +
    String.raw`define_filetest_function)\s*\(`,
  "g",
);
/**
 * Matches a definition within a comment. An extension that defines things through its own helpers
 * writes these for RDoc, which reads them as code. As in RDoc, a class counts only if it is
 * assigned to a variable.
 */
const COMMENTED_CALL = new RegExp(
  String.raw`\b(?:\w+\s*=\s*rb_define_|rb_define_(?!class|module(?!_function)))\w+\s*` +
    String.raw`\((?:"[^"\n]*"|[^"'();/]|\([^'();/]*\))*\)[^]`,
  "g",
);
const ASSIGNMENT = /\b(\w+)\s*=\s*(?=(?:rb_\w+|boot_defclass)\s*\(|\w+\s*;)/g;
const FUNCTION = /\b(?:VALUE|void)\s+(\w+)\s*\([^()]*\)\s*(?=[{a-zA-Z])/g;
const SYNONYM = /^[ \t]*#[ \t]*define[ \t]+(\w+)[ \t]+(\w+)[ \t]*$/gm;
const OVERRIDE =
  /^ *Document-(class|module|method|const|attr|global|variable): *(\S+)(?: *< *(\S+))?/gm;
/** Matches what may stand between a comment and what it documents: types, and an assignment. */
const LEAD_IN = /(?:[\w\s*=]|"[^"\n]"|\(VALUE\))*/y;

export class CFile {
  readonly calls: Call[] = [];
  /** The values that are assigned to each variable, in order. */
  readonly assignments = new Map<string, { offset: number; code: string }[]>();
  readonly functions = new Map<string, CFunction>();
  /** The names that `#define` gives to other names. */
  readonly synonyms = new Map<string, string>();
  /**
   * The comments that say `Document-method: Box#add` and the like, by keys such as `method Box#add`
   * or `class Box`.
   */
  readonly overrides = new Map<string, Comment & { superclass?: string }>();
  readonly #comments: PlacedComment[] = [];
  /**
   * The file's text with its comments blanked out, except for the definitions in them. Offsets are
   * unchanged.
   */
  readonly #code: string;
  /** The same as `#code`, with the content of strings blanked out too. */
  readonly #skeleton: string;

  constructor(readonly file: SourceFile) {
    this.#code = file.text.replace(COMMENT_OR_STRING, (text, offset) => {
      if (!text.startsWith("/*")) return text[0] === "/" ? blank(text) : text;
      const code = definitionsIn(text);
      // A comment that holds nothing but definitions does not document what follows it.
      const isAllCode = code.includes("(") && !/\w/.test(text.replace(COMMENTED_CALL, ""));
      this.#addComment(isAllCode ? "/*".padEnd(text.length) : text, offset);
      return code;
    });
    this.#skeleton = this.#code.replace(
      COMMENT_OR_STRING,
      (text) => `"${blank(text.slice(2))}"`.slice(0, text.length),
    );
    this.#findCalls();
    this.#findFunctions();
    for (const { 0: head, 1: name, index } of this.#skeleton.matchAll(ASSIGNMENT)) {
      const start = index + head.length;
      if (!this.assignments.has(name!)) this.assignments.set(name!, []);
      this.assignments.get(name!)!.push({ offset: index, code: this.#splitFrom(start, ";,")[0]! });
    }
    for (const [, name, other] of this.#skeleton.matchAll(SYNONYM)) {
      this.synonyms.set(name!, other!);
    }
  }

  #addComment(source: string, start: number): void {
    const { text } = this.file;
    const indent = start - text.lastIndexOf("\n", start) - 1;
    const rows = commentRows(source, Math.min(indent, 80));
    const comment = { ...readComment(rows, this.file, start), start, end: start + source.length };
    const overrides = [...comment.text.matchAll(OVERRIDE)];
    if (overrides.length > 0) comment.text = comment.text.replace(OVERRIDE, "");
    comment.text = tidy(comment.text);
    for (const [, kind, name, superclass] of overrides) {
      const key = `${kind === "module" ? "class" : kind} ${name}`;
      this.overrides.set(key, { ...comment, superclass });
    }
    // A comment with `Document-class:` belongs to that class, whatever follows it.
    const isTaken = overrides.some(([, kind]) => kind === "class" || kind === "module");
    // A comment at the end of a statement's line is about that statement, and not the next.
    const trails = /;[ \t]*$/.test(text.slice(start - Math.min(indent, 80), start)) &&
      /^[ \t]*\n/.test(text.slice(comment.end, comment.end + 80));
    this.#comments.push(isTaken || trails ? { ...comment, text: "" } : comment);
  }

  /**
   * Returns a function that finds the comment directly above an offset. That function must be
   * called with offsets that do not decrease. `passed` is called once for each comment that it
   * moves past.
   */
  #commentsAbove(
    passed?: (comment: Comment) => void,
  ): (offset: number) => PlacedComment | undefined {
    let [next, reach] = [0, -1];
    return (offset) => {
      for (; (this.#comments[next]?.start ?? Infinity) < offset; next++) {
        passed?.(this.#comments[next]!);
        reach = -1;
      }
      if (next === 0) return;
      if (reach < 0) {
        LEAD_IN.lastIndex = this.#comments[next - 1]!.end;
        LEAD_IN.test(this.file.text);
        reach = LEAD_IN.lastIndex;
      }
      return reach >= offset ? this.#comments[next - 1] : undefined;
    };
  }

  #findCalls(): void {
    let state = "startdoc";
    const above = this.#commentsAbove(({ directives }) => {
      for (const name of directives.keys()) {
        if (state !== "enddoc" && /^(?:start|stop|end)doc$/.test(name)) state = name;
      }
    });
    for (const { 0: head, 1: name, index: offset } of this.#skeleton.matchAll(CALL)) {
      const comment = above(offset);
      if (state !== "startdoc" && this.file.canHide) continue;
      const args = this.#splitFrom(offset + head.length, ";");
      const isCommented = comment !== undefined && comment.end > offset;
      this.calls.push({ name: name!, args, offset, isCommented, ...!isCommented && { comment } });
    }
  }

  #findFunctions(): void {
    const above = this.#commentsAbove();
    const heads = [...this.#skeleton.matchAll(FUNCTION)];
    heads.forEach(({ 0: head, 1: name, index }, at) => {
      const limit = heads[at + 1]?.index ?? this.#skeleton.length;
      let end = index + head.length;
      for (let depth = 0; end < limit; end++) {
        if (this.#skeleton[end] === "{") depth++;
        else if (this.#skeleton[end] === "}" && --depth === 0) break;
      }
      const comment = above(index);
      const storage = /\b(?:(?:static|inline|extern) +)*$/.exec(
        this.#skeleton.slice(Math.max(0, index - 30), index),
      );
      const code = this.file.text.slice(
        index - (storage?.[0].length ?? 0),
        Math.min(end + 1, limit),
      );
      // If `#ifdef` gives a function several versions, the first with a comment is kept.
      if (this.functions.get(name!)?.comment) return;
      this.functions.set(name!, { file: this.file, offset: index, comment, code });
    });
  }

  /** Splits the code at commas, from `start` up to an unmatched `)` or a character of `stops`. */
  #splitFrom(start: number, stops: string): string[] {
    const pieces: string[] = [];
    for (let [at, depth] = [start, 0];; at++) {
      const character = this.#skeleton[at] ?? ";";
      if (character === "(") depth++;
      const isEnd = character === ";" ||
        (character === ")" ? depth-- === 0 : depth === 0 && stops.includes(character));
      if (!isEnd && (character !== "," || depth > 0)) continue;
      pieces.push(this.#code.slice(start, at).trim());
      if (isEnd) return pieces;
      start = at + 1;
    }
  }
}

function blank(text: string): string {
  return " ".repeat(text.length);
}

/** Blanks out all of a comment but its definitions, and ends each of those with a semicolon. */
function definitionsIn(comment: string): string {
  let code = "";
  for (const { 0: call, index } of comment.matchAll(COMMENTED_CALL)) {
    code = `${code.padEnd(index)}${call.slice(0, -1)};`;
  }
  return code.padEnd(comment.length);
}

/** The lines of a comment that starts at the column `indent`, with its marks blanked out. */
function commentRows(source: string, indent: number): Row[] {
  const inner = source.replace(/^\/\*+/, (mark) => " ".repeat(indent + mark.length))
    .replace(/(?<!\*)\*+\/$/, "");
  return inner.split("\n").map((line, index) => ({
    text: index === 0 ? line : line.replace(/^([ \t]*)\*/, "$1 "),
    fence: index === 0 ? undefined : /^\s*\*(--|\+\+)/.exec(line)?.[1] as Row["fence"],
  }));
}
