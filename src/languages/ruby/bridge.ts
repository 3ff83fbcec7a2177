/** JavaScript's side of prelude/bridge.rb: the calls into Ruby, and what Ruby asks for in them. */
import { Fault } from "../../base/fault.ts";
import type { SourceText } from "../../base/source_text.ts";
import { drive, isPromise, type Task } from "../../base/task.ts";
import { VERSION } from "../../base/version.ts";
import { quietly, writeAll } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { UTF8 } from "../../files/unicode.ts";
import type { Code, Host, Runtime, Scope } from "../language.ts";
import { Disk } from "./disk/calls.ts";
import { native } from "./disk/view.ts";
import { Failures, type Finder, type Report } from "./failures.ts";
import { type Listing, Listings, macroPath } from "./listings.ts";
import { Machine } from "./machine.ts";
import type { Plans } from "./plans.ts";
import { BRIDGE, type Operation, OPERATIONS, PARTS } from "./prelude.ts";
import { Replay } from "./replay.ts";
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

type Service = (...values: never[]) => unknown;

export class Bridge {
  readonly listings: Listings = new Listings();
  readonly failures: Failures;
  readonly #machine: Machine;
  readonly disk: Disk;
  readonly #services: Record<string, Service>;
  #details: Details | undefined;
  #prepared = false;
  /** While this is set, `source` hands its file over, and does not run it. */
  #takeSource: ((file: SourceText) => void) | undefined;

  constructor(readonly host: Host, module: WebAssembly.Module, readonly plans: Plans) {
    this.#services = {
      ...this.#codeServices(),
      ...this.#treeServices(),
      ...this.#memberServices(),
    };
    this.failures = new Failures(host, () => this.disk.wantedFlag);
    this.#machine = new Machine({
      call: (name, values) => this.#serve(name, values),
      block: (id) => (...operand: unknown[]) =>
        this.call("invoke", id, host.runtime().scope, { operand }),
      log: (text) => this.#replay.play(text),
      refusal: (thrown) =>
        this.failures.toRuby(thrown, this.#details?.replay?.failure !== undefined),
    });
    const { memory } = this.#machine;
    this.disk = new Disk(
      memory,
      host,
      () => (this.#details?.replay?.runtime ?? host.runtime()).macro?.location,
    );
    const system = { ...processCalls(memory), ...this.disk.calls() };
    this.#machine.start(module, system, BRIDGE, `${this.disk.folder}`);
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
      this.host.expectAnything();
      const result = this.#machine.call(OPERATIONS.indexOf(operation), number, (scope as Held).id);
      if (details.replay?.failure) throw details.replay.failure.thrown;
      if (typeof result !== "object" || result === null || result instanceof String) return result;
      throw this.failures.fromRuby(result as Report, this.#finder());
    } finally {
      this.#details = outer;
      if (!isTree) details.replay?.finish();
    }
  }

  source(file: SourceText): void {
    if (this.#takeSource) return this.#takeSource(file);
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

  get #replay(): Replay {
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

  /** Finds the code that a frame of the running call lies in. */
  #finder(): Finder {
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

  /** The file that code stands in. */
  #fileOf(path: string): string {
    if (!path.startsWith("(macro ")) return path;
    return this.#finder()(path)?.locate(0).file ?? this.host.currentFile();
  }

  #codeServices(): Record<string, Service> {
    const { host, listings } = this;
    return {
      operations: () => OPERATIONS,
      version: () => VERSION,
      part: (name: string) => PARTS[name],
      operand: () => this.#details!.operand,
      code: (id: number) => listings.description(id),
      locate: (name: string, from: string | null) => {
        const path = paths.join(
          paths.dirname(from === null ? "." : this.#fileOf(from)),
          native(name),
        );
        return [path, host.options.files.realPath(path)];
      },
      folder: (from: string) => {
        const folder = paths.dirname(this.#fileOf(from));
        const inTemplate = from.startsWith("(macro ") || listings.isTemplate(from);
        return inTemplate ? host.options.files.realPath(folder) : folder;
      },
      library(path: string) {
        const file = host.readCode(path);
        listings.add(file);
        return file.text;
      },
      dropped: (what: "value" | "text") => host.dropped(what),
      chmod: (file: string | number, mode: number) => this.disk.changeMode(file, mode),
    };
  }

  #treeServices(): Record<string, Service> {
    const { plans, listings } = this;
    return {
      mark: () => plans.ledger.mark,
      tree(id: number) {
        const { nodes, codes } = plans.get(id)!;
        return [
          nodes,
          codes.map(({ code, use }, i) => listings.place(code, use, macroPath(`${id}.${i}`))),
        ];
      },
      // Tree 0 stands for the end of a macro. The answer `true` tells Ruby to wait.
      task: (tree: number, index: number, scope: number, shallow: boolean) => {
        const replay = this.#replay;
        const { runtime } = replay;
        const outer = runtime.scope;
        runtime.scope = { id: scope };
        try {
          const task = tree === 0
            ? runtime.conclude(undefined)
            : plans.get(tree)!.steps[index]!(replay);
          if (typeof task !== "object") return task;
          if (!replay.mayWait || replay.inCall) {
            return finished(this.#machine.collectingIf(shallow, () => drive(task)));
          }
          replay.handedOver = task;
          return true;
        } catch (thrown) {
          throw runtime.positioned(thrown);
        } finally {
          if (!replay.handedOver) runtime.scope = outer;
        }
      },
      end: () => this.#replay.endCall(),
      abandon: () => void quietly(() => this.#replay.endCall()),
      /** Gives the call's text if the exception only ends it, and otherwise a ticket for it. */
      fail: (report: Report) => {
        const thrown = this.failures.fromRuby(report, this.#finder());
        try {
          return [finished(this.#replay.endCall({ thrown }))];
        } catch (positioned) {
          return [null, this.failures.ticket(positioned)];
        }
      },
      reenter: (block: () => unknown) => block(),
    };
  }

  /** The members of `Mucgly` that Ruby needs in another form. */
  #memberServices(): Record<string, Service> {
    const { host } = this;
    const members = host.members as Record<string, (value: unknown) => unknown>;
    const strings: ReturnType<Runtime["capture"]>[] = [];
    return {
      // Ruby runs the file itself, since a call within a call goes without garbage collection.
      source: (path: unknown) => {
        let taken: [text: string, path: string] | undefined;
        this.#takeSource = (file) => taken = [file.text, this.listings.add(file)];
        try {
          members.source!(path);
        } finally {
          this.#takeSource = undefined;
        }
        return taken;
      },
      expand(text: unknown, id: number) {
        const runtime = host.runtime();
        const { scope } = runtime;
        runtime.scope = { id };
        try {
          return members.expand!(text);
        } finally {
          runtime.scope = scope;
        }
      },
      // The program may need what Ruby has written.
      run: (...values: unknown[]) => {
        this.disk.commit();
        return (members.run as (...values: unknown[]) => unknown)(...values);
      },
      open_string: () => void strings.push(host.runtime().capture()),
      close_string() {
        const capture = strings.pop()!;
        capture.stop();
        return drive(capture.text());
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
