/** Finds and reads the files of one job as a run would, and collects the job's findings. */
import { BoundedMap } from "../../base/bounded_map.ts";
import { Fault } from "../../base/fault.ts";
import type { SourceText } from "../../base/source_text.ts";
import { Files } from "../../engine/files.ts";
import type { Encoding } from "../../files/encoding.ts";
import { bytesReader, type FileSystem, readAll } from "../../files/file_system.ts";
import { quietly } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { type FoundFile, search } from "../../files/search.ts";
import type { Hooks } from "../../syntax/hooks.ts";
import { type Finding, findingAt, findingOf, type Place } from "../finding.ts";
import type { CheckedJob, PathOrText } from "../job.ts";
import { typeOfData } from "./data_types.ts";

/** The template in which a file is named. This decides which folders are searched for the file. */
export interface SearchStart {
  readonly name: string;
  readonly hooks: Hooks;
  /** The files of code that are being sourced, innermost last. */
  readonly sourcing: readonly string[];
}

/** The place where a template names a file, and the path that the name leads to. */
export interface Link {
  readonly place: Place;
  readonly path: string;
}

/**
 * Caches the types of recently loaded data, because an editor checks at each keystroke and data
 * seldom changes.
 */
const loaded = new BoundedMap<string, { bytes: Uint8Array; type: string; warnings: Finding[] }>(32);

/** Returns a reader of text and data that adds each of its warnings to `findings`. */
export function filesWarningTo(
  findings: Finding[],
  files: FileSystem,
  encoding: Encoding | undefined,
): Files {
  return new Files(
    files,
    encoding,
    (message, details) => findings.push({ severity: "warning", message, ...details, chain: [] }),
  );
}

/** The files that one check has read, and what it has found wrong so far. */
export class JobReading {
  readonly findings: Finding[];
  readonly links: Link[] = [];
  /** The real paths of the files that a run would write. */
  readonly outputs: Set<string>;
  readonly #files: Files;

  constructor(readonly job: CheckedJob) {
    this.findings = [...job.findings];
    this.outputs = new Set(job.outputs);
    this.#files = filesWarningTo(this.findings, job.files, job.encoding);
  }

  error(place: Place, message: string, hint?: string): void {
    this.findings.push(findingAt(place, "error", message, hint));
  }

  note(place: Place, message: string, hint?: string): void {
    this.findings.push(findingAt(place, "note", message, hint));
  }

  /**
   * Returns the result of `action`. If that throws a `Fault`, adds a finding and returns
   * `undefined`.
   */
  attempt<T>(place: Place | undefined, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      this.findings.push(findingOf(error, place));
    }
  }

  /** Reads the text at exactly this path, with no search. A failure becomes a finding. */
  open(file: PathOrText, place?: Place): SourceText | undefined {
    if (typeof file !== "string") return file;
    if (this.outputs.has(this.realPath(file)) && !this.exists(file) && !this.job.inPlace) {
      const message = `"${file}" is not checked: only a run makes it`;
      return void this.findings.push({ severity: "note", message, chain: [] });
    }
    return this.attempt(place, () => this.#files.text(this.#files.open(file)));
  }

  /** Reads the text at exactly this path. A failure gives `undefined`, and is not reported. */
  peek(path: string): string | undefined {
    return quietly(() => this.#files.text(this.#files.open(path)).text);
  }

  exists(path: string): boolean {
    return quietly(() => this.require("read", path)) ?? false;
  }

  /** Throws unless there is a file at exactly this path that may be read. */
  require(verb: string, path: string): true {
    search(this.job.files, verb, path, ["."]).reader.close();
    return true;
  }

  text(found: FoundFile, place: Place): SourceText | undefined {
    return this.attempt(place, () => this.#files.text(found));
  }

  /** Opens a file that a template names. A missing file is reported, unless it is `optional`. */
  find(
    verb: string,
    name: string,
    from: SearchStart,
    place: Place,
    optional = false,
  ): FoundFile | undefined {
    const folders = this.folders(from);
    try {
      const found = search(this.job.files, verb, name, folders);
      this.links.push({ place, path: found.path });
      return found;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (folders.some((folder) => this.outputs.has(this.realPath(paths.join(folder, name))))) {
        this.note(place, `"${name}" is not checked: only a run makes it`);
      } else if (!optional) this.findings.push(findingOf(error, place));
    }
  }

  /**
   * Records which file a name leads to, for an editor's "go to definition". The file is not
   * checked.
   */
  link(name: string, from: SearchStart, place: Place): void {
    const found = quietly(() => search(this.job.files, "read", name, this.folders(from)));
    found?.reader.close();
    if (found) this.links.push({ place, path: found.path });
  }

  /** Returns the folders in which a run would seek a file, in order. */
  folders({ name, sourcing, hooks }: SearchStart): string[] {
    const { includeDirs, folder } = this.job;
    const nearby = [
      ...[...sourcing.slice(-1), name].map((file) => paths.dirname(file)),
      ...includeDirs,
    ];
    return hooks.rules.readsHereFirst ? [folder, ...nearby] : [...nearby, folder];
  }

  noteOutput(name: string): void {
    this.outputs.add(this.realPath(paths.join(this.job.folder, name)));
  }

  realPath(path: string): string {
    return quietly(() => this.job.files.realPath(path)) ?? path;
  }

  /** Returns the type of the data in a file, as TypeScript text. */
  dataType({ path, reader }: FoundFile, options: unknown, place: Place): string | undefined {
    return this.attempt(place, () => {
      const bytes = readAll(reader);
      const key = JSON.stringify([path, options, this.job.encoding?.name]);
      const known = loaded.get(key);
      if (
        known?.bytes.length === bytes.length && known.bytes.every((byte, i) => byte === bytes[i])
      ) {
        this.findings.push(...known.warnings);
        return known.type;
      }
      const before = this.findings.length;
      const type = typeOfData(this.#files.data({ path, reader: bytesReader(bytes) }, options));
      loaded.set(key, { bytes, type, warnings: this.findings.slice(before) });
      return type;
    });
  }
}
