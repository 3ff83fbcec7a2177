/** Keeps the job and the analysis of one open document up to date. */
import type { FileSystem } from "../../files/file_system.ts";
import { analyse, type Analysis } from "../checker.ts";
import type { CheckedJob, PathOrText } from "../job.ts";
import { type Buffers, EditorFiles, realPathOf } from "./editor_files.ts";
import { likelyIncluders } from "./includers.ts";

/** The flags that govern a file. */
export interface Project {
  readonly jobs: readonly CheckedJob[];
  /** The job whose flags apply to a template that no job lists. */
  readonly fallback: CheckedJob;
}

export type ProjectFinder = (path: string, files: FileSystem) => Promise<Project>;

/**
 * The inputs that come before a document in its job may declare names that it uses. At most this
 * many of them are read, since they are read at each keystroke.
 */
const MAX_EARLIER_INPUTS = 10;

/** How many likely includers are tried. */
const MAX_INCLUDERS = 5;

/**
 * One open document. Its job and its analysis are cached, each until a file that it was made from
 * changes.
 */
export class Template {
  #setup: { job: CheckedJob; files: EditorFiles } | undefined = undefined;
  #latest: { analysis: Analysis; files: EditorFiles } | undefined = undefined;
  /** True if a job of the project lists this document as an input. */
  #isListed = false;
  readonly #names = new Map<string, boolean>();

  /** `path` is a real path. */
  constructor(
    readonly path: string,
    readonly buffers: Buffers,
    readonly findProject: ProjectFinder,
  ) {}

  get stale(): boolean {
    return !this.#setup || !this.#latest || this.#setup.files.stale || this.#latest.files.stale;
  }

  /**
   * Makes the next analysis search again for the file that includes this document, since a file has
   * been opened or saved.
   */
  seekIncluder(): void {
    if (!this.#isListed) this.#setup = undefined;
  }

  async analysis(): Promise<Analysis> {
    if (!this.stale) return this.#latest!.analysis;
    const files = new EditorFiles(this.buffers);
    const analysis = analyse({ ...await this.#job(), files });
    this.#latest = { analysis, files };
    return analysis;
  }

  /**
   * Returns a fresh analysis, in which half-typed code at `offset` is completed so that it parses.
   */
  async analysisAt(offset: number): Promise<Analysis> {
    const files = new EditorFiles(this.buffers);
    return analyse({ ...await this.#job(), files }, { isFile: this.isFile, offset });
  }

  /** Whether the file name `name` refers to this document. */
  readonly isFile = (name: string): boolean => {
    if (!this.#names.has(name)) {
      this.#names.set(name, realPathOf(name) === this.path);
    }
    return this.#names.get(name)!;
  };

  async #job(): Promise<CheckedJob> {
    if (this.#setup && !this.#setup.files.stale) return this.#setup.job;
    const files = new EditorFiles(this.buffers);
    const job = this.#choose(await this.findProject(this.path, files));
    this.#setup = { job, files };
    this.#latest = undefined;
    return job;
  }

  /**
   * Returns the job to check the document with. That is the job that lists the document, or else a
   * job for the file that includes it, or else the fallback.
   */
  #choose({ jobs, fallback }: Project): CheckedJob {
    const files = new EditorFiles(this.buffers);
    const real = (input: PathOrText) => typeof input === "string" ? realPathOf(input) : "";
    const inputs = jobs.map((job) => job.inputs.map(real));
    const listed = (path: string): CheckedJob | undefined => {
      const index = inputs.findIndex((paths) => paths.includes(path));
      const earlier = inputs[index]?.slice(
        0,
        Math.min(inputs[index].indexOf(path), MAX_EARLIER_INPUTS),
      );
      return earlier && { ...jobs[index]!, inputs: [...earlier, path] };
    };
    const unlisted = (path: string): CheckedJob => ({
      ...fallback,
      inputs: [path],
      inPlace: false,
    });
    const own = listed(this.path);
    this.#isListed = own !== undefined;
    if (own) return own;

    const known = [...this.buffers.keys(), ...inputs.flat()];
    const includers = likelyIncluders(this.path, known, files).slice(0, MAX_INCLUDERS);
    const job = includers.map((path) => listed(path) ?? unlisted(path)).find((job) =>
      analyse({ ...job, files }).reading.links.some(({ path }) => this.isFile(path))
    );
    // No job says whether this file has regions, so an `:endgen` marker in its text decides.
    const hasRegions = /:endgen\b/.test(this.buffers.get(this.path)?.getText() ?? "");
    // Other languages also use the extension .inc, and the backslashes in their files must not get
    // warnings.
    const warnings = this.path.endsWith(".inc") ? "hidden" : fallback.warnings;
    return job ?? { ...unlisted(this.path), inPlace: hasRegions, warnings };
  }
}
