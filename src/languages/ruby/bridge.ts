/** JavaScript's side of prelude/bridge.rb: the calls into Ruby. */
import type { SourceText } from "../../base/source_text.ts";
import type { Task } from "../../base/task.ts";
import { quietly } from "../../files/os.ts";
import type { Code, Host, Scope } from "../language.ts";
import { Disk } from "./disk/calls.ts";
import { Failures, type Finder, type Report } from "./failures.ts";
import { type Listing, Listings } from "./listings.ts";
import { Machine } from "./machine.ts";
import type { Plans } from "./plans.ts";
import { BRIDGE, type Operation, OPERATIONS } from "./prelude.ts";
import { LogPlayer } from "./log_player.ts";
import { type Caller, finished, type Service, servicesFor } from "./services.ts";
import { processCalls } from "./system.ts";

/** A scope lives in Ruby, which knows it by this number. */
export interface Held {
  readonly id: number;
}

export const GLOBALS: Held = { id: 0 };

/** The state of one call into Ruby, beyond the two integers that are passed directly. */
interface Details {
  /** The code that the call runs. */
  readonly code?: Code;
  /** A value that Ruby fetches during the call. */
  readonly operand?: unknown;
  /**
   * Plays the call's log. A tree brings its own player; other calls get one when they first log.
   */
  player?: LogPlayer;
}

export class Bridge implements Caller {
  readonly listings: Listings = new Listings();
  readonly failures: Failures;
  readonly machine: Machine;
  readonly disk: Disk;
  readonly #services: Record<string, Service>;
  #details: Details | undefined;
  #prepared = false;
  takeSource: ((file: SourceText) => void) | undefined;

  constructor(readonly host: Host, module: WebAssembly.Module, readonly plans: Plans) {
    this.#services = servicesFor(this);
    this.failures = new Failures(host, () => this.disk.wantedFlag);
    this.machine = new Machine({
      call: (name, values) => this.#serve(name, values),
      block: (id) => (...operand: unknown[]) =>
        this.call("invoke", id, host.runtime().scope, { operand }),
      log: (text) => this.player.play(text),
      refusal: (thrown) =>
        this.failures.toRuby(thrown, this.#details?.player?.failure !== undefined),
    });
    const { memory } = this.machine;
    this.disk = new Disk(
      memory,
      host,
      () => (this.#details?.player?.runtime ?? host.runtime()).macro?.location,
    );
    const system = { ...processCalls(memory), ...this.disk.calls() };
    this.machine.start(module, system, BRIDGE, `${this.disk.folder}`);
  }

  /** Whether no call of Ruby is under way. */
  get idle(): boolean {
    return this.#details === undefined;
  }

  call(operation: Operation, number: number, scope: Scope, details: Details = {}): unknown {
    if (!this.#prepared) this.#prepare();
    const [outer, isTree] = [this.#details, details.player !== undefined];
    this.#details = details;
    try {
      this.host.expectLoopsOrPromises();
      const result = this.machine.call(OPERATIONS.indexOf(operation), number, (scope as Held).id);
      if (details.player?.failure) throw details.player.failure.thrown;
      if (typeof result !== "object" || result === null || result instanceof String) return result;
      throw this.failures.fromRuby(result as Report, this.finder());
    } finally {
      this.#details = outer;
      if (!isTree) details.player?.finish();
    }
  }

  source(file: SourceText): void {
    if (this.takeSource) return this.takeSource(file);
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
    return this.#details!.operand;
  }

  get player(): LogPlayer {
    return this.#details!.player ??= new LogPlayer(this.plans.ledger, this.host.runtime());
  }

  /**
   * Sends Ruby its environment and options. This waits for the first call, because the sandbox
   * hides environment variables only after Ruby has started.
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

  /** Answers Ruby, on behalf of the defined block that it is in, if any. */
  #serve(name: string, values: unknown[]): unknown {
    const player = this.#details?.player;
    if (player?.failure && name !== "abandon") throw player.failure.thrown;
    const answer = () => {
      const member = this.#services[name] ?? this.host.members[name];
      return typeof member === "function" ? finished(member(...values as never[])) : member;
    };
    return player ? player.runtime.within(answer) : answer();
  }

  finder(): Finder {
    const { code, player } = this.#details!;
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
    // The last is a file that Ruby has loaded by itself.
    return this.listings.find(path) ??
      (path.endsWith(".rb") ? quietly(() => this.host.readCode(path)) : undefined);
  }

  fileOf(path: string): string {
    if (!path.startsWith("(macro ")) return path;
    return this.finder()(path)?.locate(0).file ?? this.host.currentFile();
  }
}
