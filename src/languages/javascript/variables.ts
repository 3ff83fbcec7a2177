/**
 * Where variables live. Each is a cell, and compiled code reaches it through the cell's accessors:
 * `x` becomes `cell.value`, `@x` becomes `cell.variable`, `const x = 1` becomes `cell.const = 1`.
 * So a name can be declared again, and a closure sees its latest value.
 */
import { presentAsTyped } from "./generated_names.ts";

const UNSET = Symbol("unset");

/** Deno's globals with everyday names. A template that uses one has forgotten to set it. */
const HIDDEN: ReadonlySet<string> = new Set(["name", "close", "closed", "location"]);

export class Cell {
  #stored: unknown;
  #constant = false;
  /** Reads the value of an imported name. */
  #link: (() => unknown) | undefined = undefined;

  /** An unset cell shows what `builtins`, or else the host, has under its name. */
  constructor(readonly name: string, readonly builtins: object, value: unknown) {
    this.#stored = value;
  }

  get declared(): boolean {
    return this.#stored !== UNSET || this.#link !== undefined;
  }

  get value(): unknown {
    const value = this.#stored;
    if (value !== UNSET) return value;
    const found = this.#elsewhere();
    if (found === UNSET) throw new ReferenceError(`${this.name} is not defined`);
    return found;
  }

  set value(value: unknown) {
    if (!this.declared) {
      throw new ReferenceError(`Cannot assign to ${this.name}: it is not declared`);
    }
    this.variable = value;
  }

  /** {@link value} for a call, which must not get the cell as its `this`. */
  get(): unknown {
    return this.value;
  }

  /** {@link value} for `typeof`, which does not throw. */
  get peek(): unknown {
    const found = this.#stored !== UNSET ? this.#stored : this.#elsewhere();
    return found === UNSET ? undefined : found;
  }

  get variable(): unknown {
    const value = this.#stored;
    return value !== UNSET ? value : this.#link?.();
  }

  set variable(value: unknown) {
    if (this.#constant) throw new TypeError(`Cannot assign to ${this.name}: it is a constant`);
    this.let = value;
  }

  set let(value: unknown) {
    if (typeof value === "function") presentAsTyped(value, this.name);
    this.#stored = value;
    this.#constant = false;
  }

  set const(value: unknown) {
    this.let = value;
    this.#constant = true;
  }

  /** What `var` does before its macro runs. */
  hoist(): void {
    this.let = this.variable;
  }

  /** Makes the cell follow another's value, until it is given one of its own. */
  link(read: () => unknown): void {
    this.remove();
    this.#link = read;
  }

  remove(): boolean {
    [this.#stored, this.#constant, this.#link] = [UNSET, false, undefined];
    return true;
  }

  #elsewhere(): unknown {
    const { name, builtins } = this;
    if (this.#link) return this.#link();
    if (name in builtins) return Reflect.get(builtins, name);
    return name in globalThis && !HIDDEN.has(name) ? Reflect.get(globalThis, name) : UNSET;
  }
}

/** The local names of a block, an arrow function or a module. */
export class Frame {
  readonly #cells: Cell[] = [];

  /** A name is given as its global cell. Without `values`, the locals start unset. */
  constructor(readonly parent: Frame | undefined, readonly names: Cell[], values?: unknown[]) {
    for (let i = 0; i < names.length; i++) {
      const { name, builtins } = names[i]!;
      this.#cells[i] = new Cell(name, builtins, values ? values[i] : UNSET);
    }
  }

  /** The cell that a name means here: the innermost local one, or else `global` itself. */
  resolve(global: Cell): Cell {
    const { names, parent } = this;
    for (let i = 0; i < names.length; i++) if (names[i] === global) return this.#cells[i]!;
    return parent ? parent.resolve(global) : global;
  }
}

/** The variables of one environment. */
export class Variables {
  readonly root: Frame = new Frame(undefined, []);
  /** What is visible without being a variable, such as `Mucgly`. */
  readonly builtins: Record<string, unknown> = Object.create(null);
  readonly #cells = new Map<string, Cell>();

  constructor() {
    // Code that writes to `globalThis` reaches this environment, and not the host.
    const cellOf = (key: string | symbol) => this.cell(String(key));
    const view = new Proxy({}, {
      get: (_, key) => cellOf(key).peek,
      set: (_, key, value) => Reflect.set(cellOf(key), "variable", value),
      defineProperty: (_, key, { value }) => Reflect.set(cellOf(key), "variable", value),
      has: (_, key) => cellOf(key).declared || cellOf(key).peek !== undefined,
      deleteProperty: (_, key) => cellOf(key).remove(),
      ownKeys: () => this.names(),
      getOwnPropertyDescriptor: (_, key) =>
        cellOf(key).declared
          ? { value: cellOf(key).value, writable: true, enumerable: true, configurable: true }
          : undefined,
    });
    Object.assign(this.builtins, { globalThis: view, self: view, global: view });
  }

  cell(name: string): Cell {
    let cell = this.#cells.get(name);
    if (!cell) this.#cells.set(name, cell = new Cell(name, this.builtins, UNSET));
    return cell;
  }

  names(): string[] {
    return [...this.#cells.values()].filter((cell) => cell.declared).map((cell) => cell.name);
  }
}
