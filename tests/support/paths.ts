/** Runs templates on a path of the test's choosing. */
import { forced, type ForcedPath } from "../../src/base/forced_path.ts";

export const PATHS: Record<string, ForcedPath> = {
  "streamed": { blocks: "streamed" },
  "replayed": { blocks: "replayed" },
  "compiled": { blocks: "compiled" },
  "whole": { blocks: "whole" },
  "streamed, never quick": { blocks: "streamed", neverQuick: true },
  "compiled, never quick": { blocks: "compiled", neverQuick: true },
};

/** The result of `work`, with the path of this name forced while it runs. */
export async function onPath<T>(name: string, work: () => Promise<T>): Promise<T> {
  const usual = { ...forced };
  Object.assign(forced, PATHS[name]);
  try {
    return await work();
  } finally {
    Object.assign(forced, usual);
  }
}

/** The `mucgly` command, from the source, with the path of this name forced. */
export function commandOn(name: string): string[] {
  const [settings, main] = ["../../src/base/forced_path.ts", "../../main.ts"].map(
    (path) => import.meta.resolve(path),
  );
  const code = `import { forced } from "${settings}"; Object.assign(forced, ${
    JSON.stringify(PATHS[name])
  });`;
  const preload = `data:text/javascript;base64,${btoa(code)}`;
  return [Deno.execPath(), "run", "-q", "-A", "--preload", preload, main];
}
