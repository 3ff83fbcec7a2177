/** Works out which class or module a C expression refers to. */
import type { CFile } from "./c_file.ts";

/**
 * Ruby's own variables are `rb_c`, `rb_m` or `rb_e` followed by the class's name, except for these.
 */
const CORE_NAMES = new Map([
  ["ArgError", "ArgumentError"],
  ["EncCompatError", "Encoding::CompatibilityError"],
  ["FConst", "File::Constants"],
  ["Match", "MatchData"],
  ["MathDomainError", "Math::DomainError"],
  ["NoMemError", "NoMemoryError"],
  ["NotImpError", "NotImplementedError"],
  ["Signal", "SignalException"],
  ["Stat", "File::Stat"],
  ["SysStackError", "SystemStackError"],
  ["WaitReadable", "IO::WaitReadable"],
  ["WaitWritable", "IO::WaitWritable"],
  ["ZeroDivError", "ZeroDivisionError"],
]);

/**
 * Matches the functions that make a class or a module. Those that end in `_under` take the
 * enclosing class or module as their first argument.
 */
export const DEFINES_CLASS =
  /^(?:rb_define_(?:class|module)|rb_struct_define_without_accessor|boot_defclass)(?:_under)?$|^rb_struct_define_under$/;

/** The text of a string, or of the string in `rb_intern("…")`. */
export function stringOf(code: string | undefined): string | undefined {
  return /^(?:\w+\s*\(\s*)?"((?:[^"\\]|\\.)+)"\s*\)?$/.exec(code ?? "")?.[1]?.replace(
    /\\(.)/g,
    "$1",
  );
}

/** Follows C variables to the names of classes. The name of a singleton class ends in a dot. */
export class CVariables {
  /** The first file that assigns each variable. */
  readonly #homes = new Map<string, CFile>();
  readonly #known = new Map<object, string | undefined>();

  constructor(files: readonly CFile[]) {
    for (const file of files.toReversed()) {
      for (const [name, values] of file.assignments) {
        if (values.some(({ code }) => code.includes("("))) this.#homes.set(name, file);
      }
    }
  }

  /** The full name of the class or module that `code` gives at `offset`. */
  nameOf(code: string, file: CFile, offset: number): string | undefined {
    const [, word = "", inner] = /^(?:\(VALUE\)\s*)?(\w+)\s*(?:\(([^]*)\))?$/.exec(code) ?? [];
    if (inner === undefined) return this.#variable(word, file, offset);
    const [first = "", second] = splitArguments(inner);
    if (word === "rb_singleton_class" || word === "CLASS_OF") {
      return this.nameOf(first, file, offset)?.replace(/\.?$/, ".");
    }
    if (word === "rb_path2class") return /^\w+(?:::\w+)*$/.exec(stringOf(first) ?? "")?.[0];
    if (!DEFINES_CLASS.test(word) && !word.startsWith("rb_const_get")) return;
    const isInner = word.endsWith("_under") || word.startsWith("rb_const_get");
    const name = /^\w+$/.exec(stringOf(isInner ? second : first) ?? "")?.[0];
    const outer = isInner ? this.nameOf(first, file, offset) : "Object";
    return name && outer && (outer === "Object" ? name : `${outer.replace(/\.$/, "")}::${name}`);
  }

  /**
   * Resolves a variable by its last assignment before `offset`, or else by its first. If this file
   * never assigns it, another file's assignment is used.
   */
  #variable(name: string, file: CFile, offset: number): string | undefined {
    const home = file.assignments.has(name) ? file : this.#homes.get(name);
    const values = home?.assignments.get(name) ?? [];
    let [low, high] = [0, home === file ? values.length : 0];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (values[middle]!.offset < offset) low = middle;
      else high = middle;
    }
    const value = values[low];
    if (value && !this.#known.has(value)) {
      // This entry ends the recursion if a variable is assigned from itself.
      this.#known.set(value, undefined);
      this.#known.set(value, this.nameOf(value.code, home!, value.offset));
    }
    const core = /^rb_[cme]([A-Z]\w*)$/.exec(name)?.[1];
    return (value && this.#known.get(value)) ?? (core && (CORE_NAMES.get(core) ?? core));
  }
}

function splitArguments(code: string): string[] {
  const pieces = [""];
  let depth = 0;
  for (const character of code) {
    depth += character === "(" ? 1 : character === ")" ? -1 : 0;
    if (character === "," && depth === 0) pieces.push("");
    else pieces[pieces.length - 1] += character;
  }
  return pieces.map((piece) => piece.trim());
}
