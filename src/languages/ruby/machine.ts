/**
 * One Ruby interpreter, and the way in and out of it. The module's exports are called directly: the
 * wrapper in `@ruby/wasm-wasi` costs many times more for each call, replaces bytes that are not
 * UTF-8, and prints to the console when Ruby fails.
 */
import { NO_BYTES } from "../../base/bytes.ts";
import { Fault, messageOf } from "../../base/fault.ts";
import { markup } from "../../base/markup.ts";
import { float, integer, orderedObject } from "../../data/values.ts";
import { UTF8 } from "../../files/unicode.ts";
import { marshal } from "./marshal.ts";
import { Memory, type MemoryImage, NOT_SUPPORTED, type SystemCalls } from "./system.ts";

/** What Ruby may ask of JavaScript. */
export interface Services {
  call(name: string, values: unknown[]): unknown;
  /** A function that calls the Ruby block that has this number. */
  block(id: number): unknown;
  /** Takes what compiled trees have logged. */
  log(text: string): void;
  /** What Ruby is told when `call` throws. */
  refusal(thrown: unknown): unknown;
}

type Export = (...values: number[]) => number;

/** RubyGems would double the time to start. */
const ARGUMENTS = ["mucgly", "-EUTF-8", "--disable-gems", "-W0", "-enil"];

/** What JavaScript needs to call the Ruby program. */
interface Entry {
  /** The lambda that the program has evaluated to. */
  readonly server: number;
  /** Ruby's symbol `call`. */
  readonly callSymbol: number;
  /** The address of room for the three arguments. */
  readonly argumentsAt: number;
}

/**
 * The state of a machine that has just started, for each kind of machine. The value is null after
 * the first start of a kind: most runs start only one machine, and should not pay for an image.
 */
const images = new Map<string, { memory: MemoryImage; entry: Entry } | null>();

export class Machine {
  readonly memory = new Memory();
  readonly #services: Services;
  #exports: Record<string, Export> = {};
  /** The values that Ruby has sent. */
  readonly #stack: unknown[] = [];
  #reply = NO_BYTES;
  #entry!: Entry;
  /** The number of calls into Ruby that are under way, one within another. */
  #depth = 0;
  /**
   * A call that begins at this depth may collect garbage. A deeper call may not, because Ruby's
   * collector cannot see the values that the waiting calls still use.
   */
  #collectingDepth = 0;
  /** After a trap, the interpreter's state cannot be trusted. */
  #trap: { cause: unknown; fault?: Fault } | undefined;

  constructor(services: Services) {
    this.#services = services;
  }

  /**
   * Starts Ruby with `program`, which must evaluate to the lambda that `call` calls. Machines of
   * one `kind` get the same answers while that program runs, so later ones start from an image of
   * an earlier one's memory.
   */
  start(module: WebAssembly.Module, system: SystemCalls, program: string, kind: string): void {
    const offered: SystemCalls = { ...system, ...this.#bindings() };
    const imports: Record<string, SystemCalls> = {};
    for (const { module: group, name } of WebAssembly.Module.imports(module)) {
      (imports[group] ??= {})[name] = offered[withoutSignature(name)] ?? (() => NOT_SUPPORTED);
    }
    const { exports } = new WebAssembly.Instance(module, imports);
    this.memory.attach(exports.memory as WebAssembly.Memory);
    for (const name in exports) this.#exports[withoutSignature(name)] = exports[name] as Export;

    const image = images.get(kind);
    if (image) {
      this.memory.restore(image.memory);
      this.#entry = image.entry;
      return;
    }
    this.#boot(program);
    if (!images.has(kind)) return void images.set(kind, null);
    const unused = new WebAssembly.Instance(module, imports).exports.memory as WebAssembly.Memory;
    images.set(kind, { memory: this.memory.image(unused), entry: this.#entry });
  }

  #boot(program: string): void {
    const cString = (text: string) => this.#allocate(UTF8.encode(`${text}\0`));
    this.#exports._initialize!();
    const [list] = this.#allocate(
      new Uint8Array(Uint32Array.from(ARGUMENTS.flatMap(cString)).buffer),
    );
    this.#exports["ruby-init"]!(list, ARGUMENTS.length);
    const result = this.#exports["rb-eval-string-protect"]!(...cString(program));
    if (this.memory.u32(result + 4) !== 0) throw new Error("Mucgly's Ruby prelude has failed");
    this.#entry = {
      server: this.memory.u32(result),
      callSymbol: this.#exports["rb-intern"]!(...cString("call")),
      argumentsAt: this.#allocate(new Uint8Array(12))[0],
    };
  }

