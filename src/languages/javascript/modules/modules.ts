import { Fault, messageOf } from "../../../base/fault.ts";
import { builtin } from "../../../base/libraries.ts";
import type { SourceText } from "../../../base/source_text.ts";
import { drive, type Eventual, type Task, wait } from "../../../base/task.ts";
import { paths } from "../../../files/paths.ts";
import { derivedCode, type Host } from "../../language.ts";
import type { ModuleContext, Unit, UnitCompiler } from "../compiled/unit.ts";
import { NAMESPACE, type Request } from "./linkage.ts";
import type { Frame, Variables } from "../variables.ts";

type Namespace = Record<string, unknown>;

interface Module {
  readonly namespace: Namespace;
  /** Settles once the module has run. */
  ready?: Eventual<void>;
  /** The module that it is waiting to import. */
  waitsFor?: Module;
}

/**
 * Runs files of code and links their imports.
 *
 * Local modules are loaded here rather than by Deno. So they are read through the file system, as
 * permissions and depfiles need; they see their own environment's `Mucgly`; and they are fresh in
 * each environment. Packages and URLs are left to Deno.
 */
export class Modules {
  readonly #loaded = new Map<string, Module>();

  constructor(
    readonly host: Host,
    readonly compiler: UnitCompiler,
    readonly variables: Variables,
  ) {}

  /** Runs a script among the variables, or a module, whose exports become variables. */
  *source(file: SourceText): Task {
    const { variables } = this;
    const unit = this.#compile(file);
    if (!unit.linkage) return void (yield* wait(this.run(unit, variables.root, file.file)));
    const namespace = yield* this.#load(file.file, undefined, unit);
    for (const name of Object.keys(namespace)) {
      if (name !== "default") variables.cell(name).link(() => namespace[name]);
    }
  }

  /** Runs code that stands in `file`, after its imports. */
  run(unit: Unit, scope: Frame, file: string): unknown {
    return drive(this.#run(unit, scope, file, undefined));
  }

  *#run(unit: Unit, scope: Frame, file: string, module: Module | undefined): Task<unknown> {
    for (const request of unit.linkage?.requests ?? []) {
      try {
        yield* this.#link(request, unit, scope, file, module);
      } catch (error) {
        if (!(error instanceof Fault) || error.location) throw error;
        const { hint, cause } = error;
        throw new Fault(error.message, { hint, cause, location: unit.locate(request.offset) });
      }
    }
    return unit.bind(this.variables)(scope, unit.needsContext ? this.#context(file) : undefined);
  }

  *#link(request: Request, unit: Unit, scope: Frame, file: string, module?: Module): Task {
    const { specifier, attributes, bindings, exportsAll } = request;
    const isUsed = (name: string) =>
      unit.names.includes(name) || unit.linkage!.exports.some(({ local }) => local === name);
    const used = bindings.filter(({ local }) => isUsed(local));
    // TypeScript drops an import of nothing but types.
    if (unit.typed && bindings.length > 0 && used.length === 0) return;

    const namespace = yield* this.#import(specifier, attributes, file, module);
    for (const { local, outer } of bindings) {
      if (outer !== NAMESPACE && !(outer in namespace) && unit.names.includes(local)) {
        throw new Fault(`"${specifier}" has no export named ${outer}`);
      }
      scope.declare(scope.resolve(this.variables.name(local)))
        .link(() => outer === NAMESPACE ? namespace : namespace[outer]);
    }
    for (const name of exportsAll && module ? Object.keys(namespace) : []) {
      if (name !== "default" && !(name in module!.namespace)) {
        offer(module!.namespace, name, () => namespace[name]);
      }
    }
  }

