/**
 * A watched build in a process of its own, which can be stopped whatever its macros do and leaves
 * nothing behind. It gets the request on standard input, and answers as a confined process does.
 */
import { NO_BYTES } from "../../../base/bytes.ts";
import { quietly, writeAll } from "../../../files/os.ts";
import { launch } from "../../launch.ts";
import { frameStart, requestsIn } from "../../sandbox/protocol.ts";
import { Status } from "../../status.ts";
import { shield, startWatchdog } from "../signals.ts";
import { buildObserved, type Message, type Start } from "./observed.ts";

/** How long a process is asked to end before it is killed, in milliseconds. */
const GRACE = 1000;

export const startProcess: Start = (request, tell) => {
  const child = launch("watched");
  const json = new TextEncoder().encode(JSON.stringify(request));
  ReadableStream.from([json]).pipeTo(child.stdin).catch(() => {});
  const relay = (text: Uint8Array) => quietly(() => writeAll(Deno.stderr, text));
  (async () => {
    for await (const { head } of requestsIn(child.stderr, relay)) tell(head as Message);
    // This counts only if it came to no proper end: a macro has called `Deno.exit`, say.
    const { success, signal } = await child.status;
    if (signal !== "SIGINT") tell({ kind: "ended", status: success ? Status.done : Status.error });
  })().catch(() => tell({ kind: "ended", status: Status.error }));

  return async () => {
    // SIGTERM is ignored for the moment in which a file is replaced, so it is sent until it works.
    const asked = performance.now();
    const signal = () =>
      quietly(() => child.kill(performance.now() - asked < GRACE ? "SIGTERM" : "SIGKILL"));
    signal();
    const timer = setInterval(signal, 10);
    await child.status;
    clearInterval(timer);
  };
};

/** The other side. */
export async function runWatched(): Promise<number> {
  // Should the watcher be killed, a macro that loops must not live on.
  startWatchdog(
    `setInterval(() => Deno.ppid === ${Deno.ppid} || Deno.kill(Deno.pid, "SIGKILL"), 500)`,
  );
  const request = await new Response(Deno.stdin.readable).json();
  const tell = (message: Message) => writeAll(Deno.stderr, frameStart(message, NO_BYTES));
  await buildObserved(request, tell, { shield });
  return Status.done;
}
