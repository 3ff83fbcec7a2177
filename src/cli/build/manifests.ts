/** Records what the jobs of a build write, and brings their manifests up to date at the end. */
import { createHash } from "node:crypto";
import type { Shield } from "../../files/atomic_writer.ts";
import { Fault } from "../../base/fault.ts";
import {
  type CreateOptions,
  type FileSystem,
  type FileWriter,
  WrappedFileSystem,
} from "../../files/file_system.ts";
import { isSpecialFile, namesStream } from "../../files/os.ts";
import type { Settings } from "../options/settings.ts";
import type { Leftover } from "./leftovers.ts";
import { Manifest, type ManifestJob } from "./manifest.ts";
import { hasRegions, inputFiles } from "./plan.ts";

export class Manifests {
  /** The manifests by real path, so that jobs which name the same file share one. */
  readonly #manifests = new Map<string, Manifest>();
  /** The real paths of the files that any job writes or names. No manifest removes one of them. */
  readonly #inUse = new Set<string>();

  /** Reads the manifests at once, so that a bad one stops the build before anything is written. */
  constructor(jobs: readonly Settings[], readonly disk: FileSystem) {
    for (const { manifest } of jobs) {
      if (manifest === undefined || this.#named(manifest)) continue;
      this.#manifests.set(disk.realPath(manifest), new Manifest(manifest, disk));
    }
  }

  /** Whether the manifest of this job lists the file from an earlier run. */
  lists({ manifest }: Settings, path: string): boolean {
    return this.#named(manifest)?.lists(path) ?? false;
  }

  /** Wraps the files of a job, to record its outputs. Call it for jobs without a manifest too. */
  recording(files: FileSystem, job: ManifestJob): FileSystem {
    const { settings, plan } = job;
    const manifest = this.#named(settings.manifest);
    manifest?.jobs.push(job);
    for (const path of [...inputFiles(settings, plan), settings.depfile, settings.manifest]) {
      if (path !== undefined) this.#inUse.add(this.disk.realPath(path));
    }
    const isRefreshed = hasRegions(settings, plan);
    return new HashingFileSystem(files, (path, real, hash) => {
      if (this.#manifests.has(real)) throw new Fault(`Cannot write "${path}": it is the manifest`);
      if (!isRefreshed(path)) manifest?.add(path, real, hash);
      // An earlier job may have made the file whose regions this one refreshes.
      else for (const other of this.#manifests.values()) other.update(real, hash);
      this.#inUse.add(real);
    });
  }

  /** Finishes each manifest. Under `--check`, returns the outputs that are no longer made. */
  async finish(shield: Shield): Promise<Leftover[]> {
    const stale: Leftover[] = [];
    for (const manifest of this.#manifests.values()) {
      stale.push(...await manifest.finish(this.#inUse, shield));
    }
    return stale;
  }

  #named(path: string | undefined): Manifest | undefined {
    return path === undefined ? undefined : this.#manifests.get(this.disk.realPath(path));
  }
}

/** Calls `beforeCommit` with the hash of each file. That call may throw to refuse the file. */
class HashingFileSystem extends WrappedFileSystem {
  constructor(
    inner: FileSystem,
    readonly beforeCommit: (path: string, real: string, hash: string) => void,
  ) {
    super(inner);
  }

  override create(path: string, options?: CreateOptions): FileWriter {
    const writer = super.create(path, options);
    // `/dev/stdout` may lead to a log file, which is not an output.
    if (namesStream(path) || isSpecialFile(path)) return writer;
    const [real, hash] = [this.realPath(path), createHash("sha256")];
    return {
      write(bytes) {
        writer.write(bytes);
        hash.update(bytes);
      },
      commit: () => {
        this.beforeCommit(path, real, hash.digest("hex"));
        writer.commit();
      },
      discard: () => writer.discard(),
    };
  }
}
