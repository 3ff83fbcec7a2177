/**
 * Runs sourced files, and macros that import. This file is evaluated when the first of them is met.
 */
import type { SourceText } from "../../../base/source_text.ts";
import { drive, type Task, wait } from "../../../base/task.ts";
import type { Host } from "../../language.ts";
import type { Unit, UnitCompiler } from "../compiled/unit.ts";
import { presentAsTyped } from "../generated_names.ts";
import { NAMESPACE } from "../parser/linkage.ts";
import type { Frame, Variables } from "../variables.ts";
import { Loader } from "./loader.ts";
import { located, type Module, requireNames } from "./module.ts";

export class Modules {
  readonly #loader: Loader;

  constructor(host: Host, readonly compiler: UnitCompiler, readonly variables: Variables) {
    this.#loader = new Loader(host, compiler, variables);
  }

  /**
   * Runs a file for `:source`. A script runs as one long macro. A module is imported, and its
   * exports become variables.
   */
  *source(file: SourceText): Task {
    const { variables } = this;
    const code = this.#loader.codeFile(file);
    if (code.isScript) {
      return void (yield* wait(this.run(code.script, variables.root, file.file)));
    }
    const module = yield* this.#loader.importFile(code);
    for (const name of module.names()) {
      const read = name === "default" ? undefined : reader(module, name);
      if (read) variables.cell(name).link(read);
    }
  }

  /** Runs code that stands in `file`, after its imports. */
  run(unit: Unit, scope: Frame, file: string): unknown {
    return drive(this.#run(unit, scope, file));
  }

  *#run(unit: Unit, scope: Frame, file: string): Task<unknown> {
    const requests = unit.linkage?.requests ?? [];
    const modules = yield* this.#loader.importAll(
      requests,
      file,
      (request, module) => requireNames(request, module, unit.names),
      (error, { offset }) => located(error, this.compiler.scripts, () => unit.locate(offset)),
    );
    for (const [index, { bindings }] of requests.entries()) {
      for (const { local, outer } of bindings) {
        const read = reader(modules[index]!, outer);
        if (read) scope.declare(scope.resolve(this.variables.name(local))).link(read);
      }
    }
    const context = unit.needsContext ? this.#loader.context(file) : undefined;
    return unit.bind(this.variables)(scope, context);
  }
}

/**
 * Gives a function that reads the current value of an export, or `undefined` if the name is a
 * type's.
 */
function reader(module: Module, name: string): (() => unknown) | undefined {
  const origin = name === NAMESPACE ? { module, local: name } : module.origin(name);
  const read = origin?.module.binding(origin.local).get;
  const value = module.done ? read?.() : undefined;
  if (typeof value === "function") presentAsTyped(value, name);
  return read;
}
