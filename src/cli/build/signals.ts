/**
 * Handles SIGINT and SIGTERM. Ending the process at once is safe, because a temporary file has a
 * name only while {@link shield} holds signals off. This module adds a message about the signal.
 * Another thread, the "announcer", prints it: a listener on the main thread would never run while a
 * macro loops, and the process could then not be stopped.
 */
import { unref } from "../../base/unref.ts";
import { type CreateOptions, type FileWriter, WrappedFileSystem } from "../../files/file_system.ts";
import { quietly } from "../../files/os.ts";
import { say } from "../terminal.ts";

export const SIGNALS: readonly Deno.Signal[] = ["SIGINT", "SIGTERM"];

function interruptMessage(signal: string): string {
  return `mucgly: error: Interrupted by ${signal}; unfinished outputs are as they were\n`;
}

/** Says that `signal` has come, and ends the process with the status that shells use for it. */
export function interrupted(signal: Deno.Signal): never {
  say(interruptMessage(signal));
  Deno.exit(signal === "SIGINT" ? 130 : 143);
}

/** How many handlers {@link onSignal} has set on this thread. */
let handlers = 0;

/**
 * Handles the signals until the returned function is called. Use it only on a thread that is never
 * busy.
 */
export function onSignal(handle: (signal: Deno.Signal) => void): () => void {
  const listeners = SIGNALS.map((signal) => [signal, () => handle(signal)] as const);
  for (const listener of listeners) quietly(() => Deno.addSignalListener(...listener));
  handlers++;
  return () => {
    handlers--;
    for (const listener of listeners) quietly(() => Deno.removeSignalListener(...listener));
  };
}

/**
 * Two numbers that are shared with the announcer. The first counts the calls of {@link shield} in
 * progress, and is `ENDING` once the announcer is ending the process. The second becomes 1 when the
 * announcer is listening for the signals.
 */
const shields = new Int32Array(new SharedArrayBuffer(8));
const ENDING = -(2 ** 30);

/** Holds signals off for the length of `action`. */
export function shield<T>(action: () => T): T {
  // Any handler keeps a signal from ending the process. A handler is added only if none exists,
  // because adding one takes half as long as writing a small file.
  const release = handlers > 0 || Atomics.load(shields, 1) ? undefined : onSignal(() => {});
  try {
    if (Atomics.add(shields, 0, 1) >= 0) return action();
  } finally {
    Atomics.sub(shields, 0, 1);
    release?.();
  }
  // The announcer is already ending the process, so the action must not start. If a macro's own
  // listener catches the signal, the process exits here.
  Atomics.wait(shields, 0, ENDING, 1000);
  Deno.exit(1);
}

/**
 * Runs a script on a thread of its own, where it goes on while a macro keeps the main thread busy.
 * The thread does not keep the process alive.
 */
export function startWatchdog(script: string): Worker {
  const url = `data:text/javascript,${encodeURIComponent(script)}`;
  return unref(new Worker(url, { type: "module" }));
}

/**
 * Starts the announcer. At a signal, that thread prints the message, waits until no call of
 * {@link shield} is in progress, and sends the signal again to end the process. Windows cannot send
 * these signals, so there the thread kills the process.
 */
export function startAnnouncer(): void {
  const sent = (signal: string) => Deno.build.os === "windows" ? "SIGKILL" : signal;
  const signals = SIGNALS.map((signal) => [signal, sent(signal), interruptMessage(signal)]);
  startWatchdog(`
    onmessage = ({ data: shields }) => {
      let timer, handled = 1;
      for (const [signal, sent, message] of ${JSON.stringify(signals)}) {
        const stop = () => {
          if (timer) return;
          try { Deno.stderr.writeSync(new TextEncoder().encode(message)); } catch {}
          timer = setInterval(() => {
            if (Atomics.compareExchange(shields, 0, 0, ${ENDING}) > 0) return;
            Deno.removeSignalListener(signal, stop);
            Deno.kill(Deno.pid, sent);
          }, 1);
        };
        try { Deno.addSignalListener(signal, stop); } catch { handled = 0; }
      }
      Atomics.store(shields, 1, handled);
    };
  `).postMessage(shields);
}

/**
 * Calls {@link startAnnouncer} at a run's second output file, or at its first if the run may be
 * long. Short runs are spared the cost of a thread.
 */
export class AnnouncingFileSystem extends WrappedFileSystem {
  static #started = false;
  #files = 0;
  #long = false;

  override create(path: string, options?: CreateOptions): FileWriter {
    this.#files++;
    this.#startIfNeeded();
    return super.create(path, options);
  }

  noteLongRun(): void {
    this.#long = true;
    this.#startIfNeeded();
  }

  #startIfNeeded(): void {
    if (AnnouncingFileSystem.#started || this.#files < (this.#long ? 1 : 2)) return;
    AnnouncingFileSystem.#started = true;
    startAnnouncer();
  }
}