  /** Calls the program with three small integers, and returns the value that it sends last. */
  call(a: number, b: number, c: number): unknown {
    if (this.#trap) throw this.#trap.fault ??= crash(this.#trap.cause);
    const exports = this.#exports;
    const { view } = this.memory;
    const { server, callSymbol, argumentsAt: at } = this.#entry;
    const height = this.#stack.length;
    view.setUint32(at, fixnum(a), true);
    view.setUint32(at + 4, fixnum(b), true);
    view.setUint32(at + 8, fixnum(c), true);
    try {
      const pauses = this.#depth++ > this.#collectingDepth && !exports["rb-gc-disable"]!();
      const result = exports["rb-funcallv-protect"]!(server, callSymbol, at, 3);
      const jumped = this.memory.u32(result + 4) !== 0;
      if (pauses) exports["rb-gc-enable"]!();
      if (!jumped) return this.#stack.pop();
      exports["rb-clear-errinfo"]!();
    } catch (cause) {
      // The trap is recorded first, since there may be no stack left to make its message.
      this.#trap ??= { cause };
      throw this.#trap.fault ??= crash(this.#trap.cause);
    } finally {
      this.#depth--;
      if (this.#stack.length > height) this.#stack.length = height;
    }
    throw new Fault("Cannot jump out of code that Mucgly calls", {
      hint: "leave a block with next, and not with break, return or throw",
    });
  }

  /**
   * Runs `action` for Ruby. With `shallow`, Ruby's waiting frames hide nothing from the collector,
   * so garbage collection stays on.
   */
  collectingIf<T>(shallow: boolean, action: () => T): T {
    const outer = this.#collectingDepth;
    if (shallow) this.#collectingDepth = this.#depth;
    try {
      return action();
    } finally {
      this.#collectingDepth = outer;
    }
  }

  /**
   * Of Ruby's `JS` extension, two imports serve as a byte pipe: `JS.eval` sends a message, and
   * `to_s` fetches the reply. No JavaScript is ever evaluated. A handle is Ruby's own `VALUE`.
   */
  #bindings(): SystemCalls {
    const { memory } = this;
    return {
      "resource_new_rb-abi-value": (value: number) => value,
      "resource_get_rb-abi-value": (handle: number) => handle,
      "eval-js": (at: number, length: number, result: number) => {
        this.#receive(String.fromCharCode(memory.u8(at)), memory.text(at + 1, length - 1));
        memory.setU8(result, 0);
      },
      "js-value-to-string": (_handle: number, result: number) => {
        const [at, length] = this.#allocate(this.#reply);
        memory.setU32(result, at);
        memory.setU32(result + 4, length);
      },
    };
  }

  /** Acts on a message that the prelude has sent with `push` or `ask`. */
  #receive(tag: string, text: string): unknown {
    const stack = this.#stack;
    const take = (count: number) => stack.splice(stack.length - count);
    switch (tag) {
      case "s":
        return stack.push(text);
      case "j":
        return stack.push(JSON.parse(text));
      case "i":
        return stack.push(text.length < 16 ? Number(text) : integer(BigInt(text)));
      case "f":
        return stack.push(float(Number(text), true));
      case "m":
        return stack.push(markup(...stack.pop() as [string, string]));
      case "l":
        return this.#services.log(text);
      case "t":
        return this.#answer("task", JSON.parse(text));
      case "e":
        return this.#answer("end", []);
      case "a":
        return stack.push(take(Number(text)));
      case "h":
        return stack.push(orderedObject(take(Number(text)) as [string, unknown][]));
      case "b":
        return stack.push(this.#services.block(Number(text)));
      case "w":
        return this.#answer("write", [text]);
      default:
        return this.#answer(text, stack.pop() as unknown[]);
    }
  }

  #answer(name: string, values: unknown[]): void {
    try {
      const result = this.#services.call(name, values);
      this.#reply = result === undefined ? NO_BYTES : marshal([result]);
    } catch (thrown) {
      if (this.#trap) throw thrown;
      this.#reply = marshal([null, this.#services.refusal(thrown)]);
    }
  }

  /** Copies bytes into Ruby's memory. */
  #allocate(bytes: Uint8Array): [at: number, length: number] {
    const at = this.#exports.cabi_realloc!(0, 0, 4, bytes.length || 1) >>> 0;
    this.memory.bytes(at, bytes.length).set(bytes);
    return [at, bytes.length];
  }
}

/** The name of an import or export, less its signature. */
function withoutSignature(name: string): string {
  return name.split(":", 1)[0]!;
}

/** The way in which Ruby stores a small integer. */
function fixnum(integer: number): number {
  return integer * 2 + 1;
}

/**
 * To raise or to collect garbage, Ruby unwinds its stack into a buffer of a fixed size. If that is
 * too small, it traps once it has unwound, and no other trap has so few frames below it.
 */
function crash(cause: unknown): Fault {
  const unwound = /^RuntimeError: unreachable(?:\n.*wasm:.*){1,3}\n(?!.*wasm:)/;
  if (cause instanceof Error && (/call stack/.test(cause.message) || unwound.test(cause.stack!))) {
    return new Fault("stack level too deep (SystemStackError)", { cause });
  }
  return new Fault(`Ruby has crashed: ${messageOf(cause)}`, { cause });
}
