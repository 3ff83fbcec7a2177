/** Makes the calls into Ruby, and answers Ruby's requests. The other side is prelude/bridge.rb. */
import type { SourceText } from "../../base/source_text.ts";
import type { Task } from "../../base/task.ts";
import { quietly } from "../../files/os.ts";
import type { Code, Host, Scope } from "../language.ts";
import { Disk } from "./disk/calls.ts";
import { Failures, type ListingFinder, type RubyException } from "./failures.ts";
import { type Listing, Listings } from "./listings.ts";
import { Machine } from "./machine.ts";
import type { Plans } from "./plans.ts";
import { BRIDGE, type Operation, OPERATIONS } from "./prelude.ts";
import { LogPlayer } from "./log_player.ts";
import { refusePromise, type Service, type ServiceHost, servicesFor } from "./services.ts";
import { processCalls } from "./system.ts";

/** A scope as the engine holds it. The scope itself lives in Ruby, which knows it by `id`. */
export interface RubyScope {
  readonly id: number;
}

export const GLOBALS: RubyScope = { id: 0 };

/** The state of one call into Ruby, beyond the two integers that are passed directly. */
interface CallState {
  /** The code that the call runs. */
  readonly code?: Code;
  /** A value that Ruby fetches during the call. */
  readonly operand?: unknown;
  /**
   * Plays what Ruby logs during the call. A call that runs a tree is given its player. Any other
   * call gets one when Ruby first logs something.
   */
  player?: LogPlayer;
}

export class Bridge implements ServiceHost {
  readonly listings: Listings = new Listings();
  readonly failures: Failures;
  readonly machine: Machine;
  readonly disk: Disk;
  readonly #services: Record<string, Service>;
  #state: CallState | undefined;
  #prepared = false;
  interceptSource: ((file: SourceText) => void) | undefined;

  constructor(readonly host: Host, module: WebAssembly.Module, readonly plans: Plans) {
    this.#services = servicesFor(this);
    this.failures = new Failures(host, () => this.disk.wantedFlag);
    this.machine = new Machine({
      call: (name, values) => this.#serve(name, values),
      block: (id) => (...operand: unknown[]) =>
        this.call("invoke", id, host.runtime().scope, { operand }),
      log: (text) => this.player.play(text),
      refusal: (thrown) => this.failures.toRuby(thrown, this.#state?.player?.failure !== undefined),
    });
    const { memory } = this.machine;
    this.disk = new Disk(
      memory,
      host,
      () => (this.#state?.player?.runtime ?? host.runtime()).macro?.location,
    );
    const system = { ...processCalls(memory), ...this.disk.calls() };
    this.machine.start(module, system, BRIDGE, this.disk.mounts.join("\0"));
  }

  /** Whether no call of Ruby is under way. */
  get idle(): boolean {
    return this.#state === undefined;
  }

  /** Calls Ruby's method `operation` with the argument `number`, in `scope`. */
  call(operation: Operation, number: number, scope: Scope, state: CallState = {}): unknown {
    if (!this.#prepared) this.#prepare();
    const [outer, isTree] = [this.#state, state.player !== undefined];
    this.#state = state;
    try {
      this.host.expectLoopsOrPromises();
      const result = this.machine.call(
        OPERATIONS.indexOf(operation),
        number,
        (scope as RubyScope).id,
      );
      if (state.player?.failure) throw state.player.failure.thrown;
      if (typeof result !== "object" || result === null || result instanceof String) return result;
      throw this.failures.fromRuby(result as RubyException, this.listingFinder());
    } finally {
      this.#state = outer;
      if (!isTree) state.player?.finish();
    }
  }

  source(file: SourceText): void {
    if (this.interceptSource) return this.interceptSource(file);
    const operand = [file.text, this.listings.add(file)];
    this.call("source", 0, this.host.runtime().scope, { operand });
  }

  /** Runs the task that Ruby has handed over, and returns the result or failure to send back. */
  *outcomeOf(player: LogPlayer): Task<unknown[]> {
    try {
      return [yield* player.handedOver!];
    } catch (thrown) {
      return [null, this.failures.toRuby(player.runtime.positioned(thrown), false)];
    } finally {
      player.handedOver = undefined;
    }
  }

  get operand(): unknown {
    return this.#state!.operand;
  }

  get player(): LogPlayer {
    return this.#state!.player ??= new LogPlayer(this.plans.ledger, this.host.runtime());
  }

  /**
   * Sends Ruby its environment variables and options. This is put off until the first call, because
   * the sandbox hides environment variables only after Ruby has started.
   */
  #prepare(): void {
    this.#prepared = true;
    const visible = Deno.permissions.querySync({ name: "env" }).state === "granted";
    const environment = Object.entries(visible ? Deno.env.toObject() : {})
      .filter(([name]) => /^[^=]+$/.test(name));
    const { bareNames, multipass, autoEscape, alone } = this.host.options;
    const options = { bareNames, multipass, autoEscape, published: alone };
    this.call("prepare", 0, GLOBALS, { operand: [environment, this.disk.folder, options] });
  }

  /**
   * Answers a request from Ruby with the service or the member of `Mucgly` of that name. If Ruby is
   * within a call of a defined block, the member acts on that call's expansion.
   */
  #serve(name: string, values: unknown[]): unknown {
    const player = this.#state?.player;
    if (player?.failure && name !== "abandon") throw player.failure.thrown;
    const answer = () => {
      const member = this.#services[name] ?? this.host.members[name];
      return typeof member === "function" ? refusePromise(member(...values as never[])) : member;
    };
    return player ? player.runtime.within(answer) : answer();
  }

  listingFinder(): ListingFinder {
    const { code, player } = this.#state!;
    const running = player && (player.inCall || !code) ? player.runtime.macro : code;
    return (path, line = 1, label = "") => {
      if (this.listings.isTemplate(path)) return this.listings.onLine(path, line, label, running);
      const known = this.#listing(path);
      // Equal macros share one listing, which remembers only the first of them.
      return path.startsWith("(macro ") && known?.text === running?.text ? running : known;
    };
  }

  #listing(path: string): Listing | undefined {
    const [, plan, index] = /^\(macro (\d+)\.(\d+)\)$/.exec(path) ?? [];
    if (plan) return this.plans.get(Number(plan))?.codes[Number(index)]?.code;
    // A file that Ruby's own `require` or `load` has read has no listing, so it is read here.
    return this.listings.find(path) ??
      (path.endsWith(".rb") ? quietly(() => this.host.readCode(path)) : undefined);
  }

  fileOf(path: string): string {
    if (!path.startsWith("(macro ")) return path;
    return this.listingFinder()(path)?.locate(0).file ?? this.host.currentFile();
  }
}
