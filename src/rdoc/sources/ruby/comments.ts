/** Groups the comments of a Ruby file into blocks, and finds the directives that follow code. */
import { type Comment, readComment, type Row } from "../comment.ts";
import type { SourceFile } from "../source_file.ts";
import type { Span } from "./deserialize.ts";

/** Comment lines that follow each other, or one `=begin` … `=end`. */
export interface CommentBlock extends Comment {
  readonly start: number;
  /**
   * Whether the block opens with `##`. In RDoc, that marks the call below it as the definition of a
   * method or attribute.
   */
  readonly isMeta: boolean;
  /**
   * The offset of the first code after the block. Only a definition that starts there is documented
   * by it.
   */
  readonly reach: number;
}

/**
 * Matches a `#!` line, a magic comment or an editor's mode line. Such a line is skipped if it would
 * start a block.
 */
const MAGIC = new RegExp(
  String
    .raw`^#(?:! */|.*-\*-.*-\*-|\s*vim?: *set |\s*(?:(?:en|file)?coding|frozen[-_]string[-_]literal|` +
    String.raw`warn_indent|shareable_constant_value)\s*[:=]\s*[\w.-]+\s*$)`,
  "i",
);
/** Matches what may stand between a comment and its definition. */
const GAP = /(?:\s|(?:private|protected|public|module_function)(?=[ \t]*\n))*/y;
const MODIFIER = /(?<![\w-]):?(nodoc|doc|not[-_]?new|args?|yields?):\s*(.*)/i;
const OPENING = new RegExp(`^# *(?=:)${MODIFIER.source}`, "i");

/** The comments of one Ruby file, handed out in the order of the text. */
export class Comments {
  readonly #groups: Span[][] = [];
  /** The comments that follow code, by their line. */
  readonly #trailing = new Map<number, string>();
  #next = 0;

  constructor(readonly file: SourceFile, spans: readonly Span[]) {
    const { text } = file;
    for (const span of spans) {
      const lineStart = span.start && text.lastIndexOf("\n", span.start - 1) + 1;
      const source = text.slice(span.start, span.end);
      const last = this.#groups.at(-1)?.at(-1);
      if (text.slice(lineStart, span.start).trim() !== "") {
        this.#trailing.set(file.lineAt(span.start), source);
      } else if (last?.end !== lineStart - 1 && MAGIC.test(source)) {
        continue;
      } else if (last?.end === lineStart - 1 && text[last.start] === "#" && source[0] === "#") {
        this.#groups.at(-1)!.push(span);
      } else {
        this.#groups.push([span]);
      }
    }
  }

  /** Takes the next block, if it starts before `offset`. */
  nextBefore(offset: number): CommentBlock | undefined {
    const group = this.#groups[this.#next];
    if (!group || group[0]!.start >= offset) return;
    const { file } = this;
    const { start } = group[0]!;
    const lines = group.map(({ start, end }) => file.text.slice(start, end));
    const rows = lines[0]![0] === "#" ? lines.map(hashRow) : embeddedRows(lines[0]!);
    const comment = readComment(rows, file, start);
    // If the file opens with a comment, that comment's markup applies to the whole file.
    if (this.#next++ === 0 && this.#opensFile(start)) file.markup = comment.markup;
    GAP.lastIndex = group.at(-1)!.end;
    GAP.test(file.text);
    return { ...comment, start, isMeta: lines[0]!.trimEnd() === "##", reach: GAP.lastIndex };
  }

  /**
   * Finds the directives after the code on the lines of `head`, and on the line of the offset
   * `end`.
   */
  modifiers(head: Span, end: number = head.end): Map<string, string> {
    const found = new Map<string, string>();
    if (this.#trailing.size === 0) return found;
    const look = (line: number) => this.#addModifier(this.#trailing.get(line) ?? "", found);
    const first = this.file.lineAt(head.start);
    for (let line = this.file.lineAt(head.end); line >= first; line--) look(line);
    look(this.file.lineAt(end));
    return found;
  }

  /**
   * If a method's body opens with a directive such as `# :nodoc:`, moves that directive into
   * `modifiers`.
   */
  takeOpening(headEnd: number, end: number, modifiers: Map<string, string>): void {
    const group = this.#groups[this.#next];
    const first = group?.[0];
    if (!first || first.start >= end) return;
    const { file } = this;
    const text = file.text.slice(first.start, first.end);
    if (!OPENING.test(text) || file.lineAt(first.start) !== file.lineAt(headEnd) + 1) return;
    this.#addModifier(text, modifiers);
    group.shift();
    if (group.length === 0) this.#next++;
  }

  #addModifier(comment: string, modifiers: Map<string, string>): void {
    const [, word, argument] = MODIFIER.exec(comment) ?? [];
    const name = word?.toLowerCase().replace(/[-_]/, "");
    if (name && (name !== "nodoc" || this.file.canHide)) modifiers.set(name, argument!.trim());
  }

  #opensFile(offset: number): boolean {
    return !/^\s*[^#\s]/m.test(this.file.text.slice(0, offset));
  }
}

function hashRow(line: string): Row {
  const fence = /^#(--|\+\+)/.exec(line)?.[1] as Row["fence"];
  return { text: line.replace(/^#+/, (marks) => " ".repeat(marks.length)), fence };
}

function embeddedRows(block: string): Row[] {
  return block.trimEnd().split("\n").slice(1, -1).map((text) => ({
    text,
    fence: /^(--|\+\+)\s*$/.exec(text)?.[1] as Row["fence"],
  }));
}
