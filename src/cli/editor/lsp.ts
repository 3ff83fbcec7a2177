/** Starts the language server, and finds the project that each template belongs to. */
import { findingOf } from "../../editor/finding.ts";
import type { CheckedJob } from "../../editor/job.ts";
import { serve } from "../../editor/server/server.ts";
import type { Project } from "../../editor/server/template.ts";
import type { FileSystem } from "../../files/file_system.ts";
import { quietly } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { makePlan, type Plan, STANDARD } from "../build/plan.ts";
import type { Given } from "../options/parse_args.ts";
import { readProject } from "../options/project.ts";
import type { Settings } from "../options/settings.ts";
import { divertConsole, readEnv } from "../terminal.ts";
import { jobOf } from "./job.ts";

const PROJECT_FILE = "mucgly.json";

const NO_INPUT: Plan = { steps: [], copies: [], shared: STANDARD };

/** Serves until the editor says to stop. `settings` and `given` are those of the command line. */
export function languageServer(settings: Settings, given: readonly Given[]): Promise<number> {
  divertConsole();
  return serve(async (path, files) => {
    const fallback = () => jobOf(settings, NO_INPUT, { files, folder: Deno.cwd(), outputs: [] });
    const file = settings.project ?? nearestProject(path, files);
    try {
      const project = file === undefined ? file : await projectAt(file, path, given, files);
      return project ?? { jobs: [], fallback: await fallback() };
    } catch (error) {
      // The project's flags could not be read, so nothing is known of the template's variables.
      const findings = [findingOf(error)];
      return { jobs: [], fallback: { ...await fallback(), variables: undefined, findings } };
    }
  });
}

function nearestProject(path: string, files: FileSystem): string | undefined {
  for (let folder = path; paths.dirname(folder) !== folder;) {
    const file = paths.join(folder = paths.dirname(folder), PROJECT_FILE);
    const reader = quietly(() => files.open(file));
    reader?.close();
    if (reader) return file;
  }
}

/**
 * Reads the jobs of the project `file`. If no job lists `template`, it gets the flags of the job
 * whose input folder holds it, or else those of the first job.
 */
async function projectAt(
  file: string,
  template: string,
  given: readonly Given[],
  files: FileSystem,
): Promise<Project | undefined> {
  const all = readProject(file, given, readEnv, files);
  const jobs: CheckedJob[] = [];
  for (const settings of all) {
    const sources = { files, folder: paths.dirname(file), outputs: jobs.at(-1)?.outputs ?? [] };
    // The flags still apply if the inputs are wrong, as when a folder has not been saved yet.
    const plan = await makePlan(settings, files).catch(() => NO_INPUT);
    jobs.push(await jobOf(settings, plan, sources));
  }
  const holds = (input: string) => paths.within(files.realPath(input), template);
  const job = jobs[Math.max(0, all.findIndex(({ inputs }) => inputs.some(holds)))];
  return job && { jobs, fallback: job };
}
