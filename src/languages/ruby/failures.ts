/** Turns Ruby's exceptions into positioned failures, and carries Mucgly's own through Ruby. */
import { BoundedMap } from "../../base/bounded_map.ts";
import { Fault, messageOf } from "../../base/fault.ts";
import { nearest } from "../../base/nearest.ts";
import type { Location } from "../../base/source_text.ts";
import { type Diagnosis, Exit, type Host } from "../language.ts";
import type { Listing } from "./listings.ts";

/** An exception, as `MucglyBridge.describe` sends it. */
export interface Report {
  kind: string;
  message: string;
  frames: [path: string, line: number, label: string][];
  /** The number of the JavaScript error that this exception stands for, if any. */
  ticket: number | null;
  /** The exit status, if the exception comes from `exit` or `abort`. */
  status: number | null;
  /** The file with a syntax error. */
  path: string | null;
  /** An unknown name, and those that are known in its place. */
  name: string | null;
  names: string[] | null;
}

/** Finds the code of a frame. If Ruby's lines do not start with it, its own first line is given. */
export type Finder = (
  path: string,
  line?: number,
  label?: string,
) => (Listing & { line?: number }) | undefined;

/** An exception that Ruby code did not rescue. `name` is its class. */
class RubyError extends Error {
  constructor(override readonly name: string, readonly diagnosis: Diagnosis) {
    super(diagnosis.message);
  }
}

export class Failures {
  readonly #thrown = new BoundedMap<number, unknown>(256);
  readonly #places = new WeakMap<object, Location>();
  #tickets = 0;
  #latest: RubyError | undefined;

  /** `wantedFlag` gives the flag that would have let Ruby at the file that it was last refused. */
  constructor(readonly host: Host, readonly wantedFlag: () => string | undefined) {}

  /**
   * Describes the exception that `MucglyBridge.outcome` is to raise for `thrown`. With `final`, a
   * plain `rescue` does not catch that exception.
   */
  toRuby(thrown: unknown, final: boolean): unknown[] {
    if (thrown instanceof RubyError && thrown === this.#latest) return ["own"];
    if (!(thrown instanceof Error)) return ["stop", "the input ends here", this.#ticket(thrown)];
    return [final ? "stop" : "error", thrown.message, this.#ticket(thrown)];
  }

  /** A number that leads back to `thrown`, when an exception that bears it leaves Ruby. */
  #ticket(thrown: unknown): number {
    this.#thrown.set(++this.#tickets, thrown);
    return this.#tickets;
  }

  /** What to throw for an exception that has left Ruby. */
  fromRuby(report: Report, find: Finder): unknown {
    if (report.status === 0) return new Exit();
    let location: Location | undefined;
    for (const [path, line, label] of report.frames) {
      const listing = find(path, line, label);
      if ((location = listing && startOfLine(listing, line - (listing.line ?? 1) + 1))) break;
    }
    const original = report.ticket === null ? undefined : this.#thrown.get(report.ticket);
    if (original !== undefined) {
      if (location && original instanceof Error && !this.#places.has(original)) {
        this.#places.set(original, location);
      }
      return original;
    }
    const diagnosis = report.kind === "SyntaxError" && syntaxError(report, find) ||
      { message: wording(report), location, hint: this.#hint(report) };
    return this.#latest = new RubyError(report.kind, diagnosis);
  }

  diagnose(thrown: unknown): Diagnosis {
    if (thrown instanceof RubyError) return thrown.diagnosis;
    const { hint, location } = thrown instanceof Fault ? thrown : {};
    const place = location ?? this.#places.get(thrown as object);
    return { message: messageOf(thrown), hint, location: place };
  }

  #hint({ kind, message, name, names }: Report): string | undefined {
    if (name !== null) {
      if (Object.hasOwn(this.host.members, name) && message.endsWith(" for main")) {
        return `write Mucgly.${name}, or give -m for bare names`;
      }
      const meant = nearest(name, names ?? []);
      return meant && `did you mean ${meant}?`;
    }
    if (
      kind === "NotImplementedError" && /function is unimplemented|start a process/.test(message)
    ) {
      return "Ruby on WebAssembly has no subprocesses, threads or sockets";
    }
    if (this.host.options.confined && kind.startsWith("Errno::")) {
      return "in the sandbox, files are reached through Mucgly alone, as with Mucgly.readfile";
    }
    const flag = kind === "Errno::EACCES" ? this.wantedFlag() : undefined;
    return flag && `give Deno the flag ${flag}`;
  }
}

function wording({ kind, message, status }: Report): string {
  if (status !== null) {
    return message === "exit" ? `The template has exited with status ${status}` : message;
  }
  if (message === "" || message === kind) return kind;
  return kind === "RuntimeError" ? message : `${message} (${kind})`;
}

/** The parser draws each faulty line, and below it a caret and the reason. This reads the first. */
const DRAWING = /^> +(\d+) \| (.*)\n +\| ( *)\^~* (.*)/m;

function syntaxError({ message, path }: Report, find: Finder): Diagnosis | undefined {
  const [, line, drawn = "", margin = "", reason] = DRAWING.exec(message) ?? [];
  const listing = path === null ? undefined : find(path, Number(line));
  if (!listing || reason === undefined) return;
  const start = lineOffset(listing.text, Number(line) - (listing.line ?? 1) + 1);
  // A long line is drawn in part, with dots for the rest.
  const cut = drawn.startsWith("... ") ? 4 : 0;
  const found = listing.text.indexOf(drawn.slice(cut).replace(/ \.\.\.$/, ""), start);
  const before = [...drawn].slice(cut, margin.length).join("");
  const offset = found < 0 ? start : found + before.length;
  const inMacro = path!.startsWith("(macro ");
  const halfBlock = inMacro && !listing.text.trim().includes("\n") &&
    /[`'](?:end|else)/.test(reason);
  return {
    message: `Syntax error: ${reason}`,
    location: listing.locate(Math.min(offset, listing.text.length)),
    hint: halfBlock
      ? "each macro is complete code; to repeat or choose text, put it between " +
        ":for x in list (or :if test) and :end"
      : undefined,
    incomplete: inMacro && /unexpected end-of-input|meets end of/.test(message),
  };
}

/** A backtrace has no columns, so the place of a line is where its code starts. */
function startOfLine(listing: Listing, line: number): Location {
  const { text } = listing;
  const start = lineOffset(text, line);
  return listing.locate(start + text.slice(start).search(/[^ \t]|$/));
}

function lineOffset(text: string, line: number): number {
  let offset = 0;
  for (; line > 1 && text.includes("\n", offset); line--) offset = text.indexOf("\n", offset) + 1;
  return offset;
}
