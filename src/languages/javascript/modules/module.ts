/** Defines what all kinds of modules share: how their exports are found, and when they run. */
import { Fault } from "../../../base/fault.ts";
import { nearest } from "../../../base/nearest.ts";
import type { Location } from "../../../base/source_text.ts";
import { drive, type Eventual, type Task, wait } from "../../../base/task.ts";
import type { Scripts } from "../compiled/scripts.ts";
import { NAMESPACE, type Request } from "../parser/linkage.ts";

export type Namespace = Record<string, unknown>;

/**
 * Rewritten code reads an imported name through one of these. `get` is for calls, and needs no
 * `this`.
 */
export interface Binding {
  readonly value: unknown;
  readonly get: () => unknown;
}

/** Where an export is declared. */
export interface Origin {
  readonly module: Module;
  readonly local: string;
}

/** The exports that are being looked up in each module, so that a cycle of `export *` ends. */
export type Seen = Map<Module, Set<string>>;

export abstract class Module {
  #state: "new" | "running" | "done" = "new";
  #ready: Eventual<void> = undefined;
  readonly #waitsFor = new Set<Module>();
  #failure: { error: unknown } | undefined = undefined;

  /** The module's exports. They may be read only once the module has begun to run. */
  abstract get namespace(): Namespace;
  abstract names(seen?: Set<Module>): string[];
  abstract origin(name: string, seen?: Seen): Origin | undefined;
  abstract binding(local: string): Binding;
  protected abstract run(): Task;

  /** Whether `name`, which has no {@link origin}, is that of a type which this module offers. */
  hasType(_name: string, _seen?: Set<Module>): boolean {
    return false;
  }

  get done(): boolean {
    return this.#state === "done";
  }

  get failed(): boolean {
    return this.#failure !== undefined;
  }

  /** Runs the module once. In a cycle, the importer goes on with what has been exported so far. */
  *evaluate(importer?: Module): Task {
    if (this.done || importer && this.#leadsTo(importer)) return;
    if (importer) importer.#waitsFor.add(this);
    try {
      if (this.#failure) throw this.#failure.error;
      if (this.#state === "new") {
        this.#state = "running";
        this.#ready = drive(this.#run());
      }
      yield* wait(this.#ready);
    } finally {
      if (importer) importer.#waitsFor.delete(this);
    }
  }

  *#run(): Task {
    try {
      yield* this.run();
      this.#state = "done";
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }

  #leadsTo(module: Module): boolean {
    return this === module || [...this.#waitsFor].some((next) => next.#leadsTo(module));
  }
}

/**
 * A module that Mucgly does not link: JSON, CommonJS, or whatever Deno loads. Its names are known
 * only once it has run.
 */
export class OpaqueModule extends Module {
  namespace: Namespace = {};
  readonly #copies = new Map<string, Copy>();

  /** With `isLive`, the namespace's values may change. */
  constructor(readonly load: () => Eventual<Namespace>, readonly isLive: boolean = false) {
    super();
  }

  names(): string[] {
    return Object.keys(this.namespace);
  }

  origin(name: string): Origin | undefined {
    if (!this.done || Object.hasOwn(this.namespace, name)) return { module: this, local: name };
  }

  binding(local: string): Binding {
    if (this.isLive) return new Follower(() => this.#read(local));
    let copy = this.#copies.get(local);
    if (!copy) this.#copies.set(local, copy = new Copy(this.#read(local)));
    return copy;
  }

  protected *run(): Task {
    this.namespace = yield* wait(this.load());
    for (const [local, copy] of this.#copies) copy.value = this.#read(local);
  }

  #read(local: string): unknown {
    return local === NAMESPACE ? this.namespace : this.namespace[local];
  }
}

export class Copy implements Binding {
  readonly get = () => this.value;

  constructor(public value: unknown) {}
}

class Follower implements Binding {
  constructor(readonly get: () => unknown) {}

  get value(): unknown {
    return this.get();
  }
}

/**
 * Throws unless `module` exports every name that `request` imports, as far as its names are known
 * yet. An exported type counts too, except for the names in `values`, which the code uses as
 * values.
 */
export function requireNames(request: Request, module: Module, values: readonly string[]): void {
  for (const { local, outer, mayBeType } of request.bindings) {
    if (outer === NAMESPACE || mayBeType || module.origin(outer)) continue;
    if (!values.includes(local) && module.hasType(outer)) continue;
    const likely = nearest(outer, module.names());
    const message = `"${request.specifier}" has no export named ${outer}`;
    throw new Fault(message, {
      hint: likely && `did you mean ${likely}?`,
      cause: new SyntaxError(message),
    });
  }
}

/**
 * Gives a failure the position of its `import`, unless the failure or its stack has a position
 * already.
 */
export function located(error: unknown, scripts: Scripts, locate: () => Location): unknown {
  if (!(error instanceof Fault) || error.location || scripts.trace(error, undefined)) return error;
  return new Fault(error.message, { hint: error.hint, cause: error.cause, location: locate() });
}
