/**
 * Runs a script on a thread of its own, where it goes on while a macro keeps the main thread busy.
 * The thread does not keep the process alive.
 */
export function startWatchdog(script: string): Worker {
  const url = `data:text/javascript,${encodeURIComponent(script)}`;
  const worker = new Worker(url, { type: "module" });
  // Deno keeps a web worker's `unref` under a nameless symbol. `node:worker_threads` has a public
  // one, but takes five times as long to start. Without it, a promise that never settles would hang
  // the run, which a test would show.
  const ref = Object.getOwnPropertySymbols(Worker.prototype).find((key) => !key.description);
  if (ref) Reflect.get(worker, ref).call(worker, false);
  return worker;
}
