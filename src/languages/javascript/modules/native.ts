/**
 * Has V8 itself read, link and run the ES modules of packages, which need no rewriting. That spares
 * the parser, which takes most of the time for a large package. The files are still found and read
 * by the loader, and so through the file system.
 *
 * V8 takes a file only if it can take all that the file imports. Any other file, such as one that
 * imports CommonJS, is left to the loader's own linker, which also reports all that cannot be found
 * or linked. So modules run in the same order either way.
 */
import type { Module as VmModule } from "node:vm";
import type { SourceText } from "../../../base/source_text.ts";
import { drive, type Task } from "../../../base/task.ts";
import { quietly } from "../../../files/os.ts";
import { paths } from "../../../files/paths.ts";
import type { ModuleContext } from "../compiled/unit.ts";
import { NAMESPACE } from "../parser/linkage.ts";
import { type Binding, Copy, Module, type Namespace, type Origin } from "./module.ts";

type Vm = typeof import("node:vm");

/** What Deno's declarations of `vm.SourceTextModule` lack. */
interface SourceTextModule extends VmModule {
  readonly moduleRequests: { specifier: string; attributes: Record<string, string> }[];
  linkRequests(modules: VmModule[]): void;
  instantiate(): void;
}

/** What an import in a package's file leads to. Modules with equal keys are the same. */
export interface Dependency {
  readonly key: string;
  /**
   * Returns the source if V8 may link the file, or the module if running it has no effect, as with
   * JSON. Anything else gives `undefined`.
   */
  open(): SourceText | Module | undefined;
}

/** What V8's linker needs of the loader. */
export interface ImportFinder {
  find(specifier: string, attributes: Record<string, string>, from: string): Dependency;
  context(file: string): ModuleContext;
}

/** A module in the graph of imports. One without a `record` is left to the loader's own linker. */
interface Node {
  record: VmModule | undefined;
  readonly file: string | undefined;
  readonly imports: Node[];
  readonly importers: Node[];
}

export class NativeLinker {
  readonly #nodes = new Map<string, Node>();

  /** Gives `undefined` in a Deno that lacks the necessary parts of `node:vm`. */
  static create(finder: ImportFinder): NativeLinker | undefined {
    const vm = globalThis.process.getBuiltinModule("node:vm") as Vm;
    if (vm.SourceTextModule && "linkRequests" in vm.SourceTextModule.prototype) {
      return new NativeLinker(vm, finder);
    }
  }

  private constructor(readonly vm: Vm, readonly finder: ImportFinder) {}

  /** The module of this key, if V8 has taken it as a part of some package. */
  known(key: string): Module | undefined {
    const { record, file } = this.#nodes.get(key) ?? {};
    if (!record || file === undefined) return;
    try {
      if (record.status === "unlinked") (record as SourceTextModule).instantiate();
    } catch {
      // Some import names an export that its module lacks. The loader's own linker reports that.
      return void this.#refuse(this.#nodes.get(key)!);
    }
    return new NativeModule(this.vm, record);
  }

  /** The module of `file`, if V8 can take it and all that it imports. */
  load(key: string, file: SourceText): Module | undefined {
    const fresh: Node[] = [];
    const nodeOf = ({ key, open }: Dependency): Node => {
      let node = this.#nodes.get(key);
      if (node) return node;
      this.#nodes.set(key, node = this.#node(quietly(open)));
      fresh.push(node);
      return node;
    };
    nodeOf({ key, open: () => file });
    /**
     * What each import leads to, by folder and specifier. The files of a package import the same
     * few modules again and again.
     */
    const resolved = new Map<string, Node>();
    // The list grows as it is walked.
    for (const node of fresh) {
      if (!node.record || node.file === undefined) continue;
      const [from, folder] = [node.file, paths.dirname(node.file)];
      for (const { specifier, attributes } of (node.record as SourceTextModule).moduleRequests) {
        const request = `${attributes.type}\0${folder}\0${specifier}`;
        let imported = resolved.get(request);
        if (!imported) {
          const found = quietly(() => this.finder.find(specifier, attributes, from));
          resolved.set(request, imported = found ? nodeOf(found) : this.#node(undefined));
        }
        node.imports.push(imported);
        imported.importers.push(node);
      }
    }
    for (const node of fresh) if (node.imports.some(({ record }) => !record)) this.#refuse(node);
    for (const { record, file, imports } of fresh) {
      if (!record || file === undefined) continue;
      (record as SourceTextModule).linkRequests(imports.map(({ record }) => record!));
    }
    return this.known(key);
  }

  #node(content: SourceText | Module | undefined): Node {
    const file = content instanceof Module ? undefined : content?.file;
    const record = content &&
      quietly(() => content instanceof Module ? this.#copy(content) : this.#compile(content));
    return { record, file, imports: [], importers: [] };
  }

  #compile({ file, text }: SourceText): VmModule {
    let context: ModuleContext | undefined;
    const contextOfFile = () => context ??= this.finder.context(file);
    return new this.vm.SourceTextModule(text, {
      identifier: file,
      initializeImportMeta: (meta) => void Object.assign(meta, contextOfFile().meta),
      importModuleDynamically: (specifier, _, attributes) =>
        contextOfFile().import(specifier, { with: attributes as ImportAttributes }) as Promise<
          VmModule
        >,
    });
  }

  #copy(module: Module): VmModule | undefined {
    drive(module.evaluate());
    if (!module.done) return;
    const { namespace } = module;
    const names = Object.keys(namespace);
    return new this.vm.SyntheticModule(names, function () {
      for (const name of names) this.setExport(name, namespace[name]);
    });
  }

  /** Leaves a module, and all that import it, to the loader's own linker. */
  #refuse(first: Node): void {
    const refused = new Set([first]);
    for (const node of refused) {
      node.record = undefined;
      for (const importer of node.importers) if (importer.record) refused.add(importer);
    }
  }
}

/** A module that V8 has linked, as the loader's own modules see it. */
class NativeModule extends Module {
  readonly #names: string[];

  constructor(readonly vm: Vm, readonly record: VmModule) {
    super();
    // `Object.keys` would read the values, and they are not there before the module has run.
    this.#names = Reflect.ownKeys(record.namespace).filter((name) => typeof name === "string");
  }

  get namespace(): Namespace {
    return this.record.namespace as Namespace;
  }

  names(): string[] {
    return this.#names;
  }

  origin(name: string): Origin | undefined {
    if (this.#names.includes(name)) return { module: this, local: name };
  }

  binding(local: string): Binding {
    if (local === NAMESPACE) return new Copy(this.namespace);
    // Each binding gets a freshly compiled class, so that V8 can inline the access.
    const read = `namespace[${JSON.stringify(local)}]`;
    const source = `return new class { get value() { return ${read} } get() { return ${read} } }`;
    return new Function("namespace", source)(this.namespace);
  }

  /**
   * V8's `evaluate` always gives a promise. So a small module that imports this one is run, and its
   * flag shows whether there is anything to wait for.
   */
  protected *run(): Task {
    const source = 'import "it"; export var hasRun = true;';
    const witness = new this.vm.SourceTextModule(source) as SourceTextModule;
    witness.linkRequests([this.record]);
    witness.instantiate();
    const done = witness.evaluate();
    if (!(witness.namespace as Namespace).hasRun) {
      if (witness.status !== "errored") return void (yield done);
      done.catch(() => {});
      throw witness.error;
    }
  }
}
