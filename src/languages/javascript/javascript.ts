import { BoundedMap } from "../../base/bounded_map.ts";
import { Fault, messageOf } from "../../base/fault.ts";
import { SourceText } from "../../base/source_text.ts";
import { andThen, drive, type Eventual } from "../../base/task.ts";
import { requireDecoded } from "../../files/decoder.ts";
import { paths } from "../../files/paths.ts";
import {
  type Code,
  derivedCode,
  type Diagnosis,
  type Host,
  type Language,
  type Loop,
  type Program,
  type Scope,
  type Use,
} from "../language.ts";
import { Compiler, locateWithin } from "./compiler.ts";
import { asTyped } from "./generated_names.ts";
import { functionHeader, loopHeader, type Parameters } from "./headers.ts";
import { runtimeHint, syntaxHint, USE_RUBY } from "./hints.ts";
import { Modules } from "./modules.ts";
import { Unparsable } from "./parse.ts";
import { compileQuickly } from "./quick/compile_quickly.ts";
import { unsetNames } from "./quick/nodes.ts";
import { Frame, Variables } from "./variables.ts";

type Run = (scope: Frame) => unknown;

const CACHE_SIZE = 1024;

/** Code that is only a name or a chain of names. The group is the chain less its last name. */
const ONLY_A_NAME = /^(?:(\s*@?[\p{L}_$][\p{L}\d_$.]*)\.|\s*@?)[\p{L}_$][\p{L}\d_$]*\s*(?:;\s*)?$/u;

/** The members that return a promise even when they have not had to wait. */
const ALWAYS_PROMISED = ["expand", "processfile"];

/** An environment for JavaScript and TypeScript macros. */
export class JavaScript implements Language {
  readonly #variables = new Variables();
  readonly #compiler = new Compiler(this.#variables);
  readonly #modules: Modules;
  readonly #host: Host;
  readonly #programs: Record<Use, BoundedMap<string, Run>> = {
    effect: new BoundedMap(CACHE_SIZE),
    value: new BoundedMap(CACHE_SIZE),
    test: new BoundedMap(CACHE_SIZE),
  };
  readonly #loops = new WeakMap<Code, (scope: Frame) => Eventual<Loop>>();
  readonly globals: Frame = this.#variables.root;

  constructor(host: Host) {
    this.#host = host;
    this.#modules = new Modules(host, this.#compiler);
    const members = Object.getOwnPropertyDescriptors(host.members);
    for (const name of ALWAYS_PROMISED) {
      const member = members[name]!.value as (...values: unknown[]) => unknown;
      members[name]!.value = async (...values: unknown[]) => await member(...values);
    }
    const { builtins } = this.#variables;
    builtins.Mucgly = Object.freeze(Object.defineProperties({}, members));
    builtins.eval = (text: unknown) => this.#evaluate(text);
    if (host.bareNames) Object.defineProperties(builtins, members);
  }

  set(name: string, value: unknown): void {
    this.#variables.cell(name).let = value;
  }

  compile(code: Code, use: Use): Program {
    const programs = this.#programs[use];
    let run = programs.get(code.text);
    if (!run) {
      // A copy of the text: a slice would keep its whole chunk of the template in memory.
      const text = code.text.length < 13 ? code.text : ` ${code.text}`.slice(1);
      const own = { text, locate: code.locate.bind(code), detached: code.detached.bind(code) };
      programs.set(text, run = this.#program(own, use));
    }
    return run as Program;
  }

  loop(header: Code, scope: Scope): Eventual<Loop> {
    let start = this.#loops.get(header);
    if (!start) this.#loops.set(header, start = this.#loopStarter(header));
    return start(scope as Frame);
  }

  define(header: Code, scope: Scope, body: (scope: Scope) => Eventual<string>): void {
    const { name, ...parameters } = functionHeader(header);
    const bind = this.#binder(parameters)(scope as Frame);
    this.set(name, (...values: unknown[]) => body(bind(values)));
  }

  source(file: SourceText): Eventual<void> {
    if (paths.extension(file.file) === ".rb") {
      throw new Fault(`Cannot source "${file.file}": macros are JavaScript`, { hint: USE_RUBY });
    }
    return drive(this.#modules.source(file));
  }

  diagnose(thrown: unknown, running: Code | undefined): Diagnosis {
    if (!(thrown instanceof Error)) {
      return { message: `A value was thrown: ${Deno.inspect(thrown, { breakLength: Infinity })}` };
    }
    const message = asTyped(messageOf(thrown)) || thrown.name;
    if (thrown instanceof Unparsable) {
      const incomplete = thrown.incomplete && thrown.code.text === running?.text;
      return { message, location: thrown.location, hint: syntaxHint(thrown), incomplete };
    }
    const known = thrown instanceof Fault ? thrown : undefined;
    const unset = unsetNames.get(thrown);
    const names = () => this.#variables.names();
    return {
      message,
      location: known?.location ??
        (unset && running && locateWithin(running, unset.code, unset.offset)) ??
        this.#compiler.trace(thrown, running),
      hint: known?.hint ?? runtimeHint(message, names, Object.keys(this.#host.members)),
    };
  }

  #program(code: Code, use: Use): Run {
    requireDecoded("The code", code);
    const name = use === "test" ? null : ONLY_A_NAME.exec(code.text);
    const run = this.#translate(code, use !== "effect" || name !== null);
    if (!name) return run;
    const owner = name[1] && this.#translate(derivedCode(code, name[1]), true);
    return (scope) => {
      const value = run(scope);
      if (typeof value === "function") return value.call(owner && owner(scope));
      return use === "value" ? value : undefined;
    };
  }

  #translate(code: Code, wantsValue: boolean): Run {
    const host = this.#host;
    const quick = compileQuickly(code.text, wantsValue, this.#variables, host);
    if (quick) return wantsValue ? quick : (scope) => void quick(scope);
    host.expectAnything();
    const unit = this.#compiler.compile(code, wantsValue);
    if (unit.linkage || unit.needsContext) {
      return (scope) => this.#modules.run(unit, scope, host.currentFile());
    }
    if (wantsValue || unit.awaits) return unit.run;
    return (scope) => {
      const last = unit.run(scope);
      if (last instanceof Promise) host.leftBehind(last);
    };
  }

  #loopStarter(header: Code): (scope: Frame) => Eventual<Loop> {
    const { items, ...pattern } = loopHeader(header);
    const evaluate = this.compile(items, "test");
    const binder = this.#binder(pattern);
    return (scope) =>
      andThen(evaluate(scope), (items) => {
        const bind = binder(scope);
        return { items: items as Loop["items"], bind: (item) => bind([item]) };
      });
  }

  /** Given the enclosing scope and then the arguments, makes the scope of a block's body. */
  #binder({ names, unpack }: Parameters): (outer: Frame) => (values: unknown[]) => Frame {
    const cells = names.map((name) => this.#variables.cell(name));
    const unpacker = unpack && this.compile(unpack, "test");
    return (outer) => {
      if (!unpacker) return (values) => new Frame(outer, cells, values);
      const fn = unpacker(outer) as (...values: unknown[]) => unknown[];
      return (values) => new Frame(outer, cells, fn(...values));
    };
  }

  /** `eval` among this environment's variables. The host's own would see, and write, its globals. */
  #evaluate(text: unknown): unknown {
    if (typeof text !== "string") return text;
    return this.compile(derivedCode(new SourceText("<EVAL>", text), text), "test")(this.globals);
  }
}
