/** Works out which input goes to which output, before any template runs. */
import { Fault } from "../../base/fault.ts";
import type { FileSystem } from "../../files/file_system.ts";
import { granted, isSpecialFile, quietly, tryStat } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import type { Settings } from "../options/settings.ts";
import { UsageError } from "../status.ts";

/** The path that stands for standard input or standard output. */
export const STANDARD = "-";

/** One input, and where its output goes. */
export interface PlanStep {
  readonly input: string;
  /** The input's own output. Without one, the input is written to the plan's shared output. */
  readonly output?: string;
  /** The folder on the command line that the input was found in. */
  readonly folder?: string;
  /**
   * The folder that the output is in or below. It is set only if the output's name was derived from
   * the input's, by `-g` or `--out-dir`.
   */
  readonly base?: string;
}

/** Which input goes to which output. */
export interface Plan {
  readonly steps: PlanStep[];
  /** The files that `--copy` takes as they are. */
  readonly copies: PlanStep[];
  /**
   * The path of the shared output. Configuration code writes there, and so does each input without
   * an output of its own.
   */
  readonly shared: string;
}

export async function makePlan(settings: Settings, files: FileSystem): Promise<Plan> {
  const { outputs, tag, outDir, inPlace } = settings;
  const inputs = settings.inputs.length > 0 ? settings.inputs : [STANDARD];
  if (outputs.length > 1 && outputs.length !== inputs.length) {
    throw new UsageError(
      `Give one -o, or one per input: not ${outputs.length} for ${inputs.length}`,
    );
  }
  const needsFiles = inPlace && "--in-place" || settings.watch && "--watch" ||
    tag !== undefined && "-g" || outDir !== undefined && "--out-dir";
  if (needsFiles && inputs.includes(STANDARD)) {
    throw new UsageError(`${needsFiles} needs input files: it cannot use standard input`);
  }

  const plan: Plan = {
    steps: [],
    copies: [],
    shared: outputs.length === 1 ? outputs[0]! : STANDARD,
  };
  for (const [index, input] of inputs.entries()) {
    if (input !== STANDARD && isFolder(input, files)) await addFolder(plan, input, settings, files);
    else plan.steps.push(fileStep(input, index, settings));
  }
  return plan;
}

/**
 * Whether `path` is a folder. Under `--check`, a folder that an earlier job has made is not on the
 * disk, so `files` is asked too.
 */
function isFolder(path: string, files: FileSystem): boolean {
  return tryStat(path)?.isDirectory ??
    (granted("read", path) && quietly(() => files.readFolder?.(path)) !== undefined);
}

function fileStep(input: string, index: number, settings: Settings): PlanStep {
  const { outputs, tag, outDir, inPlace } = settings;
  if (inPlace) return { input, output: input };
  if (tag === undefined && outDir === undefined) {
    const output = outputs.length > 1 ? outputs[index] : undefined;
    return { input, output: output === STANDARD ? undefined : output };
  }
  const name = outputName(input, settings);
  if (outDir === undefined) return { input, output: name, base: paths.dirname(name) };
  return { input, output: paths.join(outDir, paths.basename(name)), base: outDir };
}

async function addFolder(
  plan: Plan,
  folder: string,
  settings: Settings,
  files: FileSystem,
): Promise<void> {
  const { tag, outDir, inPlace, copy } = settings;
  if (tag === undefined) {
    throw new UsageError(`"${folder}" is a folder`, { hint: "give -g TAG to choose files in it" });
  }
  const { tagIndex, walk } = await import("./folders.ts");
  const base = outDir ?? folder;
  for (const name of walk(files, folder, settings)) {
    const at = tagIndex(name, tag);
    const input = paths.join(folder, name);
    if (at < 0 && !copy || isSpecialFile(input)) continue;
    const output = paths.join(base, at < 0 || inPlace ? name : outputName(name, settings, at));
    (at < 0 ? plan.copies : plan.steps).push({ input, output, folder, base });
  }
}

/** The name of an input's output: `input` without the tag that starts at the index `at`. */
export function outputName(
  input: string,
  { tag = "", render, markup = "rdoc" }: Settings,
  at: number = input.lastIndexOf(tag),
): string {
  if (at < 0) throw new UsageError(`"${input}" does not have the tag "${tag}" that -g removes`);
  const name = input.slice(0, at) + input.slice(at + tag.length);
  if (/(?:^|[\\/])$/.test(name)) throw new UsageError(`"${input}" has no name without its tag`);
  const source = markup === "rdoc" ? /\.rdoc$/i : /\.(?:rdoc|md|markdown|rd)$/i;
  return render ? name.replace(source, render === "html" ? ".html" : ".md") : name;
}

/** Refuses a plan in which an output is also an input, or two outputs share a path. */
export function refuseCollisions(plan: Plan, settings: Settings, files: FileSystem): void {
  const { steps, copies, shared } = plan;
  const targets = [
    ...steps.map(({ input, output }) => [output, `the output of "${input}"`] as const),
    ...copies.map(({ input, output }) => [output, `the copy of "${input}"`] as const),
    [shared === STANDARD ? redirection(steps) : shared, "the output"] as const,
    [settings.depfile, "the depfile"] as const,
    [settings.manifest, "the manifest"] as const,
  ].filter(([path]) => path !== undefined);
  if (targets.length === 0) return;
  const uses = new Map(
    inputFiles(settings, plan).map((path) => [files.realPath(path), "an input"]),
  );
  for (const [path, role] of targets) {
    const real = files.realPath(path!);
    const other = uses.get(real);
    if (other && (tryStat(path!)?.isFile ?? true)) {
      throw new Fault(`Cannot write "${path}": it is ${other}, and also ${role}`);
    }
    uses.set(real, role);
  }
}

/**
 * Returns the file that standard output is redirected to, if any input file is expanded there and
 * the system can tell.
 */
function redirection(steps: readonly PlanStep[]): string | undefined {
  const used = steps.some(({ input, output }) => input !== STANDARD && output === undefined);
  return used && tryStat("/dev/stdout")?.isFile
    ? quietly(() => Deno.realPathSync("/dev/stdout"))
    : undefined;
}

/** Whether any input is expanded to standard output. */
export function writesStandardOutput({ steps, shared }: Plan): boolean {
  return shared === STANDARD && steps.some(({ output }) => output === undefined);
}

/** Returns a function that tests whether `--in-place` refreshes the regions of a file. */
export function hasRegions({ inPlace }: Settings, { steps }: Plan): (path: string) => boolean {
  const refreshed = new Set(inPlace ? steps.map(({ input }) => input) : []);
  return (path) => refreshed.has(path);
}

/** All the files that a job is known to read before it runs. */
export function inputFiles(settings: Settings, { steps, copies }: Plan): string[] {
  const inputs = [...steps, ...copies].map(({ input }) => input);
  return inputs.filter((path) => path !== STANDARD).concat(namedFiles(settings));
}

/** The files that the command line or the environment names for reading, besides the inputs. */
export function namedFiles(settings: Settings): string[] {
  const { project, init, configs, symbols } = settings;
  const data = dataFiles(settings).filter((path) => path !== STANDARD);
  return [project, init, ...configs, ...data, symbols].filter((path) => path !== undefined);
}

export function readsStandardInput(settings: Settings): boolean {
  return settings.inputs.length === 0 ||
    [...settings.inputs, ...dataFiles(settings)].includes(STANDARD);
}

function dataFiles({ definitions }: Settings): string[] {
  return definitions.filter(({ kind }) => kind !== "text" && kind !== "json").map(({ value }) =>
    value
  );
}
