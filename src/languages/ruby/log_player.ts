/**
 * Plays the log of a compiled tree. Calling JavaScript for each piece of output would cost Ruby more
 * than making the piece. So Ruby appends to a log what the engine is to do, and sends the log in
 * batches. The engine still writes each piece by itself, and so knows which macro it came from.
 *
 * Each entry of the log has five parts: a value, which may be empty; the random {@link Ledger.mark};
 * a letter; numbers with commas between them; and a semicolon. For example, `42<mark>t3,5,6;` writes
 * "42", and then runs steps 5 and 6 of plan 3.
 *
 * | Letter | Meaning                                                                |
 * | ------ | ---------------------------------------------------------------------- |
 * | `t`    | Write the value. The first number is a plan, and the rest its steps.   |
 * | `v`    | Write the value. There are no numbers.                                 |
 * | `h`    | The value is not written. It is the markup mask of the next value.     |
 * | `c`    | Begin a call of the defined block that has this number.                |
 */
import { markup } from "../../base/markup.ts";
import type { Eventual, Task } from "../../base/task.ts";
import { quietly } from "../../files/os.ts";
import type { Call, Opener, Runtime } from "../language.ts";

/**
 * One action that compiled Ruby asks of the engine, such as copying a piece of text. A step that
 * Ruby puts in the log returns nothing. Only one that Ruby calls through its `task` method has a
 * result.
 */
export type Step = (player: LogPlayer) => Task<unknown> | number | void;

/**
 * Holds what the logs of one environment refer to: the mark, the steps of each plan, and the
 * defined blocks.
 */
export class Ledger {
  readonly mark: string = `\x01${crypto.randomUUID().slice(-11)}`;
  readonly steps: Map<number, readonly Step[]> = new Map();
  readonly definitions: Opener[] = [];
}

const COMMA = 44, SEMICOLON = 59, ZERO = 48;

/** Plays the log of one call into Ruby, and tracks the calls and diversions that are open. */
export class LogPlayer {
  /** The body of the `:call` that ended last. */
  captured: ReturnType<Runtime["capture"]> | undefined;
  /** A task that the engine is to run outside Ruby, since it may wait. */
  handedOver: Task<unknown> | undefined;
  /**
   * An error that stopped the log from being played. Text is missing because of it, so it is thrown
   * even if Ruby code rescues it.
   */
  failure: { thrown: unknown } | undefined;
  /**
   * The calls of defined blocks that are under way, and the functions that end the open indents,
   * diversions and captures. The innermost is last.
   */
  readonly #open: ((() => void) | { call: Call; caller: Runtime })[] = [];

  constructor(
    readonly ledger: Ledger,
    public runtime: Runtime,
    readonly mayWait: boolean = false,
  ) {}

  get inCall(): boolean {
    return this.#open.some((entry) => typeof entry !== "function");
  }

  open(end: () => void): void {
    this.#open.push(end);
  }

  close(): void {
    (this.#open.pop() as () => void)();
  }

  define(opener: Opener): number {
    return this.ledger.definitions.push(opener) - 1;
  }

  /**
   * Ends the innermost call of a defined block, and returns its text. An error from here already
   * has its position.
   */
  endCall(failure?: { thrown: unknown }): Eventual<unknown> {
    while (typeof this.#open.at(-1) === "function") this.close();
    const { call, caller } = this.#open.pop() as { call: Call; caller: Runtime };
    this.runtime = caller;
    return call.end(failure);
  }

  /** Ends all that Ruby has left open. */
  finish(): void {
    while (this.#open.length > 0) {
      if (this.inCall) quietly(() => this.endCall(this.failure));
      else this.close();
    }
  }

  play(log: string): void {
    if (this.failure) return;
    try {
      this.#entries(log);
    } catch (thrown) {
      this.failure = { thrown: this.runtime.positioned(thrown) };
    }
  }

  #entries(log: string): void {
    const { mark, steps, definitions } = this.ledger;
    let mask: string | undefined;
    for (let at = 0; at < log.length;) {
      const end = log.indexOf(mark, at);
      const letter = log[end + mark.length];
      if (letter === "h") mask = log.slice(at, end);
      else if (end > at) {
        const text = log.slice(at, end);
        this.runtime.show(mask === undefined ? text : markup(text, mask));
        mask = undefined;
      } else mask = undefined;
      at = end + mark.length + 1;
      let table: readonly Step[] | undefined;
      for (let number = 0, code = 0; code !== SEMICOLON;) {
        code = log.charCodeAt(at++);
        if (code !== COMMA && code !== SEMICOLON) {
          number = number * 10 + code - ZERO;
          continue;
        }
        if (table) table[number]!(this);
        else if (letter === "t") table = steps.get(number)!;
        else if (letter === "c") this.#beginCall(definitions[number]!);
        number = 0;
      }
    }
  }

  #beginCall(opener: Opener): void {
    const caller = this.runtime;
    const call = opener(caller);
    this.#open.push({ call, caller });
    this.runtime = call.runtime;
  }
}
