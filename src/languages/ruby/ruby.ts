import { Fault } from "../../base/fault.ts";
import type { SourceText } from "../../base/source_text.ts";
import { type Eventual, isPromise, type Task } from "../../base/task.ts";
import { quietly, writeAll } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { UTF8 } from "../../files/unicode.ts";
import {
  type Code,
  derivedCode,
  type Diagnosis,
  type Host,
  type Jump,
  type Language,
  type Loop,
  type Program,
  type Runtime,
  type Scope,
  type Use,
} from "../language.ts";
import type { Block, Node } from "../../syntax/tree.ts";
import { runTree, treeLoop } from "./trees.ts";
import { Disk, native } from "./disk.ts";
import { Failures, type Listing, type Report } from "./failures.ts";
import { interpreter } from "./interpreter.ts";
import { Listings, macroPath } from "./listings.ts";
import { Machine } from "./machine.ts";
import { type Operation, OPERATIONS, PRELUDE } from "./prelude.ts";
import { processCalls } from "./system.ts";

/** A scope lives in Ruby, which knows it by this number. */
interface Held {
  readonly id: number;
}

/** What belongs to one call of Ruby, beyond its two integers. */
interface Details {
  /** The code that it may compile, by number. */
  readonly codes?: ReadonlyMap<number, Code>;
  /** A value that it fetches. */
  readonly operand?: unknown;
}

