import { Late } from "../../base/late.ts";
import type { Given } from "../options/parse_args.ts";
import type { Settings } from "../options/settings.ts";
import { UsageError } from "../status.ts";
import { typecheck } from "./typecheck.ts";

/** Runs `--typecheck` or `--lsp`, and gives the exit status. */
export async function editorCommand(
  jobs: readonly Settings[],
  given: readonly Given[],
): Promise<number> {
  const flag = jobs.some(({ lsp }) => lsp) ? "--lsp" : "--typecheck";
  const limit = given.find(({ name }) => name === "timeout" || name === "max-memory");
  if (limit) throw new UsageError(`${flag} runs no template, and so takes no --${limit.name}`);
  await Late.prepare(false);
  if (flag === "--lsp") return await (await import("./lsp.ts")).languageServer(jobs[0]!, given);
  if (!jobs.every(({ typecheck }) => typecheck)) {
    throw new UsageError('"typecheck" must hold for all jobs or none', {
      hint: "give --typecheck on the command line",
    });
  }
  return await typecheck(jobs);
}
