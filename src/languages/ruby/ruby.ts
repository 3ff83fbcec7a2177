/** Implements the engine's `Language` interface for Ruby, by calls into the interpreter. */
import { Fault } from "../../base/fault.ts";
import { largeFile, preload } from "../../base/large_files.ts";
import type { SourceText } from "../../base/source_text.ts";
import type { Task } from "../../base/task.ts";
import { quietly } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import type { Macro } from "../../syntax/tokens.ts";
import type { Block } from "../../syntax/tree.ts";
import type {
  Code,
  Diagnosis,
  Host,
  Jump,
  Language,
  Loop,
  Program,
  Runtime,
  Scope,
  Use,
} from "../language.ts";
import { macrosInLoops } from "../loops.ts";
import { Bridge, GLOBALS, type RubyScope } from "./bridge.ts";
import { loopHeader } from "./headers.ts";
import { binderOf, codeOf, type PlanHost } from "./plan.ts";
import { Plans } from "./plans.ts";
import { LogPlayer } from "./log_player.ts";

/** An environment for Ruby macros: one interpreter, which shares nothing with any other. */
export class Ruby implements Language, PlanHost {
  readonly globals: RubyScope = GLOBALS;
  readonly #plans: Plans;
  readonly #bridge: Bridge;
  /** The last tokens of the blocks that {@link review} has seen. */
  readonly #reviewed = new WeakSet<Macro>();
  readonly #jobs = new Set<object>();

  static async load(): Promise<(host: Host) => Ruby> {
    await preload("ruby");
    const module = largeFile("ruby").content;
    return (host) => new Ruby(host, module);
  }

  private constructor(host: Host, module: WebAssembly.Module) {
    this.#plans = new Plans(this);
    this.#bridge = new Bridge(host, module, this.#plans);
  }

  set(name: string, value: unknown): void {
    this.#bridge.call("assign", 0, GLOBALS, { operand: [name, value] });
  }

  number(code: Code, use: Use): number {
    return this.#bridge.listings.number(code, use);
  }

  compile(code: Code, use: Use): Program {
    let id = this.number(code, use);
    return (scope) => {
      if (!this.#bridge.listings.description(id)) id = this.number(code, use);
      return this.#bridge.call(use, id, scope, { code });
    };
  }

  enter(scope: Scope): RubyScope {
    return { id: this.#bridge.call("enter", (scope as RubyScope).id, scope) as number };
  }

  // deno-lint-ignore require-yield
  *loop(header: Macro, scope: Scope): Task<Loop> {
    const bridge = this.#bridge;
    const { pattern, names, items } = loopHeader(header.text);
    const [code, binder] = [codeOf(header, items), binderOf(header, pattern)];
    const operand = [this.number(binder, "test"), names, header.rules.blockScopes];
    const id = bridge.call("start_loop", this.number(code, "test"), scope, {
      code,
      operand,
    }) as number;
    const next = () => {
      const turn = bridge.call("next_turn", id, scope, { code: binder }) as number | null;
      return turn === null ? undefined : { id: turn };
    };
    const run = (block: Block, runtime: Runtime) => this.run(block, runtime, id);
    return {
      next: () => atOnce(next),
      *rest(block, runtime) {
        if (bridge.call("more_turns", id, scope, { code })) yield* run(block, runtime);
      },
      // This fails only if Ruby has crashed, and that error is already on its way to the user.
      close: () => atOnce(() => void quietly(() => bridge.call("end_loop", id, scope))),
    };
  }

  /**
   * Runs a block as one Ruby lambda. `begunLoop` is Ruby's number for a loop whose first turns the
   * engine has run. `tree` is then that loop's block, and only its remaining turns run.
   */
  *run(tree: Block, runtime: Runtime, begunLoop?: number): Task<Jump | undefined> {
    const bridge = this.#bridge;
    const { scope } = runtime;
    const { id, release } = this.#plans.take(tree, begunLoop !== undefined);
    const player = new LogPlayer(this.#plans.ledger, runtime, runtime.mayPause && bridge.idle);
    try {
      let result = bridge.call("run_tree", id, scope, {
        player,
        operand: [begunLoop, player.mayWait],
      });
      // If the tree has to wait, Ruby suspends it and returns a number by which to resume it.
      while (typeof result === "number") {
        const operand = yield* bridge.outcomeOf(player);
        result = bridge.call("resume", result, scope, { player, operand });
      }
      return result as Jump | null ?? undefined;
    } finally {
      player.finish();
      runtime.scope = scope;
      release();
    }
  }

  /** Warns of a `next` or a `break` that looks as if it acted on a loop of the template. */
  review(block: Block, runtime: Runtime): void {
    if (this.#reviewed.has(block.end!)) return;
    this.#reviewed.add(block.end!);
    for (const macro of macrosInLoops([block])) {
      const { kind, text } = macro;
      // Code without either word has no such jump, and need not be parsed.
      if (kind !== "code" && kind !== "value" || !/next|break/.test(text)) continue;
      const jump = this.#bridge.call("own_jump", 0, GLOBALS, { operand: text });
      if (!jump) continue;
      const { beg, end } = macro.pair;
      const command = jump === "next" ? ":continue" : ":break";
      runtime.warn(
        "jump",
        `This "${jump}" ends only its macro, and does not act on the loop`,
        `write ${beg}:if …${end}${beg}${command}${end}${beg}:end${end}`,
        macro,
      );
    }
  }

  source(file: SourceText): void {
    if (/^\.[mc]?[jt]s$/.test(paths.extension(file.file))) {
      throw new Fault(`Cannot source "${file.file}": macros are Ruby`, {
        hint: "for macros in JavaScript, give --lang js",
      });
    }
    this.#bridge.source(file);
  }

  /** Runs a top-level input. Ruby's changes to files are stored only if the input succeeds. */
  *supervise<T>(job: object, work: Task<T>): Task<T> {
    if (this.#jobs.has(job)) return yield* work;
    const { disk } = this.#bridge;
    this.#jobs.add(job);
    try {
      const result = yield* work;
      disk.commit();
      return result;
    } catch (error) {
      // Inputs that run side by side share their changes, and the others still need theirs.
      if (this.#jobs.size === 1) disk.discard();
      throw error;
    } finally {
      this.#jobs.delete(job);
    }
  }

  diagnose(thrown: unknown): Diagnosis {
    return this.#bridge.failures.diagnose(thrown);
  }
}

// deno-lint-ignore require-yield
function* atOnce<T>(action: () => T): Task<T> {
  return action();
}
