/** Catches failures that happen outside any macro, and waits for what macros have left running. */
import { Fault } from "../base/fault.ts";
import type { Environment } from "../engine/environment.ts";

/**
 * Runs `work`, and fails with a positioned error at the first failure that no macro can catch: an
 * unhandled rejection, an exception in a timer, or a wait that nothing will ever end.
 */
export async function catchingUncaught(
  environment: Environment,
  work: () => Promise<void>,
): Promise<void> {
  const { promise: failure, reject } = Promise.withResolvers<never>();
  const fail = (event: Event, thrown: unknown, promise?: Promise<unknown>) => {
    event.preventDefault();
    reject(environment.explainUncaught(thrown, promise));
  };
  const listeners: Record<string, (event: never) => void> = {
    unhandledrejection: (event: PromiseRejectionEvent) => fail(event, event.reason, event.promise),
    error: (event: ErrorEvent) => fail(event, event.error),
    beforeunload(event: Event) {
      if (!onIdle) {
        return fail(event, new Fault("This macro waits for a promise that never settles"));
      }
      event.preventDefault();
      onIdle();
    },
  };
  const entries = Object.entries(listeners) as [string, EventListener][];
  for (const [type, listener] of entries) addEventListener(type, listener);
  try {
    await Promise.race([work(), failure]);
  } finally {
    for (const [type, listener] of entries) removeEventListener(type, listener);
  }
}

/**
 * Lets the event loop turn once, which is when Deno reports unhandled rejections. No timer is used
 * in this file, since the first one loads a part of Deno's support for Node.
 */
export function turnEventLoop(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => port1.onmessage = () => resolve(port1.close()));
}

/** Set while {@link pendingWorkEnds} waits. An idle event loop is then no error. */
let onIdle: (() => void) | undefined;

/** How long a run waits at its end for what its code has left running, in milliseconds. */
export const FINAL_WAIT = 1000;

/**
 * Whether all the timers and promises that macros have left running end within {@link FINAL_WAIT}.
 */
export async function pendingWorkEnds(): Promise<boolean> {
  const { promise, resolve } = Promise.withResolvers<boolean>();
  // Unlike a timer, this wait lets the event loop become idle.
  const { value: timeout } = Atomics.waitAsync(
    new Int32Array(new SharedArrayBuffer(4)),
    0,
    0,
    FINAL_WAIT,
  );
  Promise.resolve(timeout).then(() => resolve(false));
  onIdle = () => resolve(true);
  try {
    return await promise;
  } finally {
    onIdle = undefined;
  }
}
