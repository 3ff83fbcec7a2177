/**
 * SIGINT and SIGTERM. Their default action is already safe, since temporary files have a name only
 * within {@link shield}. What is added is a message, and it has to come from another thread: a
 * listener on the main one would never run while a macro loops, and so make the process deaf.
 */
import { quietly } from "../../files/os.ts";
import { startWatchdog } from "./watchdog.ts";

export const SIGNALS: readonly Deno.Signal[] = ["SIGINT", "SIGTERM"];

export function stoppedBy(signal: string): string {
  return `mucgly: error: Interrupted by ${signal}; unfinished outputs are as they were\n`;
}

/** Holds signals off for the length of `action`. */
export function shield<T>(action: () => T): T {
  const ignore = () => {};
  for (const signal of SIGNALS) quietly(() => Deno.addSignalListener(signal, ignore));
  try {
    return action();
  } finally {
    for (const signal of SIGNALS) quietly(() => Deno.removeSignalListener(signal, ignore));
  }
}

/** The signal is sent again until it falls outside a shield, and ends the process. */
const ANNOUNCER = `
  for (const [signal, message] of ${JSON.stringify(SIGNALS.map((s) => [s, stoppedBy(s)]))}) {
    const stop = () => {
      Deno.removeSignalListener(signal, stop);
      try { Deno.stderr.writeSync(new TextEncoder().encode(message)); } catch {}
      setInterval(() => Deno.kill(Deno.pid, signal), 1);
    };
    try { Deno.addSignalListener(signal, stop); } catch {}
  }
  onmessage = () => {};
`;

/** Starts the thread, which takes a while, only for a run that writes files and may be long. */
export class SignalAnnouncer {
  #files = 0;
  #long = false;
  #started = false;

  noteFile(): void {
    this.#files++;
    this.#consider();
  }

  noteLongRun(): void {
    this.#long = true;
    this.#consider();
  }

  #consider(): void {
    if (this.#started || this.#files < (this.#long ? 1 : 2)) return;
    this.#started = true;
    startWatchdog(ANNOUNCER);
  }
}
