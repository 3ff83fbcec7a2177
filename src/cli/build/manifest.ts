/** Tracks one manifest during a build: the files that it listed before, and those it will list. */
import { Fault } from "../../base/fault.ts";
import type { Shield } from "../../files/atomic_writer.ts";
import { decodeAll } from "../../files/decoder.ts";
import { type FileSystem, readAll, writeWhole } from "../../files/file_system.ts";
import { fingerprint, isSpecialFile, quietly } from "../../files/os.ts";
import { caseKey } from "../../files/path_set.ts";
import { paths } from "../../files/paths.ts";
import type { Settings } from "../options/settings.ts";
import type { Warn } from "../report.ts";
import { permitted } from "../sandbox/policy.ts";
import { hashOf, type Leftover, Leftovers } from "./leftovers.ts";
import { type Entries, formatManifest, parseManifest } from "./manifest_format.ts";
import type { Plan } from "./plan.ts";

export interface ManifestJob {
  readonly settings: Settings;
  readonly plan: Plan;
  /** Where the job's manifest is written. Under `--check`, that is memory. */
  readonly files: FileSystem;
  readonly warn: Warn;
}

export class Manifest {
  /** The jobs that name this manifest. */
  readonly jobs: ManifestJob[] = [];
  readonly #folder: string;
  readonly #realFolder: string;
  /** The outputs of this run, by real path. */
  readonly #made = new Map<string, { name: string; hash: string }>();
  readonly #fingerprint: string;
  readonly #listed: Entries;

  constructor(readonly path: string, readonly disk: FileSystem) {
    this.#folder = paths.dirname(path);
    this.#realFolder = disk.realPath(this.#folder);
    this.#fingerprint = fingerprint(path);
    this.#listed = this.#read();
  }

  lists(path: string): boolean {
    return this.#listed.has(paths.below(this.#realFolder, this.disk.realPath(path)) ?? "");
  }

  /** Records an output, or refuses one that the manifest cannot list. */
  add(path: string, real: string, hash: string): void {
    // Where the file system ignores case, a real path may keep the spelling of the old file.
    const own = paths.basename(path);
    const isRespelt = caseKey(own) === caseKey(paths.basename(real));
    const name = paths.below(this.#realFolder, isRespelt ? `${paths.dirname(real)}/${own}` : real);
    if (name === undefined) {
      throw new Fault(`Cannot write "${path}": it is outside the folder of "${this.path}"`, {
        hint: "put the manifest in a folder that holds all the outputs",
      });
    }
    this.#made.set(real, { name: name.toWellFormed(), hash });
  }

  /** Changes the hash of a file, if it is one of this manifest's outputs. */
  update(real: string, hash: string): void {
    const output = this.#made.get(real);
    if (output) output.hash = hash;
  }

  /**
   * Removes the outputs that are no longer made, except those in `inUse`, and writes the manifest.
   * Under `--check`, those outputs are returned instead of being removed.
   */
  async finish(inUse: ReadonlySet<string>, shield: Shield): Promise<readonly Leftover[]> {
    const checked = this.jobs.find(({ settings }) => settings.check);
    const { files, warn } = checked ?? this.jobs[0]!;
    using _lock = checked ? undefined : await lock(this.#folder);
    const entries: Entries = new Map(this.#made.values().map(({ name, hash }) => [name, hash]));
    const wasReplaced = !checked && fingerprint(this.path) !== this.#fingerprint;
    if (wasReplaced) this.#refuseLostOutputs(entries);

    const sandboxes = this.jobs.filter(({ settings }) => settings.sandbox)
      .map(({ settings, plan }) => permitted(this.disk, settings, plan));
    const leftovers = new Leftovers(this.#folder, this.disk, {
      force: this.jobs.some(({ settings }) => settings.force),
      inUse,
      mayRemove: (path) => sandboxes.length === 0 || sandboxes.some((box) => box.allowsItem(path)),
    });
    const found = leftovers.find(wasReplaced ? this.#read() : this.#listed, entries);
    for (const { path, kept } of found) {
      if (kept) warn(`"${path}" is no longer made, but stays: ${kept.reason}`, kept.hint);
    }

    // The manifest is written last. If the run stops before that, the old one still lists what is
    // left.
    const writer = files.create(this.path);
    const staying = checked ? found.filter(({ kept }) => kept) : shield(() => leftovers.remove());
    for (const { name, hash } of staying) entries.set(name, hash);
    writeWhole(writer, new TextEncoder().encode(formatManifest(entries)));
    if (leftovers.failure) throw leftovers.failure;
    return checked ? found : [];
  }

  #read(): Entries {
    const { path, disk } = this;
    if (isSpecialFile(path)) throw new Fault(`Cannot use "${path}" as the manifest: it is no file`);
    const reader = disk.open(path);
    if (!reader) return new Map();
    const entries = parseManifest(path, decodeAll(path, undefined, readAll(reader)));
    for (const [folder, [name]] of Map.groupBy(entries.keys(), (name) => paths.dirname(name))) {
      if (paths.within(this.#realFolder, disk.realPath(paths.join(this.#folder, folder)))) continue;
      throw new Fault(`The entry "${name}" of "${path}" is outside the manifest's folder`, {
        hint: "a symlink leads it there; remove the symlink, or the entry",
      });
    }
    return entries;
  }

  /**
   * Fails if another run, which ended during this one, has replaced or removed one of this run's
   * outputs.
   */
  #refuseLostOutputs(entries: Entries): void {
    for (const [name, hash] of entries) {
      const path = paths.join(this.#folder, name);
      if (hashOf(this.disk, path) === hash) continue;
      throw new Fault(`Another run with the manifest "${this.path}" has changed "${path}"`, {
        hint: "run again",
      });
    }
  }
}

/**
 * Waits until no other run is finishing a manifest in this folder, and takes the lock. The folder
 * itself is locked, so that no lock file is left behind. If the system cannot lock a folder, the
 * run goes on without a lock.
 */
async function lock(folder: string): Promise<Disposable | undefined> {
  const handle = quietly(() => Deno.openSync(folder));
  await handle?.lock(true).catch(() => {});
  return handle;
}
