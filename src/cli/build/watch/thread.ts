/**
 * Runs one build for `--watch` in a worker. A worker inherits narrow permissions, which a new
 * process would not.
 */
import {
  beforeEachWrite,
  type CreateOptions,
  type FileWriter,
  WrappedFileSystem,
} from "../../../files/file_system.ts";
import { ClosedPipe } from "../../../files/os.ts";
import { programUrl } from "../../launch.ts";
import { ROLES } from "../../options/flags.ts";
import { Status } from "../../status.ts";
import { printable, say, standardOutput } from "../../terminal.ts";
import type { BuildOptions, BuildRequest } from "../build.ts";
import { type BuildMessage, buildObserved, type StartBuild } from "./observed.ts";

/**
 * The values of the state that the watcher and the worker share. `terminate` does not end a busy
 * worker, so the watcher sets STOPPED, and the worker's next write throws. While the state is
 * REPLACING, the worker is replacing a file, and the watcher waits.
 */
const [FREE, REPLACING, STOPPED] = [0, 1, 2];

export const startThread: StartBuild = (request, send) => {
  const state = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(programUrl(), { type: "module", name: ROLES.watched });
  worker.onmessage = ({ data }) => send(data);
  worker.onerror = (event) => {
    event.preventDefault();
    say(`mucgly: error: ${printable(event.message)}\n`);
    send({ kind: "ended", status: Status.error });
  };
  worker.postMessage({ request, state });
  return async () => {
    while (Atomics.compareExchange(state, 0, FREE, STOPPED) === REPLACING) {
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
    worker.terminate();
  };
};

/**
 * Returns the options for a build that can be stopped. Once `state` is STOPPED, the next write ends
 * the build quietly, as a closed pipe would.
 */
function stoppable(state: Int32Array): BuildOptions {
  const throwIfStopped = (current: number) => {
    if (current === STOPPED) throw new ClosedPipe("This run was stopped for a newer one");
  };
  const guarded = (writer: FileWriter) =>
    beforeEachWrite(writer, () => throwIfStopped(Atomics.load(state, 0)));
  class GuardedFileSystem extends WrappedFileSystem {
    override create(path: string, options?: CreateOptions): FileWriter {
      return guarded(super.create(path, options));
    }
  }
  return {
    observe: (files) => new GuardedFileSystem(files),
    stdout: guarded(standardOutput()),
    shield(action) {
      throwIfStopped(Atomics.compareExchange(state, 0, FREE, REPLACING));
      try {
        return action();
      } finally {
        Atomics.store(state, 0, FREE);
      }
    },
  };
}

interface WorkerScope {
  onmessage: (event: MessageEvent<{ request: BuildRequest; state: Int32Array }>) => void;
  postMessage(message: BuildMessage): void;
}

/** Runs within the worker: waits for the request, and builds it. */
export function runThread(): void {
  const scope = globalThis as unknown as WorkerScope;
  scope.onmessage = ({ data: { request, state } }) =>
    buildObserved(request, (message) => scope.postMessage(message), stoppable(state));
}
