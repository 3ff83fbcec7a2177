import { look } from "../../files/os.ts";
import type { Build } from "./build.ts";
import { makePlan } from "./plan.ts";
import { say } from "../terminal.ts";

const INTERVAL = 100;

/** How coarse a file system's clock may be, in milliseconds. */
const CLOCK_SLACK = 10;

/**
 * Builds, and builds again whenever the result could differ. It polls by path. Events would be
 * lost on network and container mounts, and would follow the old file when an editor saves by
 * renaming a new one over it.
 */
export async function watch(
  create: () => Build,
  execute: (build: Build) => Promise<number>,
): Promise<never> {
  // What an earlier run's timers and promises do is no concern of a later one.
  for (const type of ["unhandledrejection", "error"]) {
    addEventListener(type, (event) => event.preventDefault());
  }
  for (;;) {
    const started = Date.now();
    const build = create();
    const status = await execute(build);
    const { record, settings } = build;
    const touched = [...record.read, ...record.missed];
    const watched = settings.inPlace ? touched : record.foreign(touched);
    const state = () => JSON.stringify([watched.map(fingerprint), inputsOf(build)]);
    const own = new Set(record.written);
    const editedMeanwhile = watched.some((path) => !own.has(path) && changedSince(path, started)) ||
      build.plan && inputsOf(build) !== JSON.stringify(build.plan.steps);
    let seen = state();
    say(`mucgly: ${status === 0 ? "done" : "failed"}; watching for changes\n`);
    while (!editedMeanwhile && seen === state()) await pause();
    // An editor may need several steps to save.
    do {
      seen = state();
      await pause();
    } while (seen !== state());
  }
}

function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, INTERVAL));
}

function fingerprint(path: string): unknown {
  const info = look(path);
  return info?.isFile && [info.ino, info.size, info.mtime, info.ctime];
}

function changedSince(path: string, time: number): boolean {
  const info = look(path);
  const changed = info?.isFile && info.ctime?.getTime() || 0;
  return changed > time - CLOCK_SLACK && changed <= Date.now();
}

/** The inputs as a new search of the folders would find them. */
function inputsOf({ settings, record }: Build): string {
  try {
    return JSON.stringify(makePlan(settings, record).steps);
  } catch (error) {
    return String(error);
  }
}
