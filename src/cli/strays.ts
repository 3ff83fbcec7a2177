import { Fault } from "../base/fault.ts";
import type { Session } from "../engine/session.ts";

/**
 * Runs `work`, and fails with a positioned error at the first failure that no macro can catch: an
 * unhandled rejection, an exception in a timer, or a wait that nothing will ever end.
 */
export async function catchingStrays(session: Session, work: () => Promise<void>): Promise<void> {
  const { promise: failure, reject } = Promise.withResolvers<never>();
  const fail = (event: Event, thrown: unknown, promise?: Promise<unknown>) => {
    event.preventDefault();
    reject(session.explainStray(thrown, promise));
  };
  const listeners: Record<string, (event: never) => void> = {
    unhandledrejection: (event: PromiseRejectionEvent) => fail(event, event.reason, event.promise),
    error: (event: ErrorEvent) => fail(event, event.error),
    beforeunload: (event: Event) =>
      fail(event, new Fault("This macro waits for a promise that never settles")),
  };
  const entries = Object.entries(listeners) as [string, EventListener][];
  for (const [type, listener] of entries) addEventListener(type, listener);
  try {
    await Promise.race([work(), failure]);
  } finally {
    for (const [type, listener] of entries) removeEventListener(type, listener);
  }
}

/** Lets the event loop turn once, which is when Deno reports unhandled rejections. */
export function settle(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
