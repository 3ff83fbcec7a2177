import type { FileSystem } from "../../files/file_system.ts";
import { paths } from "../../files/paths.ts";
import { type Advice, PermittedFileSystem } from "../../files/permitted_file_system.ts";
import { namedFiles, type Plan, STANDARD, type Step } from "../build/plan.ts";
import type { Settings } from "../options/settings.ts";

const advise: Advice = (access, path, denied) =>
  denied
    ? `--deny-${access} forbids it`
    : `the sandbox does not allow it; give --allow-${access}=${path}`;

/** `files`, as far as the permission flags let a template use them. */
export function permitted(files: FileSystem, settings: Settings, plan: Plan): FileSystem {
  const { allowRead, allowWrite, denyRead, denyWrite } = settings.sandbox!;
  const steps = plan.steps.filter(({ input }) => input !== STANDARD);
  const folders = steps.map(({ input, folder }) => folder ?? paths.dirname(input));
  const read = [
    ...steps.map(({ input, folder }) => folder ?? input),
    ...namedFiles(settings),
    ...settings.includeDirs,
    ...allowRead ?? folders,
  ];
  const outputs = plan.steps.filter((step) => !isDiverted(step, files)).map(({ output }) => output);
  const write = [plan.shared, ...outputs, ...allowWrite]
    .filter((path): path is string => path !== undefined && path !== STANDARD);
  return new PermittedFileSystem(
    files,
    { read: [...new Set(read)], write, denyRead, denyWrite },
    advise,
  );
}

/** Nobody typed this output's name, and whoever wrote the templates has put a symlink in its way. */
function isDiverted({ output, base }: Step, files: FileSystem): boolean {
  if (output === undefined || base === undefined) return false;
  const below = paths.names(output).slice(paths.names(base).length).join("/");
  return files.realPath(output) !== paths.join(files.realPath(base), below);
}
