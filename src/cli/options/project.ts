/** Turns a project file into jobs. */
import { type Location, SourceText } from "../../base/source_text.ts";
import { decodeAll } from "../../files/decoder.ts";
import { DiskFileSystem } from "../../files/disk_file_system.ts";
import { type FileSystem, readAll } from "../../files/file_system.ts";
import { tryStat } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { search } from "../../files/search.ts";
import { outputName, STANDARD } from "../build/plan.ts";
import { UsageError } from "../status.ts";
import { type Definition, readDefinitions } from "./definitions.ts";
import { type FlagName, isPermission } from "./flags.ts";
import type { Given } from "./parse_args.ts";
import { type Entry, parseProject } from "./project_file.ts";
import { takesPath } from "./project_keys.ts";
import { readSettings, type Settings } from "./settings.ts";

/** Flags that say how a job runs. They are dropped when the job is only type-checked. */
const RUN_MODES: readonly string[] = ["check", "diff", "watch"];

/** A function that throws if a job may not use `path`. */
type PathCheck = (path: string) => void;

/**
 * The jobs of the project file at `path`, with paths that start from the working folder. The flags
 * in `given` follow each job's own, and so win over them.
 */
export function readProject(
  path: string,
  given: readonly Given[] = [],
  env: (name: string) => string | undefined = () => undefined,
  files: FileSystem = new DiskFileSystem(),
): Settings[] {
  const bytes = readAll(search(files, "read", path, ["."]).reader);
  const source = new SourceText(path, decodeAll(path, undefined, bytes));
  const folder = paths.dirname(path);
  const confined = given.some(({ name }) => isPermission(name));
  const check: PathCheck = (path) => {
    if (!confined || paths.within(files.realPath(folder), files.realPath(path))) return;
    throw new UsageError(
      `In the sandbox, a project may name nothing outside its folder: "${path}"`,
    );
  };
  const lsp = given.some(({ name }) => name === "lsp");
  const onlyReads = lsp || given.some(({ name }) => name === "typecheck");
  // `--lsp` takes no inputs of its own, but its jobs have theirs.
  const common = given.filter(({ name }) => name !== "lsp");
  // This checks the command line first, so that a mistake in it is not reported at a job.
  definitionsIn(given);

  return parseProject(source).map(({ entries, location }) => {
    const own = entries.filter(({ flag }) => !(onlyReads && RUN_MODES.includes(flag.long)))
      .flatMap((entry) =>
        locatingErrors(
          entry.location,
          () =>
            entry.flag.long === "formatter"
              ? [formatterOf(entry, folder, confined)]
              : flagsOf(entry, folder, check),
        )
      );
    return locatingErrors(location, () => {
      definitionsIn(own);
      const settings = readSettings([...own, ...common], env);
      checkTag(settings, entries, check);
      return { ...settings, project: path, lsp };
    });
  });
}

function formatterOf({ value }: Entry, folder: string, confined: boolean): Given {
  if (!confined) return { name: "formatter", value, index: -1, folder };
  throw new UsageError("In the sandbox, a project may name no formatter: it would run unconfined", {
    hint: "if you trust the program, give --formatter on the command line",
  });
}

function flagsOf({ flag, value }: Entry, folder: string, check: PathCheck): Given[] {
  const named = (value: string): Given => ({ name: flag.long as FlagName, value, index: -1 });
  if (flag.long === "exclude") {
    // Inputs now have the project's folder in front, so a second glob gets that prefix too.
    const prefix = paths.slashed(folder).replace(/[\\*?[\]{}()]/g, "\\$&");
    return [named(value), named(`${prefix}/${value.replace(/^\.\//, "")}`)];
  }
  if (!takesPath(flag)) return [named(value)];

  const isData = flag.value!.includes("NAME=");
  const written = isData ? definitionsIn([{ ...named(value), name: "data" }])[0]!.value : value;
  if (written === "") throw new UsageError(`"${flag.long}" needs a path that is not empty`);
  const isStream = isData || flag.long === "files" || flag.long === "output";
  if (written === STANDARD && isStream) return [named(value)];
  const path = paths.join(folder, written);
  check(path);
  // The sandbox lets a template read its input's folder.
  if (flag.long === "files" && !tryStat(path)?.isDirectory) check(paths.dirname(path));
  const name = value.slice(0, -written.length);
  // A folder such as `a=b` must not turn into the variable's name.
  const isAmbiguous = isData && name === "" && path.includes("=") && paths.root(path) === "";
  return [named(name + (isAmbiguous ? `./${path}` : path))];
}

/**
 * Reads the definitions in a part of a job's flags. A dummy input is added, because the real inputs
 * may be in the other part, and data from standard input is refused without an input.
 */
function definitionsIn(part: readonly Given[]): Definition[] {
  return readDefinitions([...part, { name: "files", value: "input", index: -1 }]);
}

/**
 * Checks the output names that `-g` makes. The tag must be in the input's own path, not in the
 * project's folder, and the name must not lead out of that folder.
 */
function checkTag(settings: Settings, entries: readonly Entry[], check: PathCheck): void {
  if (settings.tag === undefined || settings.inPlace) return;
  const written = entries.filter(({ flag }) => flag.long === "files").map(({ value }) => value);
  const isOwnTag = entries.some(({ flag }) => flag.long === "genout");
  for (const [index, input] of settings.inputs.entries()) {
    // An input that is missing now may be made by an earlier job, as a file or as a folder.
    const info = tryStat(input);
    if (info?.isFile && index < written.length) outputName(written[index]!, settings);
    if (info?.isDirectory || settings.outDir !== undefined || !input.includes(settings.tag)) {
      continue;
    }
    if (index < written.length || isOwnTag) check(outputName(input, settings));
  }
}

/** Runs `read`. A usage error without a position gets `location`, a place in the project file. */
function locatingErrors<T>(location: Location, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof UsageError) || error.location) throw error;
    throw new UsageError(error.message, { hint: error.hint, location });
  }
}
