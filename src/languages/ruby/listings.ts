/** The code that Ruby has been given, so that a line in a backtrace leads back to its place. */
import { BoundedMap } from "../../base/bounded_map.ts";
import { copyOf, type SourceText } from "../../base/source_text.ts";
import type { Code } from "../language.ts";
import type { Listing } from "./failures.ts";

const CACHE_SIZE = 2048;

/** Code that is likely to leave behind something that is called much later. */
const DEFINES = /\b(?:def|define_\w+|lambda|proc|new|command|postprocess)\b|->/;

export class Listings {
  readonly #ids = new BoundedMap<string, number>(CACHE_SIZE);
  readonly #recent = new BoundedMap<string, Listing>(CACHE_SIZE);
  readonly #lasting = new Map<string, Listing>();
  #count = 0;

  /** The number of a macro. Equal texts have the same one, and so are compiled once. */
  number(code: Code): number {
    const known = this.#ids.get(code.text);
    if (known !== undefined) return known;
    const text = copyOf(code.text);
    const id = ++this.#count;
    this.#ids.set(text, id);
    const store = DEFINES.test(text) ? this.#lasting : this.#recent;
    store.set(macroPath(id), { text, locate: code.detached() });
    return id;
  }

  /** Notes a file, and returns the path that Ruby is to know it by. */
  add(file: SourceText): string {
    // Each `-l` has the same name.
    const taken = file.file.startsWith("<") && this.#lasting.has(file.file);
    const path = taken ? `${file.file} ${++this.#count}` : file.file;
    this.#lasting.set(path, file);
    return path;
  }

  find(path: string): Listing | undefined {
    return this.#lasting.get(path) ?? this.#recent.get(path);
  }
}

/** What backtraces and `__FILE__` call a macro. */
export function macroPath(id: number): string {
  return `(macro ${id})`;
}
