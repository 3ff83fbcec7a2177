/**
 * Does `--watch`: builds again whenever the result could differ, even if the last build has not
 * ended. Files are polled by path. File events would be lost on network and container mounts, and
 * would follow the old file when an editor saves by renaming a new one over it.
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
import { type BuildMessage, type StartBuild, startHere } from "./observed.ts";
import { startProcess } from "./process.ts";
import { Snapshot } from "./snapshot.ts";
import { startThread } from "./thread.ts";

/** The shortest pause between two polls, in milliseconds. It is longer if polling is slow. */
const INTERVAL = 100;

const PERMISSIONS = ["read", "write", "net", "env", "run", "sys", "ffi", "import"] as const;

/** Watches for ever. `readJobs` is called before each build, since a project file may change too. */
export async function watch(
  request: BuildRequest,
  readJobs: () => Promise<Settings[]>,
): Promise<never> {
  const { project, sandbox } = request.jobs[0]!;
  const start = sandbox ? startHere : bestStart();
  let stop: (() => Promise<void>) | undefined;
  if (start !== startHere) onSignal(async (signal) => (await stop?.(), interrupted(signal)));
  // An error in a timer or a promise that an earlier build left behind must not end the watcher.
  for (const type of start === startHere ? ["unhandledrejection", "error"] : []) {
    addEventListener(type, (event) => event.preventDefault());
  }

  for (let isFirst = true;; isFirst = false) {
    const snapshot = new Snapshot();
    let running = true;
    const send = (message: BuildMessage) => {
      if (!running) return;
      if (message.kind !== "ended") return snapshot.add(message);
      if (isFirst && message.status === Status.usage) Deno.exit(Status.usage);
      running = false;
      say(`mucgly: ${message.status === Status.done ? "done" : "failed"}; watching for changes\n`);
    };

    if (project !== undefined) send({ kind: "read", path: project, state: fingerprint(project) });
    let jobs: Settings[] = [];
    const status = await reporting(async () => (jobs = await readJobs(), Status.done));
    const inputs = await inputsOf(jobs);
    if (status === Status.done) stop = start({ ...request, jobs }, send);
    else send({ kind: "ended", status });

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
 * Chooses where each build runs: in a process, in a worker, or on this thread. A process gets all
 * permissions, so only a watcher that has them all may use one. On Windows a process can only be
 * killed outright, which might leave a temporary file behind.
 */
function bestStart(): StartBuild {
  if (Deno.build.os !== "windows" && PERMISSIONS.every((name) => isFullyGranted({ name }))) {
    return startProcess;
  }
  // Deno starts a worker from local files only if the program may read those files.
  const source = new URL(".", programUrl());
  const loads = source.protocol !== "file:" || isFullyGranted({ name: "read", path: source });
  return loads && !IS_EXECUTABLE ? startThread : startHere;
}

/** Waits until two polls in a row see the same changes, since an editor may save in several steps. */
async function untilChanged(changes: () => Promise<string>): Promise<void> {
  for (let before = "", pause = INTERVAL;;) {
    await new Promise((resolve) => setTimeout(resolve, pause));
    const started = performance.now();
    const now = await changes();
    if (now !== "" && now === before) return;
    [before, pause] = [now, Math.max(INTERVAL, 4 * (performance.now() - started))];
  }
}

/** Lists the jobs' present inputs as one text, which changes when a folder gains or loses one. */
async function inputsOf(jobs: readonly Settings[]): Promise<string> {
  const disk = new DiskFileSystem();
  return JSON.stringify(await Promise.all(jobs.map((job) => makePlan(job, disk).catch(String))));
}
