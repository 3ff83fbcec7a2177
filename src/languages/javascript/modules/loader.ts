/**
 * Loads the modules of one environment.
 *
 * Files are loaded here rather than by Deno. So they are read through the file system, as
 * permissions and depfiles need; they see their own environment's `Mucgly`; and they are fresh in
 * each environment. `npm:`, `jsr:` and other URLs are left to Deno.
 */
import { Fault, messageOf } from "../../../base/fault.ts";
import { builtin } from "../../../base/builtin.ts";
import type { SourceText } from "../../../base/source_text.ts";
import { drive, type Eventual, type Task } from "../../../base/task.ts";
import { readAll } from "../../../files/file_system.ts";
import { paths } from "../../../files/paths.ts";
import { search } from "../../../files/search.ts";
import type { Host } from "../../language.ts";
import type { ModuleContext, UnitCompiler } from "../compiled/unit.ts";
import { asDenoError } from "../import_errors.ts";
import type { Request } from "../parser/linkage.ts";
import type { Variables } from "../variables.ts";
import { refuseDataImport } from "../hints.ts";
import { CodeFile } from "./code_file.ts";
import defer * as commonJs from "./commonjs.ts";
import { EsModule } from "./es_module.ts";
import { bindFreeNames, type Compiled } from "./globals.ts";
import { type Module, type Namespace, OpaqueModule } from "./module.ts";
import defer * as native from "./native.ts";
import { fileUrl, isInPackage, pathOfUrl, Projects } from "./project.ts";
import { Resolver, type Target } from "./resolve.ts";

type Attributes = Record<string, string>;

export class Loader {
  readonly #modules = new Map<string, Module>();
  /** The modules whose imports have all been found and checked. */
  readonly #linked = new WeakSet<Module>();
  /**
   * For each module that `require` can load directly, the function that gives its exports. Unlike
   * `import`, that function may be called again within a cycle.
   */
  readonly #required = new WeakMap<Module, () => unknown>();
  /** The files in `node_modules` that were reached through a package's name. */
  readonly #packageFiles = new Set<string>();
  readonly #projects: Projects;
  readonly #resolver: Resolver;
  #commonJs: commonJs.CommonJs | undefined = undefined;
  #nativeLinker: native.NativeLinker | undefined = undefined;

  constructor(readonly host: Host, readonly compiler: UnitCompiler, readonly variables: Variables) {
    this.#projects = new Projects(host.options.files);
    this.#resolver = new Resolver(host, this.#projects);
  }

