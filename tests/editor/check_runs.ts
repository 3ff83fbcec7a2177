/**
 * Type-checks many command lines in one process, each in its own folder, which a test's own
 * process cannot change to. It reads them as JSON, and prints a line for each error.
 */
import { findingsOf } from "../../src/cli/editor/typecheck.ts";
import { parseArgs } from "../../src/cli/options/parse_args.ts";
import { readProject } from "../../src/cli/options/project.ts";
import { readSettings } from "../../src/cli/options/settings.ts";
import { Checker } from "../../src/editor/checker.ts";

const checker = new Checker();
for (const { folder, args, env = {} } of await new Response(Deno.stdin.readable).json()) {
  Deno.chdir(folder);
  const given = parseArgs(args);
  const project = given.find(({ name }) => name === "project");
  const jobs = project
    ? await readProject(project.value, given)
    : [readSettings(given, (name) => env[name])];
  for (const { severity, location, message } of await findingsOf(jobs, checker)) {
    if (severity === "error") console.log(folder, location?.file, location?.line, message);
  }
}
