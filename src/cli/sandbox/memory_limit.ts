/** Implements `--max-memory` within the confined process. */
import { startWatchdog } from "../build/signals.ts";

/** The text that the confined process sends its supervisor when it exceeds `--max-memory`. */
export const OUT_OF_MEMORY = "\0out of memory\0";

/**
 * Ends the process once it has grown by `mebibytes`. The resident size is measured, which includes
 * buffers and WebAssembly; a limit on V8's heap would miss those. Macros cannot reach the thread
 * that measures.
 */
export function limitMemory(mebibytes: number): Promise<unknown> {
  const worker = startWatchdog(`
    const limit = Deno.memoryUsage().rss + ${mebibytes} * 2 ** 20;
    setInterval(() => {
      if (Deno.memoryUsage().rss <= limit) return;
      try {
        Deno.stderr.writeSync(new TextEncoder().encode(${JSON.stringify(OUT_OF_MEMORY)}));
      } finally {
        Deno.kill(Deno.pid, "SIGKILL");
      }
    }, 5);
    postMessage("ready");
  `);
  // The thread does not keep the process alive, so a timer does until it answers.
  const timer = setInterval(() => {}, 1000);
  return new Promise((resolve) => worker.onmessage = resolve).finally(() => clearInterval(timer));
}
