import { DiskFileSystem } from "../../files/disk_file_system.ts";
import {
  type CreateOptions,
  type FileSystem,
  type FileWriter,
  WrappedFileSystem,
} from "../../files/file_system.ts";
import { HeldFileSystem } from "../../files/held_file_system.ts";
import { IfChangedFileSystem } from "../../files/if_changed_file_system.ts";
import { RecordingFileSystem } from "../../files/recording_file_system.ts";
import { makePlan, type Plan } from "./plan.ts";
import { type Outcome, run } from "../run.ts";
import type { Settings } from "../options/settings.ts";
import { shield, SignalAnnouncer } from "./signals.ts";
import { Status } from "../status.ts";
import { detectTerminal, standardInput, standardOutput } from "../terminal.ts";

const announcer = new SignalAnnouncer();

class AnnouncingFileSystem extends WrappedFileSystem {
  override create(path: string, options?: CreateOptions): FileWriter {
    announcer.noteFile();
    return super.create(path, options);
  }
}

/** One pass over the inputs, with the file system wrapped as the flags ask. */
export class Build {
  /** What the build has touched so far. */
  readonly record: RecordingFileSystem;
  plan: Plan | undefined;
  readonly #disk: FileSystem = new DiskFileSystem(shield);
  readonly #target: FileSystem;

  /** `refresh` is the command line that would bring stale outputs up to date. */
  constructor(readonly settings: Settings, readonly refresh: readonly string[]) {
    // The sandbox's supervisor is never busy, and so handles signals itself.
    const disk = settings.sandbox ? this.#disk : new AnnouncingFileSystem(this.#disk);
    this.#target = settings.check
      ? new HeldFileSystem(disk)
      : settings.ifChanged
      ? new IfChangedFileSystem(disk)
      : disk;
    this.record = new RecordingFileSystem(this.#target);
  }

  /** Returns the exit status. */
  async execute(): Promise<number> {
    const { settings, record } = this;
    const plan = this.plan = makePlan(settings, this.#disk);
    const outcome = await this.#expand(plan);
    if (outcome !== "done") return outcome === "failed" ? Status.error : Status.done;
    if (this.#target instanceof HeldFileSystem) {
      const { reportStale } = await import("./check.ts");
      return reportStale([...this.#target.held.values()], this.#disk, this);
    }
    if (settings.depfile !== undefined) {
      const { writeDepfile } = await import("./depfile.ts");
      writeDepfile(settings, plan, record, this.#target);
    }
    return Status.done;
  }

  async #expand(plan: Plan): Promise<Outcome> {
    const { settings, record: files } = this;
    const terminal = detectTerminal();
    if (settings.sandbox) {
      const { supervise } = await import("../sandbox/supervisor.ts");
      return await supervise({ settings, plan, terminal }, files);
    }
    return await run(settings, plan, {
      files,
      stdin: standardInput(),
      stdout: standardOutput(),
      terminal,
      onLongRun: () => announcer.noteLongRun(),
    });
  }
}
