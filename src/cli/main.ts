/** Reads the command line, and hands the work to the part of the program that does it. */
import { Fault, messageOf } from "../base/fault.ts";
import { VERSION } from "../base/version.ts";
import { build } from "./build/build.ts";
import defer * as thread from "./build/watch/thread.ts";
import { setProgram } from "./launch.ts";
import { ROLES } from "./options/flags.ts";
import { type Given, parseArgs } from "./options/parse_args.ts";
import { readSettings, type Settings } from "./options/settings.ts";
import { reporting } from "./report.ts";
import { Status } from "./status.ts";
import { detectTerminal, print, readEnv } from "./terminal.ts";

type EditorCommand = (jobs: readonly Settings[], given: readonly Given[]) => Promise<number>;

/** Runs the command line, and ends the process. `program` is the URL of the main module. */
export async function main(program: string): Promise<void> {
  setProgram(program);
  // A stack trace must be deep enough to reach the user's code from within any library.
  Error.stackTraceLimit = 30;
  // A worker that `--watch` has started is known by its name.
  if (Reflect.get(globalThis, "name") === ROLES.watched) return thread.runThread();
  // Deno saves its compiled code for the next start only once the event loop has turned. An empty
  // write turns the loop, and costs less than a timer, which loads Deno's support for Node.
  await Deno.stderr.write(new Uint8Array()).catch(() => {});
  Deno.exit(await reporting(() => dispatch(Deno.args)));
}

async function dispatch(args: readonly string[]): Promise<number> {
  if (args[0] === ROLES.confined) return (await import("./sandbox/confined.ts")).runConfined();
  if (args[0] === ROLES.watched) return (await import("./build/watch/process.ts")).runWatched();
  const given = parseArgs(args);
  if (given[0]?.name === "rdoc") return (await import("./rdoc/rdoc.ts")).rdoc(args.slice(1));
  if (given[0]?.name === "ri") return (await import("./rdoc/ri.ts")).ri(args.slice(1));
  const about = await aboutText(given);
  if (about !== undefined) {
    print(about);
    return Status.done;
  }
  const jobs = await readJobs(given);
  if (jobs.some(({ typecheck, lsp }) => typecheck || lsp)) {
    return await (await importEditor()).editorCommand(jobs, given);
  }
  const checks = given.filter(({ name }) => name === "check" || name === "diff");
  const refreshArgs = args.filter((_, index) => !checks.some((flag) => flag.index === index));
  const request = { jobs, refreshArgs, terminal: detectTerminal() };
  if (!jobs.some(({ watch }) => watch)) return await build(request);
  const { watch } = await import("./build/watch/watch.ts");
  return await watch(request, () => readJobs(given));
}

/**
 * Imports the type checker. A plain import would slow every start, so the URL is computed, which
 * hides the module from Deno and the bundler. The relative path is the same from this module and
 * from the build's main.js.
 */
async function importEditor(): Promise<{ editorCommand: EditorCommand }> {
  const extension = import.meta.url.endsWith(".ts") ? "ts" : "js";
  try {
    return await import(new URL(`./editor/main.${extension}`, import.meta.url).href);
  } catch (cause) {
    throw new Fault(`Cannot load the type checker: ${messageOf(cause).split("\n", 1)[0]}`, {
      hint: "it needs Deno's flags --allow-read and --allow-env, or -A",
      cause,
    });
  }
}

/** Gives the jobs of the project file, or else the one job that the command line describes. */
async function readJobs(given: readonly Given[]): Promise<Settings[]> {
  const project = given.findLast(({ name }) => name === "project");
  if (!project) return [readSettings(given, readEnv)];
  return (await import("./options/project.ts")).readProject(project.value, given, readEnv);
}

/** Gives what `--version`, `--help` or `--completions` prints, if one of them was given. */
async function aboutText(given: readonly Given[]): Promise<string | undefined> {
  for (const { name, value } of given) {
    if (name === "version") return `mucgly ${VERSION}\n`;
    if (name === "help") return (await import("./options/help.ts")).helpText();
    if (name === "completions") {
      return (await import("./options/completions.ts")).completionScript(value);
    }
  }
}
