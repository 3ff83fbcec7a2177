/**
 * Runs the jobs of a command line. For each job, the disk is wrapped in the file systems that the
 * job's flags ask for. A wrapper's module is loaded only when it is needed.
 */
import type { Shield } from "../../files/atomic_writer.ts";
import { DiskFileSystem } from "../../files/disk_file_system.ts";
import { bytesReader, type FileSystem, type FileWriter, readAll } from "../../files/file_system.ts";
import type { HeldFile } from "../../files/held_file_system.ts";
import { lookingOnce } from "../../files/look_up.ts";
import type { Settings } from "../options/settings.ts";
import { warner } from "../report.ts";
import { type Outcome, run } from "../run.ts";
import { Status } from "../status.ts";
import { standardInput, standardOutput, type Terminal } from "../terminal.ts";
import type { Dependencies } from "./depfile.ts";
import type { Manifests } from "./manifests.ts";
import { makePlan, type Plan, readsStandardInput, refuseCollisions } from "./plan.ts";
import { AnnouncingFileSystem, shield } from "./signals.ts";

/** What a command line asks for. It is plain data, so that it can be sent to another process. */
export interface BuildRequest {
  readonly jobs: readonly Settings[];
  /** The command line that would bring stale outputs up to date. */
  readonly refreshArgs: readonly string[];
  readonly terminal: Terminal;
}

/** The options through which `--watch` observes and stops a build. */
export interface BuildOptions {
  /** Wraps the disk, to learn what is read and written. */
  readonly observe?: (files: FileSystem) => FileSystem;
  /** Replaces the default shield, if another thread or process handles signals. */
  readonly shield?: Shield;
  /** Takes the place of standard output. */
  readonly stdout?: FileWriter;
  /** Stops a job in the sandbox. */
  readonly signal?: AbortSignal;
}

/** Runs the jobs in order, until one fails. Returns the exit status. */
export async function build(request: BuildRequest, options: BuildOptions = {}): Promise<number> {
  const current = new Build(request, options);
  await current.readManifests();
  for (const settings of request.jobs) {
    const outcome = await current.runJob(settings);
    if (outcome !== "done") return outcome === "failed" ? Status.error : Status.done;
  }
  return await current.finish();
}

/** One run of all the jobs. It holds the state that they share. */
class Build {
  readonly #started = performance.now();
  readonly #disk: FileSystem;
  readonly #announcer: AnnouncingFileSystem | undefined;
  /** The whole of standard input, which is kept only if more than one job reads it. */
  readonly #stdin: Uint8Array | undefined;
  /** The outputs that `--check` holds in memory. Later jobs read them from there. */
  readonly #held = new Map<string, HeldFile>();
  /** The job or copy that has written each output, by the output's real path. */
  readonly #owners = new Map<string, string>();
  readonly #dependencies: Dependencies[] = [];
  #manifests: Manifests | undefined;

  constructor(readonly request: BuildRequest, readonly options: BuildOptions) {
    const { jobs } = request;
    this.#disk = new DiskFileSystem(options.shield ?? shield);
    // The sandbox's supervisor is never busy, and so handles signals itself.
    if (!options.shield && !jobs[0]?.sandbox) {
      this.#announcer = new AnnouncingFileSystem(this.#disk);
    }
    if (jobs.filter(readsStandardInput).length > 1) this.#stdin = readAll(standardInput());
  }

  async readManifests(): Promise<void> {
    const { jobs } = this.request;
    if (jobs.every(({ manifest }) => manifest === undefined)) return;
    this.#manifests = new (await import("./manifests.ts")).Manifests(jobs, this.#disk);
  }

