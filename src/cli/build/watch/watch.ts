/**
 * Builds, and builds again whenever the result could differ, even if the last build has not ended.
 * It polls by path. Events would be lost on network and container mounts, and would follow the old
 * file when an editor saves by renaming a new one over it.
 */
import { IS_EXECUTABLE } from "../../../base/executable.ts";
import { isFullyGranted } from "../../../base/granted.ts";
import { DiskFileSystem } from "../../../files/disk_file_system.ts";
import { fingerprint } from "../../../files/os.ts";
import { programUrl } from "../../launch.ts";
import type { Settings } from "../../options/settings.ts";
import { reporting } from "../../report.ts";
import { Status } from "../../status.ts";
import { say } from "../../terminal.ts";
import type { BuildRequest } from "../build.ts";
import { makePlan } from "../plan.ts";
import { interrupted, onSignal } from "../signals.ts";
import { type Message, type Start, startHere } from "./observed.ts";
import { startProcess } from "./process.ts";
import { Snapshot } from "./snapshot.ts";
import { startThread } from "./thread.ts";

/** Between two looks, in milliseconds. It grows where looking takes long. */
const INTERVAL = 100;

const PERMISSIONS = ["read", "write", "net", "env", "run", "sys", "ffi", "import"] as const;

/** `readJobs` reads the jobs anew, since a project file may change too. */
export async function watch(
  request: BuildRequest,
  readJobs: () => Promise<Settings[]>,
): Promise<never> {
  const { project, sandbox } = request.jobs[0]!;
  const start = sandbox ? startHere : bestStart();
  let stop: (() => Promise<void>) | undefined;
  if (start !== startHere) onSignal(async (signal) => (await stop?.(), interrupted(signal)));
  // What an earlier run's timers and promises do is no concern of a later one.
  for (const type of start === startHere ? ["unhandledrejection", "error"] : []) {
    addEventListener(type, (event) => event.preventDefault());
  }

  for (let isFirst = true;; isFirst = false) {
    const snapshot = new Snapshot();
    let running = true;
    const tell = (message: Message) => {
      if (!running) return;
      if (message.kind !== "ended") return snapshot.add(message);
      if (isFirst && message.status === Status.usage) Deno.exit(Status.usage);
      running = false;
      say(`mucgly: ${message.status === Status.done ? "done" : "failed"}; watching for changes\n`);
    };

    if (project !== undefined) tell({ kind: "read", path: project, state: fingerprint(project) });
    let jobs: Settings[] = [];
    const status = await reporting(async () => (jobs = await readJobs(), Status.done));
    const inputs = await inputsOf(jobs);
    if (status === Status.done) stop = start({ ...request, jobs }, tell);
    else tell({ kind: "ended", status });

    await untilChanged(async () => {
      const now = await inputsOf(jobs);
      return snapshot.changes().join("\n") + (now === inputs ? "" : now);
    });
    if (running) say("mucgly: changed during the run; starting again\n");
    running = false;
    await stop?.();
  }
}

/**
 * A process gets all permissions, so it is only for a watcher that has them. On Windows it could
 * only be stopped on the spot, which might leave a temporary file.
 */
function bestStart(): Start {
  if (Deno.build.os !== "windows" && PERMISSIONS.every((name) => isFullyGranted({ name }))) {
    return startProcess;
  }
  // Deno loads a worker's modules as files that the program reads.
  const source = new URL(".", programUrl());
  const loads = source.protocol !== "file:" || isFullyGranted({ name: "read", path: source });
  return loads && !IS_EXECUTABLE ? startThread : startHere;
}

/** Waits until there are changes and they have come to rest: an editor may save in several steps. */
async function untilChanged(changes: () => Promise<string>): Promise<void> {
  for (let before = "", pause = INTERVAL;;) {
    await new Promise((resolve) => setTimeout(resolve, pause));
    const started = performance.now();
    const now = await changes();
    if (now !== "" && now === before) return;
    [before, pause] = [now, Math.max(INTERVAL, 4 * (performance.now() - started))];
  }
}

/** The inputs as a search of the folders finds them now. */
async function inputsOf(jobs: readonly Settings[]): Promise<string> {
  const disk = new DiskFileSystem();
  return JSON.stringify(await Promise.all(jobs.map((job) => makePlan(job, disk).catch(String))));
}
