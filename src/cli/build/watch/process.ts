/**
 * Runs one build for `--watch` in a process of its own, which can be stopped whatever its macros
 * do, and leaves nothing behind. The process reads its request from standard input, and answers on
 * standard error in the sandbox's protocol.
 */
import { NO_BYTES } from "../../../base/bytes.ts";
import { quietly, writeAll } from "../../../files/os.ts";
import { launch } from "../../launch.ts";
import { frameStart, requestsIn } from "../../sandbox/protocol.ts";
import { Status } from "../../status.ts";
import { shield, startWatchdog } from "../signals.ts";
import { buildObserved, type Message, type Start } from "./observed.ts";

/** How many milliseconds a process has to obey SIGTERM before it is killed. */
const GRACE = 1000;

export const startProcess: Start = (request, tell) => {
  const child = launch("watched");
  const json = new TextEncoder().encode(JSON.stringify(request));
  ReadableStream.from([json]).pipeTo(child.stdin).catch(() => {});
  const relay = (text: Uint8Array) => quietly(() => writeAll(Deno.stderr, text));
  (async () => {
    for await (const { head } of requestsIn(child.stderr, relay)) tell(head as Message);
    // The watcher heeds this only if the process did not report its own end, as after `Deno.exit`.
    const { success, signal } = await child.status;
    if (signal !== "SIGINT") tell({ kind: "ended", status: success ? Status.done : Status.error });
  })().catch(() => tell({ kind: "ended", status: Status.error }));

  return async () => {
    // The process ignores SIGTERM while it replaces a file, so the signal is sent repeatedly.
    const asked = performance.now();
    const signal = () =>
      quietly(() => child.kill(performance.now() - asked < GRACE ? "SIGTERM" : "SIGKILL"));
    signal();
    const timer = setInterval(signal, 10);
    await child.status;
    clearInterval(timer);
  };
};

/** Runs within the new process: reads the request, and builds it. */
export async function runWatched(): Promise<number> {
  // If the watcher is killed, this process ends too, even while a macro loops for ever.
  startWatchdog(
    `setInterval(() => Deno.ppid === ${Deno.ppid} || Deno.kill(Deno.pid, "SIGKILL"), 500)`,
  );
  const request = await new Response(Deno.stdin.readable).json();
  const tell = (message: Message) => writeAll(Deno.stderr, frameStart(message, NO_BYTES));
  await buildObserved(request, tell, { shield });
  return Status.done;
}
