import { IS_EXECUTABLE } from "../base/executable.ts";
import { Fault, messageOf } from "../base/fault.ts";
import type { Given } from "./options/parse_args.ts";
import type { Settings } from "./options/settings.ts";

type Command = (jobs: readonly Settings[], given: readonly Given[]) => Promise<number>;

/**
 * Runs `--typecheck` or `--lsp`. Deno downloads every package that a literal `import()` leads to,
 * so this one is computed. An executable holds the module only if it was built to include it.
 */
export const editorCommand: Command = async (jobs, given) => {
  let module: { editorCommand: Command };
  try {
    module = await import(new URL("./editor/main.ts", import.meta.url).href);
  } catch (cause) {
    throw new Fault(`Cannot load the type checker: ${messageOf(cause).split("\n", 1)[0]}`, {
      hint: IS_EXECUTABLE
        ? "this executable was built without it; install Deno, and run: deno x -A jsr:@mucgly/cli"
        : "on first use Deno downloads it; it needs the flags --allow-read and --allow-env, or -A",
      cause,
    });
  }
  return await module.editorCommand(jobs, given);
};
