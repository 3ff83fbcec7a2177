/** Links and runs one ES module that Mucgly has compiled. */
import { type Task, wait } from "../../../base/task.ts";
import { NAMESPACE } from "../parser/linkage.ts";
import type { CompiledModule } from "./compile.ts";
import {
  type Binding,
  Copy,
  Module,
  type Namespace,
  type Origin,
  requireNames,
  type Seen,
} from "./module.ts";

type Steps = Generator<void, unknown> | AsyncGenerator<void, unknown>;

/** A file with `import` and `export`. All that it imports is found and checked before any of it runs. */
export class EsModule extends Module {
  /** The module that each `import` leads to. The loader fills this list. */
  readonly dependencies: Module[] = [];
  /** The local name of each export. */
  readonly #exports: Map<string, string>;
  readonly #imports = new Map<string, { request: number; outer: string }>();
  #bindings: Map<string, Binding> | undefined = undefined;
  #steps: Steps | undefined = undefined;
  #namespace: Namespace | undefined = undefined;

  /** `bind` gives the module's function, and `text` is the source that `compiled` was made from. */
  constructor(
    readonly path: string,
    readonly text: string,
    readonly compiled: CompiledModule,
    readonly bind: () => (link: object) => unknown,
  ) {
    super();
    const { requests, exports } = compiled.linkage;
    this.#exports = new Map(exports.map(({ outer, local }) => [outer, local]));
    for (const [request, { bindings }] of requests.entries()) {
      for (const { local, outer } of bindings) this.#imports.set(local, { request, outer });
    }
  }

  get namespace(): Namespace {
    if (this.#namespace) return this.#namespace;
    // Object.create(null) would make a hash table, which V8 reads far more slowly.
    const namespace = this.#namespace = Object.setPrototypeOf({}, null);
    for (const name of this.names().sort()) {
      const origin = this.origin(name);
      if (!origin) continue;
      const { get } = origin.module.binding(origin.local);
      Object.defineProperty(namespace, name, { get, enumerable: true });
    }
    return Object.defineProperty(namespace, Symbol.toStringTag, { value: "Module" });
  }

  names(seen: Set<Module> = new Set()): string[] {
    if (seen.has(this)) return [];
    seen.add(this);
    const passed = this.#starred().flatMap((module) => module.names(seen));
    return [...new Set([...this.#exports.keys(), ...passed.filter((name) => name !== "default")])];
  }

  origin(name: string, seen: Seen = new Map()): Origin | undefined {
    const asked = seen.get(this) ?? new Set();
    if (asked.has(name)) return;
    seen.set(this, asked.add(name));
    const local = this.#exports.get(name);
    if (local !== undefined) return this.#originOfLocal(local, seen);
    if (name === "default") return;
    for (const module of this.#starred()) {
      const origin = module.origin(name, seen);
      if (origin) return origin;
    }
  }

  override hasType(name: string, seen: Set<Module> = new Set()): boolean {
    if (seen.has(this)) return false;
    seen.add(this);
    if (exportedNames(this.text).includes(name)) return true;
    if (name === "default") return false;
    return /\bexport\s+type\s*\*/.test(this.text) ||
      this.#starred().some((module) => module.hasType(name, seen));
  }

  binding(local: string): Binding {
    if (local === NAMESPACE) return new Copy(this.namespace);
    if (!this.#bindings) this.#start(true);
    return this.#bindings!.get(local)!;
  }

  checkImports(): void {
    const { linkage, imported, blame } = this.compiled;
    for (const [index, request] of linkage.requests.entries()) {
      try {
        requireNames(request, this.dependencies[index]!, imported);
      } catch (error) {
        throw blame(error, request.offset);
      }
    }
  }

  protected *run(): Task {
    const { linkage, imported, blame } = this.compiled;
    for (const [index, request] of linkage.requests.entries()) {
      const module = this.dependencies[index]!;
      try {
        yield* module.evaluate(this);
        requireNames(request, module, imported);
      } catch (error) {
        throw blame(error, request.offset);
      }
    }
    yield* wait(this.#steps ? this.#steps.next() : this.#start(false));
  }

  /**
   * Calls the module's function. With `pauses`, the function stops once it has made the module's
   * functions and bindings, which a cycle of imports may use before the module runs.
   */
  #start(pauses: boolean): unknown {
    const { offered, imported } = this.compiled;
    const exchange = (own: Binding[]) => {
      this.#bindings = new Map(offered.map((local, index) => [local, own[index]!]));
      return imported.map((local) => {
        const origin = this.#originOfLocal(local);
        return origin?.module.binding(origin.local);
      });
    };
    this.#steps = this.bind()({ exchange, pauses, refuse, nameDefault }) as Steps;
    return this.#steps.next();
  }

  #originOfLocal(local: string, seen?: Seen): Origin | undefined {
    const imported = this.#imports.get(local);
    if (!imported) return { module: this, local };
    const module = this.dependencies[imported.request]!;
    return imported.outer === NAMESPACE
      ? { module, local: NAMESPACE }
      : module.origin(imported.outer, seen);
  }

  #starred(): Module[] {
    return this.dependencies.filter((_, i) => this.compiled.linkage.requests[i]!.exportsAll);
  }
}

function refuse(): never {
  throw new TypeError("Cannot assign to an imported name");
}

function nameDefault(fn: object): void {
  Object.defineProperty(fn, "name", { value: "default" });
}

/** Compiling leaves nothing of types, so the names that a file exports are taken from its text. */
function exportedNames(text: string): string[] {
  const declared =
    /\bexport\s+(?:declare\s+(?:abstract\s+)?\w+|interface|type|namespace)\s+([\p{ID_Continue}$]+)/gu;
  const lists = text.matchAll(/\bexport\s*(?:type\s*)?\{([^}]*)\}/g);
  return [
    ...[...text.matchAll(declared)].map(([, name]) => name!),
    ...[...lists].flatMap(([, list]) => list!.match(/[^\s,]+(?=\s*(?:,|$))/g) ?? []),
    .../\bexport\s+default\b/.test(text) ? ["default"] : [],
  ];
}
