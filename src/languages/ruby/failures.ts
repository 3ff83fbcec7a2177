/** Turns Ruby's exceptions into positioned failures, and carries Mucgly's own through Ruby. */
import { BoundedMap } from "../../base/bounded_map.ts";
import { Fault, messageOf } from "../../base/fault.ts";
import { nearest } from "../../base/nearest.ts";
import type { Location } from "../../base/source_text.ts";
import { type Diagnosis, Exit, type Host } from "../language.ts";
import type { Listing } from "./listings.ts";

/** An exception, as `MucglyBridge.describe` sends it. */
export interface RubyException {
  kind: string;
  message: string;
  frames: [path: string, line: number, label: string][];
  /** If this exception stands for a JavaScript error, the number under which that error is kept. */
  ticket: number | null;
  /** The exit status, if the exception comes from `exit` or `abort`. */
  status: number | null;
  /** The file with a syntax error. */
  path: string | null;
  /** For a `NameError`, the unknown name, and the known names that the author may have meant. */
  name: string | null;
  names: string[] | null;
}

/**
 * Finds the code that a frame of a Ruby backtrace lies in. For a placed macro, the frame counts
 * lines from the top of the template, and the result's `line` tells on which of them the macro
 * starts.
 */
export type ListingFinder = (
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

  /**
   * `wantedFlag` returns the Deno flag that would have allowed the last file access that was
   * refused.
   */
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

  /**
   * Keeps `thrown`, and returns a number for it. Ruby's exception carries the number, so that
   * {@link fromRuby} can throw the original again.
   */
  #ticket(thrown: unknown): number {
    this.#thrown.set(++this.#tickets, thrown);
    return this.#tickets;
  }

  /** Returns the value to throw for an exception that Ruby code did not rescue. */
  fromRuby(report: RubyException, find: ListingFinder): unknown {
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

  #hint({ kind, message, name, names }: RubyException): string | undefined {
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

function wording({ kind, message, status }: RubyException): string {
  if (status !== null) {
    return message === "exit" ? `The template has exited with status ${status}` : message;
  }
  if (message === "" || message === kind) return kind;
  return kind === "RuntimeError" ? message : `${message} (${kind})`;
}

/**
 * Ruby's parser prints each faulty line, and below it a caret and the reason. This matches the
 * first such pair of lines.
 */
const DRAWING = /^> +(\d+) \| (.*)\n +\| ( *)\^~* (.*)/m;

function syntaxError({ message, path }: RubyException, find: ListingFinder): Diagnosis | undefined {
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
