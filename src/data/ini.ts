/**
 * Reads INI files as configparser, git, systemd and MySQL write them. The existing libraries are
 * not used, because they turn values into numbers and take stray lines for keys.
 */
import type { Fault } from "../base/fault.ts";
import type { SourceText } from "../base/source_text.ts";
import { endsInBackslash, valueOf, withoutComments } from "./ini_values.ts";
import { badData, badSyntax } from "./problems.ts";
import type { ParseOptions } from "./reading.ts";
import { ObjectBuilder } from "./values.ts";

const SECTION = /^\[(.*?)\]\s*(?:[;#].*)?$/s;

/** A key without a value is one word, so that prose or another format is not taken for keys. */
const LONE_KEY = /^[\p{L}\p{N}_./*~@$-][^\s=:]*$/u;

/** Matches the start of a line that has an ordinary key and a value. */
const ASSIGNMENT = /^\w[\w. -]*(?:=|:\s)/;

/**
 * Matches a line with a Windows path, known by its drive (`C:\`) or by two backslashes
 * (`logs\old\`).
 */
const WINDOWS_PATH = /\b[a-z]:\\|\\\w[\w. -]*\\$/i;

/** A key whose value the next line may still continue. */
interface Entry {
  readonly key: string;
  readonly indent: string;
  /** The lines of the value, as they were typed. */
  readonly lines: string[];
}

export function parse(source: SourceText, options: ParseOptions): unknown[] {
  const lists = new Set(options.lists);
  const root = new ObjectBuilder();
  const sections = new Map<string, ObjectBuilder>();
  let section = root;
  let entry: Entry | undefined;
  let emptyLines = 0;
  const endEntry = () => {
    if (entry) section.add(entry.key, valueOf(entry.lines), lists.has(entry.key));
    entry = undefined;
  };

  const { text } = source;
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = lineEnd(text, start);
    const whole = text.slice(start, end);
    if (text[end] === "\r" && text[end + 1] === "\n") end++;
    const line = whole.trim();
    if (line === "") emptyLines++;
    if (line === "" || line[0] === ";" || line[0] === "#") continue;
    const indent = whole.slice(0, whole.indexOf(line[0]!));
    const offset = start + indent.length;

    const joined = entry && emptyLines === 0 && isJoined(line, entry);
    if (entry && (joined || indent.length > entry.indent.length)) {
      if (!joined && mayBeMeantAsKey(indent, line, entry)) {
        options.warn(`This line continues the value of "${entry.key}", but looks like a key`, {
          location: source.locate(offset),
          hint: "a tab counts as one space here; indent both lines with tabs, or both with spaces",
        });
      }
      for (; emptyLines > 0; emptyLines--) entry.lines.push("");
      entry.lines.push(line);
      continue;
    }
    endEntry();
    emptyLines = 0;
    const name = line[0] === "[" ? SECTION.exec(line)?.[1]?.trim() : undefined;
    if (name === undefined) {
      entry = entryOf(line, indent);
      if (!entry) throw strayLine(source, offset, line);
    } else if (root.has(name) && !sections.has(name)) {
      throw badData(source, offset, `duplicate key "${name}"`);
    } else {
      sections.set(name, section = sections.get(name) ?? new ObjectBuilder());
      root.set(name, undefined);
    }
  }
  endEntry();
  for (const [name, keys] of sections) root.set(name, keys.finish());
  return [root.finish()];
}

const LINE_END = /[\r\n]/g;

function lineEnd(text: string, start: number): number {
  LINE_END.lastIndex = start;
  return LINE_END.test(text) ? LINE_END.lastIndex - 1 : text.length;
}

/**
 * Whether a more indented line may have been meant as the next key. Git indents keys with a tab,
 * and people add other keys with spaces. The two look level in an editor, although the spaces are
 * more characters.
 */
function mayBeMeantAsKey(indent: string, line: string, entry: Entry): boolean {
  return !indent.startsWith(entry.indent) && entry.lines[0] !== "" && ASSIGNMENT.test(line);
}

/**
 * Whether a backslash at the end of the value so far joins `line` to the value, as in git and
 * systemd. A backslash with no space before it may also be text, so such a backslash joins only a
 * line that is unlikely to be a key.
 */
function isJoined(line: string, { lines }: Entry): boolean {
  if (!endsInBackslash(lines) || SECTION.test(line)) return false;
  const last = lines.at(-1)!.trimStart();
  if (/\s\\$/.test(last)) return true;
  return !WINDOWS_PATH.test(last) && (/^[-/]/.test(line) || !/[=:]/.test(line));
}

/** Splits a line into a key and the start of its value. Returns `undefined` if it has no key. */
function entryOf(line: string, indent: string): Entry | undefined {
  if (line[0] === "[") return;
  const sign = line.includes("=") ? line.indexOf("=") : line.indexOf(":");
  // An earlier colon wins over `=` if a space or a URL follows it, as in `url: http://a/?b=c`.
  const colon = line.search(/:(?:\s|\w+:\/\/)/);
  const split = colon >= 0 && colon < sign ? colon : sign;
  const key = line.slice(0, split).trimEnd();
  // A key without a value may have a comment after it, and the `=` or `:` may lie in that comment.
  if (split < 0 || /[;#]/.test(key)) {
    const word = withoutComments(line);
    if (LONE_KEY.test(word)) return { key: word, indent, lines: [""] };
  }
  if (split > 0) return { key, indent, lines: [line.slice(split + 1)] };
}

function strayLine(source: SourceText, offset: number, line: string): Fault {
  const directive = /^[!.]include(?:dir)?(?=\s)/.exec(line)?.[0];
  if (directive) {
    const hint = "remove this line, and lay the files over each other with --merge";
    return badData(source, offset, `${directive} names other files, and those are not read`, hint);
  }
  const problem = line[0] === "["
    ? "a [section] needs its closing bracket, and a line to itself"
    : "this line is neither [section], key = value nor a key of one word";
  return badSyntax(source, offset, problem);
}
