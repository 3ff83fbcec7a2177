/** The code that Ruby has been given, so that a line in a backtrace leads back to its place. */
import { BoundedMap } from "../../base/bounded_map.ts";
import { copyOf, type SourceText } from "../../base/source_text.ts";
import type { Code, Use } from "../language.ts";
import { traitsOf } from "./traits.ts";

export type Listing = Pick<Code, "text" | "locate">;

/** The arguments of `Program.new` in the prelude. */
export type Description = [
  text: string,
  use: Use,
  flags: number,
  words: string,
  path: string,
  file?: string,
  line?: number,
];

/** Code that Ruby knows by the template's own name and lines. */
interface Placed extends Listing {
  readonly line: number;
}

/** The start of the generated code that unpacks a loop's item into its variables. */
export const BINDER = "::Proc.new { |";

const CACHE_SIZE = 2048;

/** Code that is likely to leave behind something that is called much later. */
const DEFINES = /\b(?:def|define_\w+|lambda|proc|new|command|postprocess)\b|->/;

/** Code that asks where it stands, loads code that may ask, or makes a method that may be asked about. */
const ASKS_OWN_PLACE = /__(?:FILE|LINE|dir)__|\b(?:require|source|def\b)/;

/** Code that asks where other code stands, or leads Ruby to files that are not seen here. */
const ASKS_PLACES = /\b(?:caller|backtrace|source_location|full_message|TracePoint|LOAD_PATH)|\$:/;

const numbers = () => new BoundedMap<string, number>(CACHE_SIZE);

export class Listings {
  readonly #shared = { effect: numbers(), value: numbers(), test: numbers() };
  readonly #placed = numbers();
  readonly #recent = new BoundedMap<number, { description: Description; listing: Listing }>(
    CACHE_SIZE,
  );
  readonly #lasting = new Map<string, Listing>();
  /** The macros that may define a method or a lambda, by file and then by line and column. */
  readonly #definers = new Map<string, Map<string, Placed>>();
  #count = 0;
  #placesAll = false;

  /**
   * The number of a macro. Equal texts have the same one, and so are compiled once, unless code
   * could tell that they stand in different places.
   */
  number(code: Code, use: Use): number {
    const shared = this.#placesAll ? undefined : this.#shared[use].get(code.text);
    if (shared !== undefined && this.#recent.get(shared)) return shared;
    this.#noteIfAsksPlaces(code.text);
    const place = this.#placesAll || ASKS_OWN_PLACE.test(code.text) ? code.locate(0) : undefined;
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
    if (!place && DEFINES.test(code.text)) this.#lasting.set(path, listing);
    return id;
  }

  description(id: number): Description | undefined {
    return this.#recent.get(id)?.description;
  }

  /** Describes code that is to have the template's own name and lines. */
  place(code: Code, use: Use, path: string): Description {
    this.#noteIfAsksPlaces(code.text);
    const { file, line, column } = code.locate(0);
    const text = copyOf(code.text);
    const definers = this.#definers.get(file) ?? new Map();
    this.#definers.set(file, definers);
    if (DEFINES.test(text) && !text.startsWith(BINDER)) {
      definers.set(`${line}:${column}`, { text, locate: code.detached(), line });
    }
    return [text, use, ...traitsOf(text), path, file, line];
  }

  /** Notes a file, and returns the path that Ruby is to know it by. */
  add(file: SourceText): string {
    this.#noteIfAsksPlaces(file.text);
    // Each `-l` has the same name.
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

  /** The macro on a line of a template, for a frame of the method `label`, and its first line. */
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

  #noteIfAsksPlaces(text: string): void {
    this.#placesAll ||= ASKS_PLACES.test(text);
  }
}

/** What Ruby calls a macro that has no place. */
export function macroPath(id: number | string): string {
  return `(macro ${id})`;
}
