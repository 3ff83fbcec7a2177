/**
 * Lists the services that the prelude calls by name with `ask`. Any other name goes straight to the
 * member of `Mucgly`.
 */
import { Fault } from "../../base/fault.ts";
import type { SourceText } from "../../base/source_text.ts";
import { drive, isPromise } from "../../base/task.ts";
import { VERSION } from "../../base/version.ts";
import { quietly, writeAll } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { UTF8 } from "../../files/unicode.ts";
import type { Host, Runtime } from "../language.ts";
import type { Disk } from "./disk/calls.ts";
import { native } from "./disk/view.ts";
import type { Failures, ListingFinder, RubyException } from "./failures.ts";
import { type Listings, macroPath } from "./listings.ts";
import type { Machine } from "./machine.ts";
import type { Plans } from "./plans.ts";
import { OPERATIONS, PARTS } from "./prelude.ts";
import type { LogPlayer } from "./log_player.ts";
import { keepsState } from "./traits.ts";

export type Service = (...values: never[]) => unknown;

/** The parts of the bridge that the services use. */
export interface ServiceHost {
  readonly host: Host;
  readonly machine: Machine;
  readonly disk: Disk;
  readonly plans: Plans;
  readonly listings: Listings;
  readonly failures: Failures;
  /** `operand` and `player` belong to the call that is under way. */
  readonly operand: unknown;
  readonly player: LogPlayer;
  /** While this is set, the bridge passes a sourced file to this function instead of running it. */
  interceptSource: ((file: SourceText) => void) | undefined;
  /** Returns a function that finds the code for each frame in a backtrace of the current call. */
  listingFinder(): ListingFinder;
  /** The file of the code that Ruby knows by `path`. */
  fileOf(path: string): string;
}

export function servicesFor(bridge: ServiceHost): Record<string, Service> {
  return { ...codeServices(bridge), ...treeServices(bridge), ...memberServices(bridge) };
}

function codeServices(bridge: ServiceHost): Record<string, Service> {
  const { host, listings } = bridge;
  return {
    operations: () => OPERATIONS,
    version: () => VERSION,
    part: (name: string) => PARTS[name],
    operand: () => bridge.operand,
    code: (id: number) => listings.description(id),
    locate: (name: string, from: string | null) => {
      const path = paths.join(
        paths.dirname(from === null ? "." : bridge.fileOf(from)),
        native(name),
      );
      return [path, host.options.files.realPath(path)];
    },
    folder: (from: string) => {
      const folder = paths.dirname(bridge.fileOf(from));
      const inTemplate = from.startsWith("(macro ") || listings.isTemplate(from);
      return inTemplate ? host.options.files.realPath(folder) : folder;
    },
    library(path: string) {
      const file = host.readCode(path);
      listings.add(file);
      return file.text;
    },
    dropped: (what: "value" | "text") => host.dropped(what),
    chmod: (file: string | number, mode: number) => bridge.disk.changeMode(file, mode),
  };
}

function treeServices(bridge: ServiceHost): Record<string, Service> {
  const { plans, listings } = bridge;
  return {
    mark: () => plans.ledger.mark,
    tree(id: number) {
      const { nodes, codes } = plans.get(id)!;
      return [
        nodes,
        // Code that keeps state is sent as its number. Ruby then reuses the program that has run in
        // the first turns of a loop, and so keeps the state.
        codes.map(({ code, use }, i) =>
          use !== "test" && keepsState(code.text)
            ? listings.number(code, use)
            : listings.place(code, use, macroPath(`${id}.${i}`))
        ),
      ];
    },
    // Runs step `index` of a tree. Tree 0 means the work that a macro has left for its end. The
    // answer `true` tells Ruby to suspend the tree until the engine has run the task.
    task: (tree: number, index: number, scope: number, shallow: boolean) => {
      const player = bridge.player;
      const { runtime } = player;
      const outer = runtime.scope;
      runtime.scope = { id: scope };
      try {
        const task = tree === 0
          ? runtime.conclude(undefined)
          : plans.get(tree)!.steps[index]!(player);
        if (typeof task !== "object") return task;
        if (!player.mayWait || player.inCall) {
          return refusePromise(bridge.machine.collectingIf(shallow, () => drive(task)));
        }
        player.handedOver = task;
        return true;
      } catch (thrown) {
        throw runtime.positioned(thrown);
      } finally {
        if (!player.handedOver) runtime.scope = outer;
      }
    },
    end: () => bridge.player.endCall(),
    abandon: () => void quietly(() => bridge.player.endCall()),
    /**
     * Ends a call of a defined block whose body has raised an exception. If the exception only ends
     * the call, this returns the call's text. Otherwise it throws the positioned error.
     */
    fail: (report: RubyException) =>
      bridge.player.endCall({ thrown: bridge.failures.fromRuby(report, bridge.listingFinder()) }),
    reenter: (block: () => unknown) => block(),
  };
}

/** The members of `Mucgly` that Ruby needs in another form. */
function memberServices(bridge: ServiceHost): Record<string, Service> {
  const { host } = bridge;
  const members = host.members as Record<string, (value: unknown) => unknown>;
  const strings: ReturnType<Runtime["capture"]>[] = [];
  return {
    // Returns the file for Ruby to run. Running it from here would be a nested call into Ruby,
    // during which garbage collection is off.
    source: (path: unknown) => {
      let taken: [text: string, path: string] | undefined;
      bridge.interceptSource = (file) => taken = [file.text, bridge.listings.add(file)];
      try {
        members.source!(path);
      } finally {
        bridge.interceptSource = undefined;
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
    // The program may read files that Ruby has written, so those are stored first.
    run: (...values: unknown[]) => {
      bridge.disk.commit();
      return (members.run as (...values: unknown[]) => unknown)(...values);
    },
    open_string: () => void strings.push(host.runtime().capture()),
    close_string() {
      const capture = strings.pop()!;
      capture.stop();
      return drive(capture.text());
    },
    /**
     * Prints Ruby's standard output. It joins Mucgly's output if that is standard output too.
     * Otherwise it goes to standard error, so that it never gets into a file.
     */
    print(text: string) {
      if (host.members.ofilename === "<STDOUT>") members.write!(text);
      else quietly(() => writeAll(Deno.stderr, UTF8.encode(text)));
    },
  };
}

/** Returns `result`, or throws if it is a promise, which Ruby cannot wait for. */
export function refusePromise(result: unknown): unknown {
  if (!isPromise(result)) return result;
  result.then(undefined, () => {});
  throw new Fault("Ruby cannot wait for this: it runs a command that returns a promise");
}
