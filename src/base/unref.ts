/** Keeps a thread from holding its process alive. */

/**
 * Deno keeps a web worker's `unref` under a nameless symbol. `node:worker_threads` has a public one,
 * but takes five times as long to start. Without it, a promise that never settles would hang the
 * run, which a test would show.
 */
export function unref(worker: Worker): Worker {
  const ref = Object.getOwnPropertySymbols(Worker.prototype).find((key) => !key.description);
  if (ref) Reflect.get(worker, ref).call(worker, false);
  return worker;
}
