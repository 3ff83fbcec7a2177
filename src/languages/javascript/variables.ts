/**
 * Holds the variables. Each is a cell, and compiled code reaches it through the cell's accessors:
 * `x` becomes `cell.value`, `@x` becomes `cell.variable`, and `const x = 1` becomes
 * `cell.const = 1`. So a name can be declared again, a closure sees its latest value, and an
 * included file can see the names of the blocks round the include.
 */
import { presentAsTyped } from "./generated_names.ts";
import type { ValueChecks } from "./value_checks.ts";

/**
 * Marks a cell without a value. Cells compare with this private name, because V8 does not fold an
 * exported constant.
 */
const NONE = Symbol("unset");
export const UNSET: unknown = NONE;

/**
 * Deno's globals with everyday names. They are hidden, because a template that reads one most
 * likely means a variable that it has forgotten to set.
 */
const HIDDEN: ReadonlySet<string> = new Set(["name", "close", "closed", "location"]);

/** Globals that nobody replaces, and that therefore need be looked up only once. */
const STANDARD =
  /^(?:Mucgly|Math|JSON|Number|BigInt|Boolean|String|Symbol|Object|RegExp|Map|Set|\w*Array|ArrayBuffer|DataView|parseInt|parseFloat|isNaN|isFinite)$/;

/** Further globals that give code no way to change a file. */
const HARMLESS =
  /^(?:Date|Intl|Promise|console|URL|Text\w\wcoder|\w*Error|\w\wcodeURI\w*|structuredClone)$/;

/** Whether code sees the host's global of this name. */
export function isHostGlobal(name: string): boolean {
  return name in globalThis && !HIDDEN.has(name);
}

/** Whether the global of this name gives code no way to change a file. */
export function isHarmless(name: string): boolean {
  return STANDARD.test(name) || HARMLESS.test(name);
}

/** What cells need from the rest of the language, such as the names that are not variables. */
export interface Outside {
  readonly checks: ValueChecks;
  /** The value of a name that is no variable, such as `Mucgly`; otherwise {@link UNSET}. */
  builtin(name: string): unknown;
  /**
   * Gives an `eval` that sees the names of `scope`. The host's own would read and write the host's
   * globals.
   */
  evalIn(scope: Frame): (text: unknown) => unknown;
  reachesOutside(): void;
  /**
   * Is told of each call of `callee` that is a statement by itself, and whose result is thus lost.
   */
  discarded(callee: unknown, result: unknown): void;
}

type Kind = "let" | "const";

/** All that a cell holds. */
export type Content = readonly [
  value: unknown,
  kind: Kind | undefined,
  link: (() => unknown) | undefined,
];

export class Cell {
  #stored: unknown;
  /** How the variable was declared, or `undefined` until it is. */
  #kind: Kind | undefined;
  /** Reads the value of an imported name. */
  #link: (() => unknown) | undefined = undefined;

  /**
   * Until the cell is declared, reading it gives the value of `outer`. Without `outer`, it gives
   * the builtin or the host's global of that name.
   */
  constructor(readonly name: Name, value: unknown, readonly outer?: Cell) {
    this.#stored = value;
    this.#kind = value === NONE ? undefined : "let";
  }

  get declared(): boolean {
    return this.#kind !== undefined;
  }

  get value(): unknown {
    const value = this.#stored;
    if (value !== NONE) return value;
    const found = this.#elsewhere();
    if (found === NONE) throw new ReferenceError(`${this.name.text} is not defined`);
    return found;
  }

