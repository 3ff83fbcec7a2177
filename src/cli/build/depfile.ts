/** Writes the rule of `--depfile`, which tells Make or Ninja what the outputs depend on. */
import { Fault } from "../../base/fault.ts";
import { type FileSystem, writeWhole } from "../../files/file_system.ts";
import { isSpecialFile, namesStream, quietly, tryStat } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import type { RecordingFileSystem } from "../../files/recording_file_system.ts";
import type { Settings } from "../options/settings.ts";
import type { Warn } from "../report.ts";
import { UsageError } from "../status.ts";
import { depfileNames } from "./depfile_names.ts";
import { type Plan, STANDARD, writesStandardOutput } from "./plan.ts";

/** What one job has read and written. */
export interface Dependencies {
  readonly settings: Settings;
  readonly plan: Plan;
  readonly record: RecordingFileSystem;
  /** The file system that the job's depfile is written to. */
  readonly files: FileSystem;
  readonly warn: Warn;
}

/** How far a file system's clock may lag, in milliseconds. */
const CLOCK_SLACK = 10;

/** Writes the depfile of each job. Jobs that name the same depfile share one rule. */
export function writeDepfiles(jobs: readonly Dependencies[]): void {
  const groups = Map.groupBy(jobs, ({ settings, files }) => files.realPath(settings.depfile!));
  for (const group of groups.values()) writeDepfile(group);
}

/**
 * Writes one rule, in which every output depends on every file that was read. A finer rule could be
 * wrong, since the inputs of a job share their variables. Each prerequisite also gets an empty
 * rule, so that deleting it does not stop `make`.
 */
function writeDepfile(jobs: readonly Dependencies[]): void {
  const { settings, files, warn } = jobs[0]!;
  refuseOutputAsDepfile(jobs);
  const outputs = jobs.flatMap(outputsOf);
  const named = jobs.flatMap(({ settings }) => settings.depTarget ?? []);
  // CMake's Ninja files refuse a depfile that names any output which they have not declared.
  const isNamed = named.length > 0 && !jobs.some(({ plan }) => writesStandardOutput(plan));
  const targets = [...new Set(isNamed ? named : outputs)];
  if (targets.length === 0 && jobs.some(({ plan }) => plan.steps.length > 0)) {
    throw new UsageError("The depfile has no target", { hint: "name one with --dep-target" });
  }
  const own = new Set(outputs.map((path) => files.realPath(path)));
  const read = jobs.flatMap(({ record }) => [...record.read]);
  const sources = [...new Set(settings.project === undefined ? read : [settings.project, ...read])]
    .filter((path) => !own.has(files.realPath(path)) && !isSpecialFile(path))
    .concat(listedFolders(jobs).map(folderName))
    .map((path) => depfileNames(path, warn));
  const rule = `${targets.map((path) => depfileNames(path, warn).target).join(" ")}:` +
    sources.map(({ prerequisite }) => ` \\\n  ${prerequisite}`).join("");
  const phonies = sources.map(({ target }) => `\n${target}:\n`).join("");
  const text = targets.length === 0 ? "" : `${rule}\n${phonies}`;
  writeWhole(files.create(settings.depfile!), new TextEncoder().encode(text));
}

/**
 * Fails if a template has written to the depfile's path. A template may open any name, so this
 * cannot be checked before the run.
 */
function refuseOutputAsDepfile(jobs: readonly Dependencies[]): void {
  const { settings, files } = jobs[0]!;
  const real = files.realPath(settings.depfile!);
  const path = jobs.flatMap(({ record }) => [...record.written])
    .find((path) => files.realPath(path) === real);
  if (path === undefined || namesStream(path) || isSpecialFile(path)) return;
  throw new Fault(`Cannot write "${path}": it is an output, and also the depfile`);
}

/**
 * The outputs of a job. Planned ones come first, because Ninja wants the rule to start with the
 * first output of its build statement.
 */
function outputsOf({ settings, plan, record }: Dependencies): string[] {
  const all = [plan.shared, ...plan.steps.map(({ output }) => output)];
  // A blank output that was not made is left out, or Make would try for ever to make it.
  const skips = !settings.inPlace && (record.written.size > 0 || settings.manifest !== undefined);
  const planned = all.filter((path) => !skips || record.written.has(path!));
  return [settings.depTarget, ...planned, ...record.written, settings.manifest]
    .filter((path): path is string =>
      path !== undefined && path !== STANDARD && !isSpecialFile(path)
    );
}

/**
 * A folder's name in a rule. The slash keeps it apart from a phony target such as `docs`. `.` gets
 * no slash, because Make would try its built-in rules on `./`.
 */
function folderName(path: string): string {
  return path === "." || path.endsWith("/") ? path : `${path}/`;
}

/**
 * Lists the folders whose modification time changes when a glob gets a new match. A missing folder
 * is replaced by the nearest existing one above it.
 */
function listedFolders(jobs: readonly Dependencies[]): string[] {
  const nearest = (path: string): string =>
    tryStat(path)?.isDirectory || paths.dirname(path) === path
      ? path
      : nearest(paths.dirname(path));
  return [...new Set(jobs.flatMap(({ record }) => [...record.listed].map(nearest)))];
}

/**
 * Makes the outputs that were written since `started` newer than the folders that globs have
 * listed. Writing a file changes its folder's modification time, so without this step an output in
 * a listed folder would look stale for ever.
 */
export function keepOutputsNewer(jobs: readonly Dependencies[], started: number): void {
  const outputs = jobs.flatMap(({ record, settings }) =>
    [...record.written, settings.manifest ?? []].flat()
  );
  const [folders, since] = [listedFolders(jobs), started - CLOCK_SLACK];
  const time = (path: string) => tryStat(path)?.mtime?.getTime() ?? 0;
  const newest = folders.reduce((newest, path) => Math.max(newest, time(path)), 0);
  if (newest < since || newest > Date.now()) return;
  // Deno rounds times down to milliseconds, but build tools compare them exactly.
  const after = new Date(newest + 1);
  for (const path of outputs) {
    if (time(path) < since || time(path) > newest || isSpecialFile(path)) continue;
    quietly(() => Deno.utimeSync(path, after, after));
  }
}
