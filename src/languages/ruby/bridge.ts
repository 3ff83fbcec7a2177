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
import { Replay } from "./replay.ts";
import { type Caller, finished, type Service, servicesFor } from "./services.ts";
import { processCalls } from "./system.ts";

/** A scope lives in Ruby, which knows it by this number. */
export interface Held {
  readonly id: number;
}

export const GLOBALS: Held = { id: 0 };

/** What belongs to one call of Ruby, beyond its two integers. */
interface Details {
  /** The code that it runs. */
  readonly code?: Code;
  /** A value that it fetches. */
  readonly operand?: unknown;
  /** Made when it first logs something, unless it runs a tree. */
  replay?: Replay;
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
      log: (text) => this.replay.play(text),
      refusal: (thrown) =>
        this.failures.toRuby(thrown, this.#details?.replay?.failure !== undefined),
    });
    const { memory } = this.machine;
    this.disk = new Disk(
      memory,
      host,
      () => (this.#details?.replay?.runtime ?? host.runtime()).macro?.location,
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
    const [outer, isTree] = [this.#details, details.replay !== undefined];
    this.#details = details;
    try {
      this.host.expectLoopsOrPromises();
      const result = this.machine.call(OPERATIONS.indexOf(operation), number, (scope as Held).id);
      if (details.replay?.failure) throw details.replay.failure.thrown;
      if (typeof result !== "object" || result === null || result instanceof String) return result;
      throw this.failures.fromRuby(result as Report, this.finder());
    } finally {
      this.#details = outer;
      if (!isTree) details.replay?.finish();
    }
  }

  source(file: SourceText): void {
    if (this.takeSource) return this.takeSource(file);
    const operand = [file.text, this.listings.add(file)];
    this.call("source", 0, this.host.runtime().scope, { operand });
  }

  /** What Ruby is told of the task that it has handed over. */
  *outcomeOf(replay: Replay): Task<unknown[]> {
    try {
      return [yield* replay.handedOver!];
    } catch (thrown) {
      return [null, this.failures.toRuby(replay.runtime.positioned(thrown), false)];
    } finally {
      replay.handedOver = undefined;
    }
  }

  get operand(): unknown {
    return this.#details!.operand;
  }

  get replay(): Replay {
    return this.#details!.replay ??= new Replay(this.plans.ledger, this.host.runtime());
  }

  /** Not done at the start: the sandbox hides environment variables only after that. */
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
    const replay = this.#details?.replay;
    if (replay?.failure && name !== "abandon") throw replay.failure.thrown;
    const answer = () => {
      const member = this.#services[name] ?? this.host.members[name];
      return typeof member === "function" ? finished(member(...values as never[])) : member;
    };
    return replay ? replay.runtime.within(answer) : answer();
  }

  finder(): Finder {
    const { code, replay } = this.#details!;
    const running = replay && (replay.inCall || !code) ? replay.runtime.macro : code;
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