  set value(value: unknown) {
    if (this.#kind !== undefined) this.variable = value;
    else if (this.outer) this.outer.value = value;
    else throw new ReferenceError(`Cannot assign to ${this.name.text}: it is not declared`);
  }

  /** Reads {@link value} for a call. `cell.value()` would pass the cell as `this`. */
  get(): unknown {
    return this.value;
  }

  /** Reads {@link variable} for a call, as {@link get} does. */
  getVariable(): unknown {
    return this.variable;
  }

  /** Reads {@link value} for `typeof`, and so gives `undefined` where that would throw. */
  get peek(): unknown {
    const found = this.#stored !== NONE ? this.#stored : this.#elsewhere();
    return found === NONE ? undefined : found;
  }

  get variable(): unknown {
    if (this.#kind === undefined) return undefined;
    const value = this.#stored;
    return value !== NONE ? value : this.#link!();
  }

  set variable(value: unknown) {
    if (this.#kind === "const") {
      throw new TypeError(`Cannot assign to ${this.name.text}: it is a constant`);
    }
    this.let = value;
  }

  set let(value: unknown) {
    if (typeof value === "function") presentAsTyped(value, this.name.text);
    this.#stored = value;
    this.#kind = "let";
  }

  set const(value: unknown) {
    this.let = value;
    this.#kind = "const";
  }

  get content(): Content {
    return [this.#stored, this.#kind, this.#link];
  }

  set content(content: Content) {
    [this.#stored, this.#kind, this.#link] = content;
  }

  /** Declares the variable and keeps any value that it has, as `var` does before its macro runs. */
  hoist(): void {
    this.let = this.variable;
  }

  /** Makes the cell follow another's value, until it is given one of its own. */
  link(read: () => unknown): void {
    this.content = [NONE, "let", read];
  }

  remove(): boolean {
    this.content = [NONE, undefined, undefined];
    return true;
  }

  /**
   * Reports that the result of calling this cell's function is not used, and returns that result.
   */
  discard(result: unknown): unknown {
    if (result !== undefined) this.name.outside.discarded(this.peek, result);
    return result;
  }

  #elsewhere(): unknown {
    if (this.#link) return this.#link();
    if (this.outer) {
      return this.outer.#stored !== NONE ? this.outer.#stored : this.outer.#elsewhere();
    }
    const { text, outside } = this.name;
    let found = outside.builtin(text);
    if (found === NONE && isHostGlobal(text)) {
      if (!isHarmless(text)) outside.reachesOutside();
      found = Reflect.get(globalThis, text);
    }
    if (STANDARD.test(text)) this.#stored = found;
    return found;
  }
}

/** A name within one environment, and the variable of that name. */
export class Name {
  readonly cell: Cell = new Cell(this, UNSET);

  constructor(readonly text: string, readonly outside: Outside) {}
}

/** A call of a defined block, which claims each variable that it is about to declare. */
export interface Declarer {
  claim(cell: Cell): void;
  /** Claims the same variables again, after a wait in which other calls may have run. */
  resume(): void;
}

/** The local names of a block, an arrow function or a module. */
export class Frame {
  /** The call of a defined block that this frame belongs to. */
  call: Declarer | undefined;
  /**
   * Is called the first time that {@link resolve} misses a name in this open frame. The frame's
   * compiled body has used the outer cells until then, and now switches to cells of this frame. See
   * `framed` in `compiled/frames.ts`.
   */
  onFirstLook: (() => void) | undefined = undefined;

  /** Whatever is declared within an `open` frame belongs to that frame. */
  constructor(
    readonly parent: Frame | undefined,
    readonly cells: Cell[],
    readonly open: boolean = false,
  ) {
    this.call = parent?.call;
  }

  /** Makes a frame within this one, in which `names` have `values`. */
  with(names: readonly Name[], values: readonly unknown[], open?: boolean): Frame {
    return new Frame(this, names.map((name, i) => new Cell(name, values[i])), open);
  }

  /** The cell that a name means here: the innermost local one, or else the variable. */
  resolve(name: Name): Cell {
    const { cells, parent } = this;
    if (parent === undefined) return name.cell;
    for (let i = 0; i < cells.length; i++) if (cells[i]!.name === name) return cells[i]!;
    if (!this.open) return parent.resolve(name);
    const { onFirstLook } = this;
    if (onFirstLook) {
      this.onFirstLook = undefined;
      onFirstLook();
      return this.resolve(name);
    }
    // The name may yet be declared here, and a closure made before then must see that.
    const cell = new Cell(name, UNSET, parent.resolve(name));
    cells.push(cell);
    return cell;
  }

  /** Call this with a cell of this scope before the cell is declared. */
  declare(cell: Cell): Cell {
    if (cell === cell.name.cell) this.call?.claim(cell);
    return cell;
  }
}

const ROOT = new Frame(undefined, []);

/** The variables of one environment. */
export class Variables {
  readonly root: Frame = ROOT;
  readonly #names = new Map<string, Name>();
  #view: object | undefined = undefined;

  constructor(readonly outside: Outside) {}

  name(text: string): Name {
    let name = this.#names.get(text);
    if (!name) this.#names.set(text, name = new Name(text, this.outside));
    return name;
  }

  cell(text: string): Cell {
    return this.name(text).cell;
  }

  names(): string[] {
    return [...this.#names.values()].filter(({ cell }) => cell.declared).map(({ text }) => text);
  }

  /** What code knows as `globalThis`. Writing to it reaches this environment, and not the host. */
  get view(): object {
    const cellOf = (key: string | symbol) => this.cell(String(key));
    return this.#view ??= new Proxy({}, {
      get: (_, key) => cellOf(key).peek,
      set: (_, key, value) => Reflect.set(cellOf(key), "variable", value),
      defineProperty: (_, key, { value, get }) =>
        get ? (cellOf(key).link(get), true) : Reflect.set(cellOf(key), "variable", value),
      has: (_, key) => cellOf(key).declared || cellOf(key).peek !== undefined,
      deleteProperty: (_, key) => cellOf(key).remove(),
      ownKeys: () => this.names(),
      getOwnPropertyDescriptor: (_, key) =>
        cellOf(key).declared
          ? { value: cellOf(key).value, writable: true, enumerable: true, configurable: true }
          : undefined,
    });
  }
}