  async runJob(settings: Settings): Promise<Outcome> {
    const plan = await makePlan(settings, await this.#heldIfChecking(this.#disk, settings));
    if (!settings.inPlace) lookingOnce(() => refuseCollisions(plan, settings, this.#disk));
    const warn = warner(settings, this.request.terminal);

    const target = await this.#target(settings);
    let files = target;
    if (settings.depfile !== undefined && !settings.check) {
      const { RecordingFileSystem } = await import("../../files/recording_file_system.ts");
      const record = new RecordingFileSystem(files);
      this.#dependencies.push({ settings, plan, record, files, warn });
      files = record;
    }
    files = this.#manifests?.recording(files, { settings, plan, files: target, warn }) ?? files;

    const formatting = settings.formatters.length === 0
      ? undefined
      : new (await import("./formatting.ts"))
        .FormattingFileSystem(files, { settings, plan, warn, started: this.#started });
    let outputs = await this.#withOwner(formatting ?? files, settings, "an output");
    if (settings.skipEmpty) {
      const { SkipEmptyFileSystem } = await import("./skip_empty.ts");
      const isListed = (path: string) => this.#manifests?.lists(settings, path) ?? false;
      outputs = new SkipEmptyFileSystem(outputs, settings.encoding, warn, isListed);
    }

    const outcome = await this.#expand(settings, plan, outputs).finally(() => formatting?.close());
    if (outcome === "done" && plan.copies.length > 0) {
      const { copyFiles } = await import("./copy.ts");
      const copies = await this.#withOwner(files, settings, "a copy");
      await copyFiles(plan.copies, copies, settings, this.request.terminal);
    }
    return outcome;
  }

  /** Writes the depfiles and the manifests, and reports what is stale. Returns the exit status. */
  async finish(): Promise<number> {
    const { jobs, refreshArgs } = this.request;
    const depfiles = this.#dependencies.length > 0 ? await import("./depfile.ts") : undefined;
    // Depfiles come first: if one fails the run, no manifest may remove anything.
    depfiles?.writeDepfiles(this.#dependencies);
    const leftovers = await this.#manifests?.finish(this.options.shield ?? shield) ?? [];
    depfiles?.keepOutputsNewer(this.#dependencies, performance.timeOrigin + this.#started);
    const checked = jobs.filter(({ check }) => check);
    if (checked.length === 0) return Status.done;
    const { reportStale } = await import("./check.ts");
    return await reportStale([...this.#held.values()], leftovers, this.#disk, checked, refreshArgs);
  }

  /** The innermost file system of a job: the disk, or memory under `--check`. */
  async #target(settings: Settings): Promise<FileSystem> {
    let files = this.#announcer ?? this.#disk;
    if (settings.ifChanged) {
      const { IfChangedFileSystem } = await import("../../files/if_changed_file_system.ts");
      files = new IfChangedFileSystem(files);
    }
    return await this.#heldIfChecking(this.options.observe?.(files) ?? files, settings);
  }

  async #heldIfChecking(files: FileSystem, { check }: Settings): Promise<FileSystem> {
    if (!check) return files;
    const { HeldFileSystem } = await import("../../files/held_file_system.ts");
    return new HeldFileSystem(files, this.#held);
  }

  /** Keeps jobs and copies from replacing each other's files. */
  async #withOwner(files: FileSystem, settings: Settings, role: string): Promise<FileSystem> {
    const { jobs } = this.request;
    if (settings.inPlace || jobs.length === 1 && !settings.copy) return files;
    const { OwnedFileSystem } = await import("../../files/owned_file_system.ts");
    const owner = jobs.length === 1 ? role : `${role} of job ${jobs.indexOf(settings) + 1}`;
    return new OwnedFileSystem(files, this.#owners, owner);
  }

  async #expand(settings: Settings, plan: Plan, files: FileSystem): Promise<Outcome> {
    const { terminal } = this.request;
    const stdin = this.#stdin && bytesReader(this.#stdin);
    if (settings.sandbox) {
      const { supervise } = await import("../sandbox/supervisor.ts");
      const options = { files, stdin, started: this.#started, signal: this.options.signal };
      return await supervise({ settings, plan, terminal }, options);
    }
    return await run(settings, plan, {
      files,
      stdin: stdin ?? standardInput(),
      stdout: this.options.stdout ?? standardOutput(),
      terminal,
      onLongRun: () => this.#announcer?.noteLongRun(),
    });
  }
}
