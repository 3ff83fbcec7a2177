/** Which flags a project file may hold, and which of their values are paths. */
import { type Flag, FLAG_GROUPS, FLAGS, isPermission } from "./flags.ts";

/** Flags that say what the whole process does. */
const NO_JOB: readonly string[] = ["project", "lsp", ...FLAG_GROUPS.About.map(({ long }) => long)];

export const PROJECT_FLAGS: readonly Flag[] = FLAGS
  .filter(({ long, command }) => !command && !isPermission(long) && !NO_JOB.includes(long));

export function takesPath({ value = "" }: Flag): boolean {
  return /(?:FILE|DIR)$/.test(value);
}
