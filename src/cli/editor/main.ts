/** The entry point of `--typecheck` and `--lsp`. */
import { preload } from "../../base/large_files.ts";
import type { Given } from "../options/parse_args.ts";
import type { Settings } from "../options/settings.ts";
import { reporting } from "../report.ts";
import { UsageError } from "../status.ts";

/**
 * Runs `--typecheck` or `--lsp`, and returns the exit status. In the build, this module is the
 * entry of a second bundle with its own copy of every class. The main bundle would not recognise
 * those error classes, so errors are reported here.
 */
export function editorCommand(
  jobs: readonly Settings[],
  given: readonly Given[],
): Promise<number> {
  return reporting(() => dispatch(jobs, given));
}

async function dispatch(jobs: readonly Settings[], given: readonly Given[]): Promise<number> {
  const flag = jobs.some(({ lsp }) => lsp) ? "--lsp" : "--typecheck";
  const limit = given.find(({ name }) => name === "timeout" || name === "max-memory");
  if (limit) throw new UsageError(`${flag} runs no template, and so takes no --${limit.name}`);
  // The checker's modules use TypeScript as they load.
  await preload("typescript");
  if (flag === "--lsp") return await (await import("./lsp.ts")).languageServer(jobs[0]!, given);
  if (!jobs.every(({ typecheck }) => typecheck)) {
    throw new UsageError('"typecheck" must hold for all jobs or none', {
      hint: "give --typecheck on the command line",
    });
  }
  return await (await import("./typecheck.ts")).typecheck(jobs);
}
