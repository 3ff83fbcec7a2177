/** Says which flags a project file may hold, and which of their values are paths. */
import { type Flag, FLAG_GROUPS, FLAGS, isPermission } from "./flags.ts";

/** Flags that apply to the whole process, and so cannot belong to a job. */
const PROCESS_FLAGS: readonly string[] = [
  "project",
  "lsp",
  ...FLAG_GROUPS.About.map(({ long }) => long),
];

export const PROJECT_FLAGS: readonly Flag[] = FLAGS
  .filter(({ long, command }) => !command && !isPermission(long) && !PROCESS_FLAGS.includes(long));

export function takesPath({ value = "" }: Flag): boolean {
  return /(?:FILE|DIR)$/.test(value);
}
