/** Runs one build of `--watch`, and reports each file that it uses. */
import type { FileSystem } from "../../../files/file_system.ts";
import { reporting } from "../../report.ts";
import { build, type BuildOptions, type BuildRequest } from "../build.ts";
import { type FileUse, ObservingFileSystem } from "./snapshot.ts";

/** A message to the watcher. A build sends each use of a file, and at the end its exit status. */
export type BuildMessage = FileUse | { kind: "ended"; status: number };

/** Starts a build. The function that it returns stops the build, if it still runs, and cleans up. */
export type StartBuild = (
  request: BuildRequest,
  send: (message: BuildMessage) => void,
) => () => Promise<void>;

/** Builds on this thread, and passes each message to `send`. */
export async function buildObserved(
  request: BuildRequest,
  send: (message: BuildMessage) => void,
  options: BuildOptions,
): Promise<void> {
  const observe = (files: FileSystem) =>
    new ObservingFileSystem(options.observe?.(files) ?? files, send);
  const status = await reporting(() => build(request, { ...options, observe }), request.terminal);
  send({ kind: "ended", status });
}

/**
 * Starts a build on this thread. That suits the sandbox, whose templates have a process of their
 * own. It is also the last resort if Deno allows neither a worker nor a process. Outside the
 * sandbox, such a build cannot be stopped.
 */
export const startHere: StartBuild = (request, send) => {
  const controller = new AbortController();
  const ended = buildObserved(request, send, { signal: controller.signal });
  return () => {
    controller.abort();
    return ended;
  };
};