const LOOP = /^(\s*[\p{L}_*(][\p{L}\d_\s,*()]*?)\s+in\b/u;
const DEFINITION = /^(\s*([\p{L}_][\p{L}\d_]*[?!]?))(\s*\(.*\)\s*|\s.*|)$/su;
const NAMES = /[\p{L}_][\p{L}\d_]*/gu;

/** An environment for Ruby macros: one interpreter, which shares nothing with any other. */
export class Ruby implements Language {
  readonly globals: Held = { id: 0 };
  readonly #host: Host;
  readonly #machine: Machine;
  readonly #disk: Disk;
  readonly #failures: Failures;
  readonly #listings = new Listings();
  readonly #bodies: ((scope: Scope) => Eventual<string>)[] = [];
  #details: Details = {};
  #prepared = false;
  /** While this is set, `source` hands its file over, and does not run it. */
  #takeSource: ((file: SourceText) => void) | undefined;

  static async load(): Promise<(host: Host) => Ruby> {
    const module = await interpreter();
    return (host) => new Ruby(host, module);
  }

  private constructor(host: Host, module: WebAssembly.Module) {
    const services = this.#services(host);
    this.#host = host;
    host.reachesOutside();
    this.#failures = new Failures(host, () => this.#disk.wantedFlag);
    this.#machine = new Machine({
      call(name, values) {
        const member = Object.hasOwn(services, name) ? services[name] : host.members[name];
        return typeof member === "function" ? finished(member(...values)) : member;
      },
      block: (id) => (...operand: unknown[]) => this.#call("invoke", id, 0, { operand }),
      refusal: (thrown) => this.#failures.toRuby(thrown),
    });
    const { memory } = this.#machine;
    this.#disk = new Disk(memory, host);
    this.#machine.start(module, { ...processCalls(memory), ...this.#disk.calls() }, PRELUDE);
  }

  set(name: string, value: unknown): void {
    this.#call("assign", 0, 0, { operand: [name, value] });
  }

  compile(code: Code, use: Use): Program {
    const id = this.#listings.number(code);
    const details = { codes: new Map<number, Code>().set(id, code) };
    return (scope) => this.#call(use, id, (scope as Held).id, details);
  }

  enter(scope: Scope): Scope {
    return scope;
  }

  // deno-lint-ignore require-yield
  *loop(header: Code, scope: Scope): Task<Loop> {
    return treeLoop(this, this.turns(header, scope));
  }

  run(tree: Block | readonly Node[], runtime: Runtime): Task<Jump | undefined> {
    return runTree(this, tree, runtime);
  }

  turns(header: Code, scope: Scope): Generator<Scope> {
    const [head, pattern] = LOOP.exec(header.text) ?? [];
    if (head === undefined || header.text.slice(head.length).trim() === "") {
      throw new Fault('In Ruby, a loop reads ":for NAMES in EXPR"');
    }
    const names = [...new Set(pattern!.match(NAMES))];
    const opening = "::Proc.new { |";
    const binder = derivedCode(header, `${opening}${pattern}| [${names}] }`, -opening.length);
    const items = derivedCode(header, header.text.slice(head.length), head.length);
    const [binderId, itemsId] = [this.#listings.number(binder), this.#listings.number(items)];
    const codes = new Map([[binderId, binder], [itemsId, items]]);
    const operand = [binderId, names];
    const id = this.#call("start_loop", itemsId, (scope as Held).id, { codes, operand }) as number;
    return this.#turns(id, { codes });
  }

  define(header: Code, scope: Scope, body: (scope: Scope) => Eventual<string>): void {
    const [, head, name, parameters] = DEFINITION.exec(header.text) ?? [];
    if (head === undefined) throw new Fault('A definition reads ":define name(parameters)"');
    const list = parameters!.trimStart().startsWith("(") ? parameters!.trim() : `(${parameters})`;
    const binder = derivedCode(header, `->${list} { ::Kernel.binding }`, head.length - "->".length);
    const id = this.#listings.number(binder);
    const operand = [name, this.#bodies.push(body) - 1];
    this.#call("define", id, (scope as Held).id, { codes: new Map([[id, binder]]), operand });
  }

  source(file: SourceText): void {
    if (/^\.[mc]?[jt]s$/.test(paths.extension(file.file))) {
      throw new Fault(`Cannot source "${file.file}": macros are Ruby`, {
        hint: "for macros in JavaScript, give --lang js",
      });
    }
    if (this.#takeSource) return this.#takeSource(file);
    this.#call("source", 0, 0, { operand: [file.text, this.#listings.add(file)] });
  }

  diagnose(thrown: unknown): Diagnosis {
    return this.#failures.diagnose(thrown);
  }

  *#turns(loop: number, details: Details): Generator<Held> {
    const keep = this.#host.options.multipass === true;
    let last: number | undefined;
    try {
      for (;;) {
        const id = this.#call("next_turn", loop, Number(keep), details) as number | null;
        if (id === null) return;
        yield { id: last = id };
      }
    } finally {
      // If Ruby has crashed, that is being reported already.
      quietly(() => this.#call("release", loop, keep ? loop : last ?? loop, {}));
    }
  }

  #call(operation: Operation, a: number, b: number, details: Details): unknown {
    if (!this.#prepared) this.#prepare();
    const outer = this.#details;
    this.#details = details;
    try {
      this.#host.expectAnything();
      const result = this.#machine.call(OPERATIONS.indexOf(operation), a, b);
      if (typeof result !== "object" || result === null) return result;
      throw this.#failures.fromRuby(result as Report, (path) => this.#listing(path));
    } finally {
      this.#details = outer;
    }
  }

  /** Not done at the start: the sandbox hides environment variables only after that. */
  #prepare(): void {
    this.#prepared = true;
    const visible = Deno.permissions.querySync({ name: "env" }).state === "granted";
    const environment = Object.entries(visible ? Deno.env.toObject() : {})
      .filter(([name]) => /^[^=]+$/.test(name));
    const operand = [environment, this.#disk.folder, this.#host.options.bareNames === true];
    this.#call("prepare", 0, 0, { operand });
  }

  #listing(path: string): Listing | undefined {
    // Equal macros share one listing, which remembers only the first of them.
    for (const [id, code] of this.#details.codes ?? []) if (path === macroPath(id)) return code;
    const known = this.#listings.find(path);
    // A file that Ruby has loaded by itself.
    return known ?? (path.endsWith(".rb") ? quietly(() => this.#host.readCode(path)) : undefined);
  }

  /** What the prelude asks for, other than the members of `Mucgly` as they are. */
  #services(host: Host): Record<string, unknown> {
    const members = host.members as Record<string, (value: unknown) => unknown>;
    return {
      operand: () => this.#details.operand,
      code: (id: number) => this.#details.codes!.get(id)!.text,
      body: (index: number, id: number) => this.#bodies[index]!({ id }),
      // Ruby runs the file itself, since a call within a call goes without garbage collection.
      source: (path: unknown) => {
        let taken: [text: string, path: string] | undefined;
        this.#takeSource = (file) => taken = [file.text, this.#listings.add(file)];
        try {
          members.source!(path);
        } finally {
          this.#takeSource = undefined;
        }
        return taken;
      },
      locate: (name: string, from: string | null) => {
        const file = from?.startsWith("(macro ")
          ? this.#listing(from)?.locate(0).file ?? host.currentFile()
          : from;
        const path = paths.join(paths.dirname(file ?? "."), native(name));
        return [path, host.options.files.realPath(path)];
      },
      library: (path: string) => {
        const file = host.readCode(path);
        this.#listings.add(file);
        return file.text;
      },
      /** Ruby's standard output joins Mucgly's, in order, but never gets into a file. */
      print(text: string) {
        if (host.members.ofilename === "<STDOUT>") members.write!(text);
        else quietly(() => writeAll(Deno.stderr, UTF8.encode(text)));
      },
    };
  }
}

function finished(result: unknown): unknown {
  if (!isPromise(result)) return result;
  result.then(undefined, () => {});
  throw new Fault("Ruby cannot wait for this: it runs a command that returns a promise");
}
