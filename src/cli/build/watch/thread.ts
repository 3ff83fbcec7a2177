/**
 * Runs one build for `--watch` in a worker. A worker inherits narrow permissions, which a new
 * process would not.
 */
import {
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
import { buildObserved, type Message, type Start } from "./observed.ts";

/**
 * The states of a cell that the watcher and the worker share. `terminate` does not end a busy
 * worker, so the watcher sets STOPPED, and the worker's next write throws. While the cell says
 * REPLACING, the worker is replacing a file, and the watcher waits.
 */
const [FREE, REPLACING, STOPPED] = [0, 1, 2];

export const startThread: Start = (request, tell) => {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(programUrl(), { type: "module", name: ROLES.watched });
  worker.onmessage = ({ data }) => tell(data);
  worker.onerror = (event) => {
    event.preventDefault();
    say(`mucgly: error: ${printable(event.message)}\n`);
    tell({ kind: "ended", status: Status.error });
  };
  worker.postMessage({ request, cell });
  return async () => {
    while (Atomics.compareExchange(cell, 0, FREE, STOPPED) === REPLACING) {
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
    worker.terminate();
  };
};

/** Gives options with which a stopped build ends quietly and writes no more, as at a closed pipe. */
function stoppable(cell: Int32Array): BuildOptions {
  const throwIfStopped = (state: number) => {
    if (state === STOPPED) throw new ClosedPipe("This run was stopped for a newer one");
  };
  const guarded = (writer: FileWriter): FileWriter => ({
    write(bytes) {
      throwIfStopped(Atomics.load(cell, 0));
      writer.write(bytes);
    },
    commit: () => writer.commit(),
    discard: () => writer.discard(),
  });
  class GuardedFileSystem extends WrappedFileSystem {
    override create(path: string, options?: CreateOptions): FileWriter {
      return guarded(super.create(path, options));
    }
  }
  return {
    observe: (files) => new GuardedFileSystem(files),
    stdout: guarded(standardOutput()),
    shield(action) {
      throwIfStopped(Atomics.compareExchange(cell, 0, FREE, REPLACING));
      try {
        return action();
      } finally {
        Atomics.store(cell, 0, FREE);
      }
    },
  };
}

interface WorkerScope {
  onmessage: (event: MessageEvent<{ request: BuildRequest; cell: Int32Array }>) => void;
  postMessage(message: Message): void;
}

/** Runs within the worker: waits for the request, and builds it. */
export function runThread(): void {
  const scope = globalThis as unknown as WorkerScope;
  scope.onmessage = ({ data: { request, cell } }) =>
    buildObserved(request, (message) => scope.postMessage(message), stoppable(cell));
}
