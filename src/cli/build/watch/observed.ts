/** Runs one build of `--watch`, and reports each file that it uses. */
import type { FileSystem } from "../../../files/file_system.ts";
import { reporting } from "../../report.ts";
import { build, type BuildOptions, type BuildRequest } from "../build.ts";
import { type Note, NotingFileSystem } from "./snapshot.ts";

/** What a watched build sends: its notes, and at the end its exit status. */
export type Message = Note | { kind: "ended"; status: number };

/** Starts a build. The function that it returns stops the build, if it still runs, and cleans up. */
export type Start = (
  request: BuildRequest,
  tell: (message: Message) => void,
) => () => Promise<void>;

/** Builds on this thread, and passes each message to `tell`. */
export async function buildObserved(
  request: BuildRequest,
  tell: (message: Message) => void,
  options: BuildOptions,
): Promise<void> {
  const observe = (files: FileSystem) =>
    new NotingFileSystem(options.observe?.(files) ?? files, tell);
  const status = await reporting(() => build(request, { ...options, observe }), request.terminal);
  tell({ kind: "ended", status });
}

/**
 * Starts a build on this thread. That suits the sandbox, whose templates have a process of their
 * own, and is the last resort where Deno allows no thread or process. Outside the sandbox, such a
 * build cannot be stopped.
 */
export const startHere: Start = (request, tell) => {
  const controller = new AbortController();
  const ended = buildObserved(request, tell, { signal: controller.signal });
  return () => {
    controller.abort();
    return ended;
  };
};
