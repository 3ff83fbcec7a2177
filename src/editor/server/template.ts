import type { FileSystem } from "../../files/file_system.ts";
import { analyse, type Analysis } from "../checker.ts";
import type { Job, Named } from "../job.ts";
import { type Buffers, EditorFiles, realPathOf } from "./editor_files.ts";
import { likelyIncluders } from "./includers.ts";

/** The flags that govern a file. */
export interface Project {
  readonly jobs: readonly Job[];
  /** It serves a template that is no job's input. */
  readonly fallback: Job;
}

export type ProjectFinder = (path: string, files: FileSystem) => Promise<Project>;

/** Earlier inputs of a job may declare names. Only so many are read, at each keystroke. */
const MAX_EARLIER = 10;

/** How many likely includers are tried. */
const MAX_INCLUDERS = 5;

/** One open document, and what is known of it. Each part is worked out again when its files change. */
export class Template {
  #setup: { job: Job; files: EditorFiles } | undefined = undefined;
  #latest: { analysis: Analysis; files: EditorFiles } | undefined = undefined;
  /** It is the input of a project's job. */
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

  /** Another file may have become its includer. */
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

  /** An analysis in which the code is mended up to `offset`. */
  async analysisAt(offset: number): Promise<Analysis> {
    const files = new EditorFiles(this.buffers);
    return analyse({ ...await this.#job(), files }, { isFile: this.isFile, offset });
  }

  /** Whether a name that an analysis uses is this document's. */
  readonly isFile = (name: string): boolean => {
    if (!this.#names.has(name)) {
      this.#names.set(name, realPathOf(name) === this.path);
    }
    return this.#names.get(name)!;
  };

  async #job(): Promise<Job> {
    if (this.#setup && !this.#setup.files.stale) return this.#setup.job;
    const files = new EditorFiles(this.buffers);
    const job = this.#choose(await this.findProject(this.path, files));
    this.#setup = { job, files };
    this.#latest = undefined;
    return job;
  }

  #choose({ jobs, fallback }: Project): Job {
    const files = new EditorFiles(this.buffers);
    const real = (input: Named) => typeof input === "string" ? realPathOf(input) : "";
    const inputs = jobs.map((job) => job.inputs.map(real));
    const listed = (path: string): Job | undefined => {
      const index = inputs.findIndex((paths) => paths.includes(path));
      const earlier = inputs[index]?.slice(0, Math.min(inputs[index].indexOf(path), MAX_EARLIER));
      return earlier && { ...jobs[index]!, inputs: [...earlier, path] };
    };
    const unlisted = (path: string): Job => ({ ...fallback, inputs: [path], inPlace: false });
    const own = listed(this.path);
    this.#isListed = own !== undefined;
    if (own) return own;

    const known = [...this.buffers.keys(), ...inputs.flat()];
    const includers = likelyIncluders(this.path, known, files).slice(0, MAX_INCLUDERS);
    const job = includers.map((path) => listed(path) ?? unlisted(path)).find((job) =>
      analyse({ ...job, files }).reading.links.some(({ path }) => this.isFile(path))
    );
    // Without a project, the markers tell a source file with regions from a template.
    const hasRegions = /:endgen\b/.test(this.buffers.get(this.path)?.getText() ?? "");
    // Other languages name their files .inc too, and their backslashes are no slips.
    const warnings = this.path.endsWith(".inc") ? "hidden" : fallback.warnings;
    return job ?? { ...unlisted(this.path), inPlace: hasRegions, warnings };
  }
}
