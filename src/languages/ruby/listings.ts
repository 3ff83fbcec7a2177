/**
 * Remembers the code that Ruby has been given, so that a line in a backtrace can be traced to its
 * place.
 *
 * Ruby knows a macro in one of two ways. A shared macro has a path such as `(macro 7)`, and is
 * compiled once for all macros with the same text. A placed macro has the template's own file name
 * and line, and is compiled for that place alone.
 */
import { BoundedMap } from "../../base/bounded_map.ts";
import { copyOf, type SourceText } from "../../base/source_text.ts";
import type { Code, Use } from "../language.ts";
import { traitsOf } from "./traits.ts";

export type Listing = Pick<Code, "text" | "locate">;

/** The arguments of `Program.new` in the prelude. */
type Description = [
  text: string,
  use: Use,
  flags: number,
  words: string,
  path: string,
  file?: string,
  line?: number,
];

/** A placed macro, with the line of the template on which it starts. */
interface Placed extends Listing {
  readonly line: number;
}

/** The start of the generated code that unpacks a loop's item into its variables. */
export const BINDER = "::Proc.new { |";

const CACHE_SIZE = 2048;

/**
 * Matches code that probably makes a method, a lambda or a callback. Such code may be in a
 * backtrace long after its macro has ended, so its listing is kept for good.
 */
const MAKES_CALLABLE = /\b(?:def|define_\w+|lambda|proc|new|command|postprocess)\b|->/;

/**
 * Matches code that has to be placed. It reads its own file or line, loads a file that may look at
 * its caller, or defines a method whose `source_location` may be read.
 */
const NEEDS_OWN_PLACE = /__(?:FILE|LINE|dir)__|\b(?:require|source|def\b)/;

/**
 * Matches code after which every macro has to be placed. It reads the places of other code, as
 * `caller` does. Or it uses the load path, so that Ruby may load files that are not searched here.
 */
const NEEDS_ALL_PLACES =
  /\b(?:caller|backtrace|source_location|full_message|TracePoint|LOAD_PATH)|\$:/;

const numbers = () => new BoundedMap<string, number>(CACHE_SIZE);

export class Listings {
  readonly #shared = { effect: numbers(), value: numbers(), test: numbers() };
  readonly #placed = numbers();
  readonly #recent = new BoundedMap<number, { description: Description; listing: Listing }>(
    CACHE_SIZE,
  );
  /** The listings that are never dropped, by path: files, and shared macros that make a callable. */
  readonly #lasting = new Map<string, Listing>();
  /** The macros that may define a method or a lambda, by file and then by line and column. */
  readonly #definers = new Map<string, Map<string, Placed>>();
  #count = 0;
  #placesAll = false;

  /**
   * Returns the number by which Ruby fetches a macro. Macros with equal text get the same number,
   * unless they have to be placed.
   */
  number(code: Code, use: Use): number {
    const shared = this.#placesAll ? undefined : this.#shared[use].get(code.text);
    if (shared !== undefined && this.#recent.get(shared)) return shared;
    this.#noteIfNeedsAllPlaces(code.text);
    const place = this.#placesAll || NEEDS_OWN_PLACE.test(code.text) ? code.locate(0) : undefined;
    const key = place && `${use} ${place.line} ${place.file}\0${code.text}`;
    const known = key === undefined ? undefined : this.#placed.get(key);
    if (known !== undefined && this.#recent.get(known)) return known;
    const id = ++this.#count;
    const listing = { text: copyOf(code.text), locate: code.detached() };
    const path = macroPath(id);
    if (key === undefined) this.#shared[use].set(listing.text, id);
    else this.#placed.set(copyOf(key), id);
    const description: Description = place
      ? this.place(code, use, path)
      : [listing.text, use, ...traitsOf(code.text), path];
    this.#recent.set(id, { description, listing });
    if (!place && MAKES_CALLABLE.test(code.text)) this.#lasting.set(path, listing);
    return id;
  }

  description(id: number): Description | undefined {
    return this.#recent.get(id)?.description;
  }

  /** Describes code as a placed macro. */
  place(code: Code, use: Use, path: string): Description {
    this.#noteIfNeedsAllPlaces(code.text);
    const { file, line, column } = code.locate(0);
    const text = copyOf(code.text);
    const definers = this.#definers.get(file) ?? new Map();
    this.#definers.set(file, definers);
    if (MAKES_CALLABLE.test(text) && !text.startsWith(BINDER)) {
      definers.set(`${line}:${column}`, { text, locate: code.detached(), line });
    }
    return [text, use, ...traitsOf(text), path, file, line];
  }

  /** Records a file of code, and returns the path that Ruby is to know it by. */
  add(file: SourceText): string {
    this.#noteIfNeedsAllPlaces(file.text);
    // The code of every `-l` flag has the same name, so a later one gets a number.
    const taken = file.file.startsWith("<") && this.#lasting.has(file.file);
    const path = taken ? `${file.file} ${++this.#count}` : file.file;
    this.#lasting.set(path, file);
    return path;
  }

  find(path: string): Listing | undefined {
    return this.#lasting.get(path) ?? this.#recent.get(Number(path.slice(7, -1)))?.listing;
  }

  isTemplate(path: string): boolean {
    return this.#definers.has(path);
  }

  /**
   * Finds the placed macro that a backtrace means by this line, where several may stand. The first
   * choice is one that defines the method `label`, and the second is the running macro.
   */
  onLine(file: string, line: number, label: string, running?: Listing): Placed | undefined {
    const covers = ({ text, line: first }: Placed) =>
      first <= line && line < first + text.split("\n").length;
    const definers = [...this.#definers.get(file)?.values() ?? []].filter(covers);
    const method = definers.findLast(({ text }) =>
      text.split(/\bdef\s+(?:\w+\.)?/).slice(1)
        .some((rest) => rest.startsWith(label) && !/^\w/.test(rest.slice(label.length)))
    );
    const start = running?.locate(0);
    const own = start?.file === file &&
      { text: running!.text, locate: (at: number) => running!.locate(at), line: start.line };
    return method ?? (own && covers(own) ? own : definers.at(-1));
  }

  #noteIfNeedsAllPlaces(text: string): void {
    this.#placesAll ||= NEEDS_ALL_PLACES.test(text);
  }
}

/** Returns the path that Ruby knows a shared macro by. */
export function macroPath(id: number | string): string {
  return `(macro ${id})`;
}
