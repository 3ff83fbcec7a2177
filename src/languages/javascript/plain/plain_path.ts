import { copyOf } from "../../../base/source_text.ts";
import { BoundedMap } from "../../../base/bounded_map.ts";
import type { Location, SourceText } from "../../../base/source_text.ts";
import { drive, type Eventual } from "../../../base/task.ts";
import { type Code, derivedCode, type Host } from "../../language.ts";
import { Unparsable } from "../hints.ts";
import type { Run } from "../program_cache.ts";
import type { Variables } from "../variables.ts";
import { Compiler } from "./compiler.ts";
import { Modules } from "./modules.ts";
import { parse } from "./parse.ts";
import { boundNames } from "./references.ts";

const CACHE_SIZE = 1024;

/** The plain path: any code at all, parsed by acorn, rewritten, and compiled by V8. */
export class PlainPath {
  readonly #compiler: Compiler;
  readonly #modules: Modules;
  readonly #values = new BoundedMap<string, Run>(CACHE_SIZE);
  readonly #effects = new BoundedMap<string, Run>(CACHE_SIZE);

  constructor(readonly host: Host, variables: Variables) {
    host.expectAnything();
    this.#compiler = new Compiler(variables);
    this.#modules = new Modules(host, this.#compiler);
  }

  /** What {@link compile} has lately returned for this text. */
  compiled(text: string, wantsValue: boolean): Run | undefined {
    return (wantsValue ? this.#values : this.#effects).get(text);
  }

  /** Without `wantsValue`, the result is `undefined`, or a promise if the code awaits. */
  compile(code: Code, wantsValue: boolean): Run {
    const text = copyOf(code.text);
    const run = this.#program(
      { ...derivedCode(code, text), detached: () => code.detached() },
      wantsValue,
    );
    (wantsValue ? this.#values : this.#effects).set(text, run);
    return run;
  }

  #program(code: Code, wantsValue: boolean): Run {
    const { host } = this;
    const unit = this.#compiler.compile(code, wantsValue);
    if (unit.linkage || unit.needsContext) {
      return (scope) => this.#modules.run(unit, scope, host.currentFile());
    }
    if (wantsValue || unit.awaits) return (scope) => unit.run(scope);
    return (scope) => {
      const last = unit.run(scope);
      if (last instanceof Promise) host.leftBehind(last);
    };
  }

  source(file: SourceText): Eventual<void> {
    return drive(this.#modules.source(file));
  }

  /** The names that the parameters of an arrow function bind. */
  parameterNames(arrow: Code): string[] {
    const [statement] = parse(arrow).tree.body;
    const fn = statement?.type === "ExpressionStatement" ? statement.expression : undefined;
    if (fn?.type === "ArrowFunctionExpression") return fn.params.flatMap(boundNames);
    throw new Unparsable("Syntax error: these are not parameters", arrow, 0);
  }

  trace(error: Error, running: Code | undefined): Location | undefined {
    return this.#compiler.trace(error, running);
  }
}
