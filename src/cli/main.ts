import { VERSION } from "../base/version.ts";
import { unpositioned } from "../engine/diagnostics.ts";
import { ClosedPipe } from "../files/os.ts";
import { Build } from "./build/build.ts";
import { CONFINED } from "./options/flags.ts";
import { type Given, parseArgs } from "./options/parse_args.ts";
import { formatReport } from "./report.ts";
import { readSettings } from "./options/settings.ts";
import { Status, UsageError } from "./status.ts";
import { detectTerminal, print, readEnv, say } from "./terminal.ts";

/** Runs the command line, and ends the process. */
export async function main(args: readonly string[]): Promise<never> {
  // Deep enough to reach the user's code from within any library.
  Error.stackTraceLimit = 30;
  Deno.exit(await reporting(() => dispatch(args)));
}

async function dispatch(args: readonly string[]): Promise<number> {
  if (args[0] === CONFINED) return await (await import("./sandbox/confined.ts")).runConfined();
  const given = parseArgs(args);
  const about = await aboutText(given);
  if (about !== undefined) {
    print(about);
    return Status.done;
  }
  const settings = readSettings(given, readEnv);
  const checks = given.filter(({ name }) => name === "check" || name === "diff");
  const refresh = args.filter((_, index) => !checks.some((flag) => flag.index === index));
  const create = () => new Build(settings, refresh);
  if (!settings.watch) return await create().execute();

  const { watch } = await import("./build/watch.ts");
  return await watch(create, async (build) => {
    const status = await reporting(() => build.execute());
    return status === Status.usage ? Deno.exit(status) : status;
  });
}

async function aboutText(given: readonly Given[]): Promise<string | undefined> {
  for (const { name, value } of given) {
    if (name === "version") return `mucgly ${VERSION}\n`;
    if (name === "help") return (await import("./options/help.ts")).helpText();
    if (name === "completions") {
      return (await import("./options/completions.ts")).completionScript(value);
    }
  }
}

/** The exit status of `work`; if it throws, the error is reported. */
async function reporting(work: () => Promise<number>): Promise<number> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof ClosedPipe) return Status.done;
    say(formatReport("error", unpositioned(error), detectTerminal().color));
    if (!(error instanceof UsageError)) return Status.error;
    say("See mucgly --help.\n");
    return Status.usage;
  }
}