  *#import(
    specifier: string,
    attributes: Record<string, string>,
    from: string,
    importer: Module | undefined,
  ): Task<Namespace> {
    const path = localPath(specifier, from);
    if (path === undefined || paths.extension(path) === ".cjs") {
      return yield* this.#importByDeno(path ? this.#url(path) : specifier, attributes);
    }
    if (attributes.type === "text") return { default: this.host.readCode(path).text };
    if (paths.extension(path) !== ".json") return yield* this.#load(path, importer);
    const { text } = this.host.readCode(path);
    try {
      return { default: JSON.parse(text) };
    } catch (cause) {
      throw new Fault(`Cannot import "${path}": ${messageOf(cause)}`, { cause });
    }
  }

  *#importByDeno(specifier: string, attributes: Record<string, string>): Task<Namespace> {
    this.host.reachesOutside();
    // These need no wait, so a module that imports them can be sourced within a macro.
    const own = specifier.startsWith("node:") && globalThis.process.getBuiltinModule(specifier);
    if (own) return { ...own, default: own };
    if (this.host.options.confined) {
      throw new Fault(`Cannot import "${specifier}": the sandbox loads only local modules`);
    }
    try {
      return yield* wait(import(specifier, { with: attributes }));
    } catch (cause) {
      throw new Fault(`Cannot import "${specifier}": ${messageOf(cause).split("\n")[0]}`, {
        cause,
      });
    }
  }

  *#load(path: string, importer: Module | undefined, compiled?: Unit): Task<Namespace> {
    const key = this.host.options.files.realPath(path);
    const known = this.#loaded.get(key);
    const module: Module = known ?? { namespace: Object.create(null) };
    // In a cycle, the importer goes on with what there is so far.
    for (let waiting = known; waiting; waiting = waiting.waitsFor) {
      if (waiting === importer) return module.namespace;
    }
    if (importer) importer.waitsFor = module;
    try {
      if (!known) {
        const unit = compiled ?? this.#compile(this.host.readCode(path));
        this.#loaded.set(key, module);
        module.ready = drive(this.#evaluate(module, unit, path));
      }
      yield* wait(module.ready);
      return module.namespace;
    } catch (error) {
      this.#loaded.delete(key);
      throw error;
    } finally {
      if (importer) importer.waitsFor = undefined;
    }
  }

  *#evaluate(module: Module, unit: Unit, path: string): Task {
    const { variables } = this;
    const { requests = [], exports = [] } = unit.linkage ?? {};
    const imported = requests.flatMap(({ bindings }) => bindings.map(({ local }) => local));
    const locals = [...unit.declared, ...imported].map((name) => variables.name(name));
    const scope = variables.root.with(locals);
    for (const { local, outer } of exports) {
      const cell = scope.resolve(variables.name(local));
      offer(module.namespace, outer, () => cell.variable);
    }
    const result = yield* this.#run(unit, scope, path, module);
    if (unit.awaits) yield* wait(result);
  }

  #compile(file: SourceText): Unit {
    return this.compiler.unit(derivedCode(file, file.text), false, { shared: false });
  }

  #context(file: string): ModuleContext {
    const [url, filename] = [this.#url(file), this.host.options.files.realPath(file)];
    return {
      import: async (specifier, options) =>
        await drive(this.#import(String(specifier), { ...options?.with }, file, undefined)),
      meta: {
        url,
        filename,
        dirname: paths.dirname(filename),
        main: false,
        resolve: (specifier: string) => new URL(specifier, url).href,
      },
    };
  }

  #url(path: string): string {
    return builtin("node:url").pathToFileURL(this.host.options.files.realPath(path)).href;
  }
}

function offer(namespace: Namespace, name: string, get: () => unknown): void {
  Object.defineProperty(namespace, name, { get, enumerable: true });
}

/** The file that `specifier` names, unless it is a package or a remote URL. */
function localPath(specifier: string, from: string): string | undefined {
  if (specifier.startsWith("file:")) return builtin("node:url").fileURLToPath(specifier);
  if (paths.root(specifier) !== "") return specifier;
  if (!/^\.\.?[\\/]/.test(specifier)) return;
  return paths.join(paths.dirname(from), paths.names(specifier).join("/"));
}
