/**
 * Splits a Ruby or C comment into its directives and its text, and drops its private parts. The
 * caller has already replaced marks such as `#` with spaces.
 */
import { RdocError } from "../markup/error.ts";
import { isMarkup, type Markup } from "../markup/options.ts";
import { BUILT_IN, codeFences, directiveIn } from "../markup/read/directive_line.ts";
import { Includes } from "../markup/read/includes.ts";
import { dedent, expandTabs } from "../markup/read/lines.ts";
import type { SourceFile } from "./source_file.ts";

/** A comment's text, and its directives by name, in their order. */
export interface Comment {
  text: string;
  markup: Markup;
  directives: Map<string, string>;
}

/**
 * One line of a comment. `fence` is set if the line has `--` or `++` directly after the comment's
 * mark. Those open and close a private part.
 */
export interface Row {
  text: string;
  fence?: "--" | "++";
}

const CALL_SEQ = /^ *:?call-seq:(.*)$/;

export function noComment({ markup }: SourceFile): Comment {
  return { text: "", markup, directives: new Map() };
}

/** Carries out the directives of the comment at `offset`, and drops its private parts. */
export function readComment(rows: readonly Row[], file: SourceFile, offset: number): Comment {
  const comment = noComment(file);
  const kept: string[] = [];
  const inCode = codeFences();
  let includes: Includes | undefined;
  let isPrivate = false;

  function add(row: string, from: string): void {
    const text = row.includes("\t") ? expandTabs(row) : row;
    const isCode = comment.markup === "markdown" && inCode(text.trimStart());
    const directive = isCode ? undefined : directiveIn(text);
    if (!directive || directive.unescaped || !BUILT_IN.has(directive.name)) {
      if (!isPrivate) kept.push(directive?.unescaped ?? text);
    } else if (directive.name === "include") {
      if (!isPrivate) include(directive.argument, directive.indent, from);
    } else {
      const { name, argument } = directive;
      // The lines above `:section:` are decoration. The same lines at the comment's end are dropped
      // too.
      if (name === "section") {
        comment.directives.set("decoration", kept.splice(0).join("\n").trim());
      }
      comment.directives.delete(name);
      comment.directives.set(name, argument);
      if (name === "markup") setMarkup(argument.toLowerCase());
      if ((name === "title" || name === "main") && argument) file.site[name] = argument;
      if (!isPrivate) kept.push("");
    }
  }

  function setMarkup(name: string): void {
    if (isMarkup(name)) comment.markup = name;
    else file.warn(`Unknown markup "${name}": use rdoc, markdown, tomdoc or rd`, offset);
  }

  function include(name: string, indent: string, from: string): void {
    includes ??= new Includes({ file: file.path, include: file.include }, comment.markup);
    try {
      includes.enter(name, { file: from, line: 1 }, (text, found) => {
        const lines = text.replace(/^\uFEFF/, "").trimEnd().split(/\r\n?|\n/);
        for (const line of lines) {
          if (!fenced(/^(--|\+\+)$/.exec(line)?.[1])) add(indent + line, found);
        }
      });
    } catch (error) {
      if (!(error instanceof RdocError) || from !== file.path) throw error;
      const named = file.text.indexOf(name, offset);
      file.warn(error.message, Math.max(offset, file.text.lastIndexOf(":include:", named)));
    }
  }

  /** Opens or closes a private part, and tells whether `fence` did so. */
  function fenced(fence: string | undefined): boolean {
    if (fence === undefined || (fence === "++" && !isPrivate)) return false;
    isPrivate = fence === "--";
    return true;
  }

  for (const { text, fence } of rows) if (!fenced(fence)) add(text, file.path);
  comment.text = tidy(kept.join("\n"));
  const decoration = comment.directives.get("decoration");
  if (decoration && comment.text.endsWith(decoration)) {
    comment.text = tidy(comment.text.slice(0, -decoration.length));
  }
  return comment;
}

/** Removes the indentation of `text`, and the blank lines before and after it. */
export function tidy(text: string): string {
  return text === "" ? text : dedent(text).replace(/^\n+/, "").trimEnd();
}

/** Takes the first line that matches `pattern` out of `comment`. */
export function takeLine(comment: Comment, pattern: RegExp): RegExpExecArray | null {
  const match = pattern.exec(comment.text);
  if (!match) return null;
  const end = comment.text.indexOf("\n", match.index + match[0].length);
  const after = end < 0 ? "" : comment.text.slice(end + 1);
  comment.text = tidy(comment.text.slice(0, match.index) + after);
  return match;
}

/**
 * Takes the lines of a `call-seq:` out of `comment`. They end at a blank line, unless the next
 * lines start with the same indentation and word as the first call.
 */
export function takeCallSeq(comment: Comment): string[] | undefined {
  if (!comment.text.includes("call-seq:")) return;
  const rows = comment.text.split("\n");
  const start = rows.findIndex((row) => CALL_SEQ.test(row));
  if (start < 0) return;
  const calls = [CALL_SEQ.exec(rows[start]!)![1]!].filter((call) => call.trim());
  let end = start + 1;
  while (calls.length === 0 && rows[end] === "") end++;
  while (rows[end]) calls.push(rows[end++]!);
  const opening = /^ +\w+/.exec(calls[0] ?? "")?.[0];
  for (let at = end; opening && at < rows.length; at++) {
    if (rows[at] === "") continue;
    if (!rows[at]!.startsWith(opening)) break;
    calls.push(rows[at]!);
    end = at + 1;
  }
  rows.splice(start, end - start);
  comment.text = tidy(rows.join("\n"));
  return calls.length > 0 ? calls.map((call) => call.trim()) : undefined;
}

/** The parameters and block arguments that `:args:` and `:yields:` give a method. */
export function signatureOverrides(
  directives: ReadonlyMap<string, string>,
): { parameters?: string; yields?: string } {
  const parameters = directives.get("args") ?? directives.get("arg");
  const yields = directives.get("yields") ?? directives.get("yield");
  return {
    ...parameters !== undefined && { parameters: `(${parameters.replace(/^\((.*)\)$/, "$1")})` },
    ...yields !== undefined && { yields: yields.replace(/^\|(.*)\|$/, "$1") },
  };
}
