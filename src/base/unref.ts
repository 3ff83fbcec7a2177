/** Keeps a thread from holding its process alive. */

/**
 * Calls a web worker's `unref`, which Deno keeps under a nameless symbol. `node:worker_threads` has
 * a public `unref`, but its workers take five times as long to start. If Deno drops the symbol, a
 * macro's promise that never settles will hang the run, and a test will show that.
 */
export function unref(worker: Worker): Worker {
  const ref = Object.getOwnPropertySymbols(Worker.prototype).find((key) => !key.description);
  if (ref) Reflect.get(worker, ref).call(worker, false);
  return worker;
}
