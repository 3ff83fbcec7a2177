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
