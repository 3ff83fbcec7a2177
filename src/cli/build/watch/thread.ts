/**
 * A watched build in a worker, which inherits narrow permissions where a process could not. This
 * file is also the worker's program.
 */
import { Fault } from "../../../base/fault.ts";
import { Status } from "../../status.ts";
import { printable, say } from "../../terminal.ts";
import type { BuildRequest } from "../build.ts";
import { buildObserved, type Message, type Start } from "./observed.ts";

/**
 * A worker runs on for a while after `terminate`. A shared cell keeps it from replacing a file
 * from then on, and keeps the watcher from stopping it halfway through one.
 */
const [FREE, REPLACING, STOPPED] = [0, 1, 2];

export const startThread: Start = (request, tell) => {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(import.meta.url, { type: "module" });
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

interface WorkerScope {
  onmessage: (event: MessageEvent<{ request: BuildRequest; cell: Int32Array }>) => void;
  postMessage(message: Message): void;
}

if (import.meta.main) {
  Error.stackTraceLimit = 30;
  const scope = globalThis as unknown as WorkerScope;
  scope.onmessage = ({ data: { request, cell } }) =>
    buildObserved(request, (message) => scope.postMessage(message), {
      shield(action) {
        if (Atomics.compareExchange(cell, 0, FREE, REPLACING) === STOPPED) {
          throw new Fault("This run was stopped for a newer one");
        }
        try {
          return action();
        } finally {
          Atomics.store(cell, 0, FREE);
        }
      },
    });
}