  codeFile(file: SourceText): CodeFile {
    // A package that names `Mucgly` is written for templates, and runs as their own modules do.
    const isPackage = this.#packageFiles.has(file.file) && !file.text.includes("Mucgly");
    return new CodeFile(file, isPackage, this.compiler, this.#projects);
  }

  /**
   * Runs the modules that a macro or a script in the file `from` requests, and gives them. All are
   * found, and pass `check`, before any runs. `blame` gives a failure the place of its request.
   */
  importAll(
    requests: readonly Request[],
    from: string,
    check: (request: Request, module: Module) => void,
    blame: (error: unknown, request: Request) => unknown,
  ): Task<Module[]> {
    return this.#attempt(function* (fresh) {
      const modules: Module[] = [];
      let request!: Request;
      try {
        for (request of requests) {
          const module = this.#find(request.specifier, request.attributes, from);
          yield* this.#link(module, fresh);
          check(request, module);
          modules.push(module);
        }
        for (const [index, module] of modules.entries()) {
          request = requests[index]!;
          yield* module.evaluate();
          // The names of CommonJS, and of what Deno loads, are known only now.
          check(request, module);
        }
        return modules;
      } catch (error) {
        throw blame(error, request);
      }
    });
  }

  /** Runs a file that has already been read as a module, and returns that module. */
  importFile(code: CodeFile): Task<Module> {
    return this.#run(this.#once(this.#keyOf({ path: code.file.file }), () => this.#code(code)));
  }

  /** Gives `import()` and `import.meta` for a file. `module` is given if the file is a module. */
  context(file: string, module?: Module): ModuleContext {
    const { files } = this.host.options;
    const [filename, resolver] = [files.realPath(file), this.#resolver];
    return {
      import: async (specifier, options) => {
        // The imported file may import this module in turn, so this module is allowed to go on
        // first.
        if (module && !module.done) await undefined;
        const task = this.#importDynamically(String(specifier), { ...options?.with }, file, module);
        return (await drive(task)).namespace;
      },
      meta: {
        url: fileUrl(filename),
        filename,
        dirname: paths.dirname(filename),
        main: false,
        resolve(specifier: string): string {
          if (!resolver.isBare(specifier)) return new URL(specifier, fileUrl(filename)).href;
          const { path, url } = resolver.resolve(specifier, file);
          return url ?? fileUrl(files.realPath(path));
        },
      },
    };
  }

  #importDynamically(
    name: string,
    attributes: Attributes,
    from: string,
    importer?: Module,
  ): Task<Module> {
    return this.#attempt(function* (fresh) {
      let isRunning = false;
      try {
        const module = this.#find(name, attributes, from);
        yield* this.#link(module, fresh);
        isRunning = true;
        yield* module.evaluate(importer);
        return module;
      } catch (error) {
        throw asDenoError(error, isRunning);
      }
    });
  }

  #run(module: Module): Task<Module> {
    return this.#attempt(function* (fresh) {
      yield* this.#link(module, fresh);
      yield* module.evaluate();
      return module;
    });
  }

  /**
   * Runs `work`, which adds the modules that it finds to `fresh`. If it fails, those that have not
   * run are forgotten, so that a later import reads their files again.
   */
  *#attempt<T>(work: (this: Loader, fresh: Set<Module>) => Task<T>): Task<T> {
    const fresh = new Set<Module>();
    try {
      return yield* work.call(this, fresh);
    } catch (error) {
      for (const [key, module] of this.#modules) {
        if (fresh.has(module) && !module.done) this.#modules.delete(key);
      }
      throw error;
    }
  }

  /** Finds and checks all that `root` imports. The modules that are new are added to `fresh`. */
  *#link(root: Module, fresh: Set<Module>): Task {
    const unlinked = new Set(this.#linked.has(root) ? [] : [root]);
    for (const module of unlinked) {
      fresh.add(module);
      for (const found of module instanceof EsModule ? yield* this.#findImports(module) : []) {
        if (this.#linked.has(found)) continue;
        unlinked.add(found);
        fresh.add(found);
      }
    }
    for (const module of [...unlinked].reverse()) {
      if (module instanceof EsModule) module.checkImports();
    }
    for (const module of unlinked) this.#linked.add(module);
  }

  *#findImports({ compiled, path, dependencies }: EsModule): Task<Module[]> {
    for (const [index, request] of compiled.linkage.requests.entries()) {
      try {
        const found = dependencies[index] = this.#find(request.specifier, request.attributes, path);
        if (request.exportsAll && found instanceof OpaqueModule) yield* found.evaluate();
      } catch (error) {
        throw compiled.blame(error, request.offset);
      }
    }
    return dependencies;
  }

  #find(specifier: string, attributes: Attributes, from: string, required = false): Module {
    const { target, key } = this.#locate(specifier, attributes, from, required);
    return this.#once(
      key,
      () =>
        target.url === undefined
          ? this.#file(key, target.path, attributes, required)
          : this.#remote(target.url, attributes),
    );
  }

  #locate(
    specifier: string,
    attributes: Attributes,
    from: string,
    required: boolean,
  ): { target: Target; key: string } {
    const target = this.#resolver.resolve(specifier, from, required ? "require" : "import");
    this.#resolver.admit(specifier, target);
    const { path } = target;
    const byName = this.#packageFiles.has(from) || this.#resolver.isBare(specifier);
    if (byName && path !== undefined && !this.#packageFiles.has(path) && isInPackage(path)) {
      this.#packageFiles.add(path);
    }
    const type = attributes.type === "json" ? undefined : attributes.type;
    return { target, key: this.#keyOf(target, type) };
  }

  /** What an import in a package's file leads to, for V8's linker. */
  #dependency(specifier: string, attributes: Attributes, from: string): native.Dependency {
    const { target: { path, url }, key } = this.#locate(specifier, attributes, from, false);
    const open = () => {
      if (url?.startsWith("node:") || path?.endsWith(".json")) {
        return this.#find(specifier, attributes, from);
      }
      if (path === undefined || attributes.type !== undefined || this.#modules.has(key)) return;
      const code = /\.m?js$/.test(path) ? this.codeFile(this.host.readCode(path)) : undefined;
      return code?.isPlainModule(false) ? code.file : undefined;
    };
    return { key, open };
  }

  /**
   * Has V8 link a package's module, if it can. V8 never frees such modules, so this is done only in
   * a process that ends with the run. A host program may make any number of environments.
   */
  #loadNatively(key: string, code: CodeFile, required: boolean): Module | undefined {
    if (!this.host.options.alone || !code.isPlainModule(required)) return;
    this.host.reachesOutside();
    this.#nativeLinker ??= native.NativeLinker.create({
      find: (specifier, attributes, from) => this.#dependency(specifier, attributes, from),
      context: (file) => this.context(file),
    });
    return this.#nativeLinker?.load(key, code.file);
  }

  #keyOf(target: Target, type: string = ""): string {
    const name = target.url ?? this.#projects.realPath(target.path) + (target.query ?? "");
    return `${type} ${name}`;
  }

  #once(key: string, make: () => Module): Module {
    let module = this.#modules.get(key);
    if (!module || module.failed) {
      this.#modules.set(key, module = this.#nativeLinker?.known(key) ?? make());
    }
    return module;
  }

  #file(key: string, path: string, { type }: Attributes, required: boolean): Module {
    const { host } = this;
    const extension = paths.extension(path);
    const bytes = () => readAll(search(host.options.files, "read", path, ["."]).reader);
    if (type === "bytes") return valueModule(bytes());
    if (type === "text") return valueModule(host.readCode(path).text);
    refuseDataImport(path);
    if (type !== undefined && type !== "json") {
      throw new Fault(`Cannot import "${path}" as "${type}": the types are json, text and bytes`);
    }
    if (extension === ".json") return this.#json(host.readCode(path));
    if (extension !== ".wasm" && extension !== ".node") {
      const code = this.codeFile(host.readCode(path));
      return this.#loadNatively(key, code, required) ?? this.#code(code, required);
    }
    bytes();
    const url = fileUrl(host.options.files.realPath(path));
    this.#resolver.admit(path, { url });
    if (extension === ".wasm") return this.#remote(url, {});
    host.reachesOutside();
    return this.#requirable(() =>
      builtin("node:module").createRequire(url)(pathOfUrl(new URL(url)))
    );
  }

  #json({ file, text }: SourceText): Module {
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch (cause) {
      throw new Fault(`Cannot import "${file}": ${messageOf(cause)}`, { cause });
    }
    const module = valueModule(value);
    this.#required.set(module, () => value);
    return module;
  }

  #code(code: CodeFile, required: boolean = false): Module {
    const { file: path, text } = code.file;
    if (code.isPackage) this.host.reachesOutside();
    const bind = (compiled: Compiled) => () =>
      bindFreeNames(compiled, this.variables, this.context(path, module));
    const bound = code.isCommonJs(required) ? bind(code.commonJs) : undefined;
    const module: Module = bound
      ? this.#requirable(() => this.#requirer.exportsOf(path, bound))
      : new EsModule(path, text, code.module, bind(code.module));
    return module;
  }

  #requirable(exports: () => unknown): Module {
    const module = new OpaqueModule(() => commonJs.namespaceOf(exports()));
    this.#required.set(module, exports);
    return module;
  }

  #remote(url: string, attributes: Attributes): Module {
    this.host.reachesOutside();
    // `node:` modules load without a wait, so a macro can source a module that imports them.
    const own = url.startsWith("node:") && globalThis.process.getBuiltinModule(url);
    if (!own) return new OpaqueModule(() => importByDeno(url, attributes), true);
    const namespace: Namespace = { ...own, default: own };
    if (url === "node:module") {
      namespace.createRequire = (file: string | URL) =>
        this.#requirer.requireFrom(this.#pathOf(file));
    }
    const module = new OpaqueModule(() => namespace);
    this.#required.set(module, () => own);
    return module;
  }

  #pathOf(file: string | URL): string {
    const path = String(file).startsWith("file:") ? pathOfUrl(new URL(file)) : String(file);
    return this.#projects.shown(path.replace(/\/$/, "/index.js"));
  }

  get #requirer(): commonJs.CommonJs {
    const { files } = this.host.options;
    return this.#commonJs ??= new commonJs.CommonJs({
      realPath: (path) => files.realPath(path),
      resolve: (specifier, from) => {
        const { path, url } = this.#resolver.resolve(specifier, from, "require");
        if (url !== undefined) return url.startsWith("node:") ? specifier : url;
        if (this.#projects.isFile(path)) return files.realPath(path);
        throw new Fault(`Cannot find "${specifier}": no such file`);
      },
      require: (specifier, from) => this.#require(specifier, from),
    });
  }

  #require(specifier: string, from: string): unknown {
    const module = this.#find(specifier, {}, from, true);
    const exports = this.#required.get(module);
    if (exports) return exports();
    const running: Eventual<Module> = drive(this.#run(module));
    if (running instanceof Promise) {
      running.catch(() => {});
      throw new Fault(`Cannot require "${specifier}": it has to be waited for`, {
        hint: "use import",
      });
    }
    const { namespace } = module;
    if ("module.exports" in namespace) return namespace["module.exports"];
    // Compiled ES modules look for this mark before they take `default`.
    return "default" in namespace
      ? Object.create(null, {
        ...Object.getOwnPropertyDescriptors(namespace),
        __esModule: { value: true },
      })
      : namespace;
  }
}

function valueModule(value: unknown): Module {
  return new OpaqueModule(() => ({ default: value }));
}

async function importByDeno(url: string, attributes: Attributes): Promise<Namespace> {
  try {
    return await import(url, { with: attributes });
  } catch (cause) {
    throw new Fault(`Cannot import "${url}": ${messageOf(cause).split("\n")[0]}`, { cause });
  }
}
