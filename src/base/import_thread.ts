/** Imports a module on another thread, so that synchronous code can block until it has loaded. */
import { builtin } from "./builtin.ts";

/** The module's exports, or the reason that it could not be imported. */
export type Imported<T> = T | { failure: string };

/**
 * How long `block` waits. The limit is needed because a download never ends if Deno reuses a
 * connection that the blocked thread has opened.
 */
const TIMEOUT_SECONDS = 60;

const IMPORTER = `onmessage = async ({ data: { url, port, done } }) => {
  port.postMessage({ ...await import(url).catch((error) => ({ failure: error.message })) });
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
}`;

/** Gives a URL from which `code` can be imported as a module, with no permission. */
export function moduleUrl(code: string): string {
  return `data:text/javascript,${encodeURIComponent(code)}`;
}

/** One import, which starts at once. Call either `block` or `wait`, once, for its result. */
export class ImportThread<T> {
  readonly #worker = new Worker(moduleUrl(IMPORTER), { type: "module" });
  readonly #channel = new MessageChannel();
  readonly #done = new Int32Array(new SharedArrayBuffer(4));

  constructor(url: string) {
    const port = this.#channel.port2;
    this.#worker.postMessage({ url, port, done: this.#done }, [port]);
  }

  block(): Imported<T> {
    Atomics.wait(this.#done, 0, 0, TIMEOUT_SECONDS * 1000);
    const got = builtin("node:worker_threads").receiveMessageOnPort(this.#channel.port1 as never);
    return this.#end(got?.message ?? { failure: `it did not arrive within ${TIMEOUT_SECONDS} s` });
  }

  wait(): Promise<Imported<T>> {
    return new Promise((resolve) => {
      this.#channel.port1.onmessage = ({ data }) => resolve(this.#end(data));
    });
  }

  #end(result: Imported<T>): Imported<T> {
    this.#worker.terminate();
    this.#channel.port1.close();
    return result;
  }
}
