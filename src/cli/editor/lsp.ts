import { findingOf } from "../../editor/finding.ts";
import type { Job } from "../../editor/job.ts";
import { serve } from "../../editor/server/server.ts";
import type { Project } from "../../editor/server/workspace.ts";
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

/** Serves until the editor says to stop. `settings` and `given` are those of the command line. */
export function languageServer(settings: Settings, given: readonly Given[]): Promise<number> {
  divertConsole();
  const flags = given.filter(({ name }) => name !== "lsp");
  return serve(async (path, files) => {
    const alone: Plan = { steps: [{ input: path }], copies: [], shared: STANDARD };
    const fallback = () => jobOf(settings, alone, { files, folder: Deno.cwd(), outputs: [] });
    const file = nearestProject(path, files);
    try {
      const project = file === undefined ? file : await projectAt(file, path, flags, files);
      return project ?? { jobs: [], fallback: await fallback() };
    } catch (error) {
      // Without its flags, nothing is known of a template's variables.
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

/** A template that no job lists takes the flags of the job whose folder holds it, or of the first. */
async function projectAt(
  file: string,
  template: string,
  flags: readonly Given[],
  files: FileSystem,
): Promise<Project | undefined> {
  const all = await readProject(file, flags, readEnv, files);
  const jobs: Job[] = [];
  for (const settings of all) {
    const surroundings = {
      files,
      folder: paths.dirname(file),
      outputs: jobs.at(-1)?.outputs ?? [],
    };
    jobs.push(await jobOf(settings, await makePlan(settings, files), surroundings));
  }
  const holds = (input: string) => paths.within(files.realPath(input), template);
  const job = jobs[Math.max(0, all.findIndex(({ inputs }) => inputs.some(holds)))];
  return job && { jobs, fallback: job };
}
