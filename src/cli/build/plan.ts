import { Fault } from "../../base/fault.ts";
import type { FileSystem } from "../../files/file_system.ts";
import { look, quietly } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { walk } from "./folders.ts";
import type { Settings } from "../options/settings.ts";
import { UsageError } from "../status.ts";

/** Standard input or output, where a path is expected. */
export const STANDARD = "-";

export interface Step {
  readonly input: string;
  /** Absent for the plan's shared output. */
  readonly output?: string;
  /** The folder on the command line that the input was found in. */
  readonly folder?: string;
  /** The output's name was made from the input's, and lies in or below this folder. */
  readonly base?: string;
}

/** Which input goes to which output. */
export interface Plan {
  readonly steps: Step[];
  /** Where configuration code writes, and the inputs that have no output of their own. */
  readonly shared: string;
}

export function makePlan(settings: Settings, files: FileSystem): Plan {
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

  const steps = inputs.flatMap((input, index): Step[] => {
    if (input !== STANDARD && look(input)?.isDirectory) return folderSteps(input, settings);
    if (inPlace) return [{ input, output: input }];
    if (tag === undefined && outDir === undefined) {
      const output = outputs.length > 1 ? outputs[index] : undefined;
      return [{ input, output: output === STANDARD ? undefined : output }];
    }
    const name = outputName(input, settings);
    if (outDir === undefined) return [{ input, output: name, base: paths.dirname(name) }];
    return [{ input, output: paths.join(outDir, paths.basename(name)), base: outDir }];
  });
  const plan = { steps, shared: outputs.length === 1 ? outputs[0]! : STANDARD };
  if (!inPlace) refuseCollisions(plan, settings, files);
  return plan;
}

function folderSteps(folder: string, settings: Settings): Step[] {
  const { tag, outDir, excludes, inPlace } = settings;
  if (tag === undefined) {
    throw new UsageError(`"${folder}" is a folder`, { hint: "give -g TAG to choose files in it" });
  }
  const base = outDir ?? folder;
  return walk(folder, { tag, excludes, skip: outDir }).map((name) => {
    const output = paths.join(base, inPlace ? name : outputName(name, settings));
    return { input: paths.join(folder, name), output, folder, base };
  });
}

function outputName(input: string, { tag, render }: Settings): string {
  const at = tag === undefined ? 0 : input.lastIndexOf(tag);
  if (at < 0) throw new UsageError(`"${input}" does not have the tag "${tag}" that -g removes`);
  const name = input.slice(0, at) + input.slice(at + (tag?.length ?? 0));
  if (/(?:^|[\\/])$/.test(name)) throw new UsageError(`"${input}" has no name without its tag`);
  return render ? name.replace(/\.rdoc$/i, render === "html" ? ".html" : ".md") : name;
}

/** Before anything is written: no output may be an input, or another input's output. */
function refuseCollisions({ steps, shared }: Plan, settings: Settings, files: FileSystem): void {
  const targets = [
    ...steps.map(({ input, output }) => [output, `the output of "${input}"`] as const),
    [shared === STANDARD ? redirection(steps) : shared, "the output"] as const,
    [settings.depfile, "the depfile"] as const,
  ].filter(([path]) => path !== undefined);
  if (targets.length === 0) return;
  const sources = [...steps.map(({ input }) => input), ...namedFiles(settings)];
  const uses = new Map(sources.map((path) => [files.realPath(path), "an input"]));
  for (const [path, role] of targets) {
    const real = files.realPath(path!);
    const other = uses.get(real);
    if (other && (look(path!)?.isFile ?? true)) {
      throw new Fault(`Cannot write "${path}": it is ${other}, and also ${role}`);
    }
    uses.set(real, role);
  }
}

/** The file that standard output leads to, if inputs go there and the system can tell. */
function redirection(steps: readonly Step[]): string | undefined {
  const used = steps.some(({ input, output }) => input !== STANDARD && output === undefined);
  return used && look("/dev/stdout")?.isFile
    ? quietly(() => Deno.realPathSync("/dev/stdout"))
    : undefined;
}

/** The files that the command line or the environment names for reading, besides the inputs. */
export function namedFiles({ init, configs, definitions, symbols }: Settings): string[] {
  const data = definitions.filter(({ kind }) => kind === "file").map(({ value }) => value);
  return [init, ...configs, ...data, symbols].filter((path) => path !== undefined);
}
