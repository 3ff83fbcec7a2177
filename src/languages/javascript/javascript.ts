import { Fault, messageOf } from "../../base/fault.ts";
import { Late } from "../../base/late.ts";
import { SourceText } from "../../base/source_text.ts";
import { andThen, type Eventual } from "../../base/task.ts";
import { requireDecoded } from "../../files/decoder.ts";
import { paths } from "../../files/paths.ts";
import {
  type Code,
  derivedCode,
  type Diagnosis,
  type Host,
  type Language,
  locateWithin,
  type Loop,
  type Program,
  type Scope,
  type Use,
} from "../language.ts";
import { asTyped } from "./generated_names.ts";
import { functionHeader, loopHeader, type Parameters } from "./headers.ts";
import { runtimeHint, syntaxHint, Unparsable, USE_RUBY } from "./hints.ts";
import type { PlainPath } from "./plain/plain_path.ts";
import { ProgramCache, type Run } from "./program_cache.ts";
import { compileQuickly } from "./quick/compile_quickly.ts";
import { unsetNames } from "./quick/nodes.ts";
import type { Shape } from "./quick/shape.ts";
import { Frame, Variables } from "./variables.ts";

const PLAIN = new Late(
  import.meta.resolve("./plain/plain_path.ts"),
  () => import("./plain/plain_path.ts"),
);

/** Code that is only a name or a chain of names. The group is the chain less its last name. */
const ONLY_A_NAME =
  /^(?=\s*@?[A-Za-z_$\xa1-\uffff])(?:(\s*@?[\w$.\xa1-\uffff]+)\.|\s*@?)[\w$\xa1-\uffff]+\s*(?:;\s*)?(?:\/\/.*\s*)?$/;

/** The members that return a promise even when they have not had to wait. */
const ALWAYS_PROMISED = ["expand", "processfile"];

/** An environment for JavaScript and TypeScript macros. */
export class JavaScript implements Language {
  readonly #variables = new Variables();
  #plainPath: PlainPath | undefined;
  readonly #host: Host;
  readonly #effects = this.#cache("effect");
  readonly #values = this.#cache("value");
  readonly #tests = this.#cache("test");
  readonly #loops = new WeakMap<Code, (scope: Frame) => Eventual<Loop>>();
  readonly globals: Frame = this.#variables.root;

  constructor(host: Host) {
    this.#host = host;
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
    const cache = use === "value" ? this.#values : use === "effect" ? this.#effects : this.#tests;
    return cache.get(code) as Program;
  }

  loop(header: Code, scope: Scope): Eventual<Loop> {
    let start = this.#loops.get(header);
    if (!start) this.#loops.set(header, start = this.#loopStarter(header));
    return start(scope as Frame);
  }

  define(header: Code, scope: Scope, body: (scope: Scope) => Eventual<string>): void {
    const { name, ...parameters } = functionHeader(header, this.#namesOf);
    const bind = this.#binder(parameters)(scope as Frame);
    this.set(name, (...values: unknown[]) => body(bind(values)));
  }

  source(file: SourceText): Eventual<void> {
    if (paths.extension(file.file) === ".rb") {
      throw new Fault(`Cannot source "${file.file}": macros are JavaScript`, { hint: USE_RUBY });
    }
    return this.#plain.source(file);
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
        this.#plainPath?.trace(thrown, running),
      hint: known?.hint ?? runtimeHint(message, names, Object.keys(this.#host.members)),
    };
  }

  get #plain(): PlainPath {
    return this.#plainPath ??= new PLAIN.module.PlainPath(this.#host, this.#variables);
  }

  readonly #namesOf = (arrow: Code): string[] => this.#plain.parameterNames(arrow);

  #cache(use: Use): ProgramCache {
    return new ProgramCache((text, code) => this.#program(text, code, use));
  }

  #program(text: string, code: Code, use: Use): Shape {
    requireDecoded("The code", code);
    const name = use === "test" ? null : ONLY_A_NAME.exec(text);
    if (!name) return this.#translate(text, code, use !== "effect");
    const named = this.#tests.get(derivedCode(code, text));
    const owner = name[1] === undefined ? undefined : this.#tests.get(derivedCode(code, name[1]));
    return fixed(callIfFunction(named, owner, use === "value"));
  }

  #translate(text: string, code: Code, wantsValue: boolean): Shape {
    const known = this.#plainPath?.compiled(text, wantsValue);
    if (known) return fixed(known);
    return compileQuickly(text, wantsValue, this.#variables, this.#host) ??
      fixed(this.#plain.compile(code, wantsValue));
  }

  #loopStarter(header: Code): (scope: Frame) => Eventual<Loop> {
    const { items, ...pattern } = loopHeader(header, this.#namesOf);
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

/** A program without lifted numbers. */
function fixed(run: Run): Shape {
  return { run, numbers: [], starts: [] };
}

/** What a macro that is only a name does. */
function callIfFunction(named: Run, owner: Run | undefined, wantsValue: boolean): Run {
  return (scope) => {
    const value = named(scope);
    if (typeof value === "function") return value.call(owner?.(scope));
    return wantsValue ? value : undefined;
  };
}
