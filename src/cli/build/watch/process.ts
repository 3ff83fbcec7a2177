/**
 * Runs one build for `--watch` in a process of its own, which can be stopped whatever its macros
 * do, and leaves nothing behind. The process reads its request from standard input, and answers on
 * standard error in the sandbox's protocol.
 */
import { NO_BYTES } from "../../../base/bytes.ts";
import { quietly, writeAll } from "../../../files/os.ts";
import { launch } from "../../launch.ts";
import { packetStart, requestsIn } from "../../sandbox/protocol.ts";
import { Status } from "../../status.ts";
import { shield, startWatchdog } from "../signals.ts";
import { type BuildMessage, buildObserved, type StartBuild } from "./observed.ts";

/** How many milliseconds a process has to obey SIGTERM before it is killed. */
const KILL_DELAY = 1000;

export const startProcess: StartBuild = (request, send) => {
  const child = launch("watched");
  const json = new TextEncoder().encode(JSON.stringify(request));
  ReadableStream.from([json]).pipeTo(child.stdin).catch(() => {});
  const relay = (text: Uint8Array) => quietly(() => writeAll(Deno.stderr, text));
  (async () => {
    for await (const { head } of requestsIn(child.stderr, relay)) send(head as BuildMessage);
    // The watcher uses this message only if the process did not report its own end, as happens when
    // a macro calls `Deno.exit`.
    const { success, signal } = await child.status;
    if (signal !== "SIGINT") send({ kind: "ended", status: success ? Status.done : Status.error });
  })().catch(() => send({ kind: "ended", status: Status.error }));

  return async () => {
    // The process ignores SIGTERM while it replaces a file, so the signal is sent repeatedly.
    const asked = performance.now();
    const signal = () =>
      quietly(() => child.kill(performance.now() - asked < KILL_DELAY ? "SIGTERM" : "SIGKILL"));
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
  const send = (message: BuildMessage) => writeAll(Deno.stderr, packetStart(message, NO_BYTES));
  await buildObserved(request, send, { shield });
  return Status.done;
}
