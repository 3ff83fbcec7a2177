import { Fault } from "../../base/fault.ts";
import type { LanguageName } from "../../languages/load.ts";
import { CONFINED } from "../options/flags.ts";

const ROOT = new URL("../../../", import.meta.url);

/** Starts this program again, as the confined side of a sandbox. */
export async function launch(language: LanguageName): Promise<Deno.ChildProcess> {
  if (language === "ruby") await (await import("../../languages/ruby/interpreter.ts")).download();
  try {
    return new Deno.Command(Deno.execPath(), {
      args: [...Deno.build.standalone ? [] : denoArguments(), CONFINED],
      env: { DENO_NO_PROMPT: "1", DENO_NO_UPDATE_CHECK: "1", DENO_NO_PACKAGE_JSON: "1" },
      stdin: "piped",
      stdout: "inherit",
      stderr: "piped",
    }).spawn();
  } catch (cause) {
    if (!(cause instanceof Deno.errors.NotCapable)) throw cause;
    throw new Fault("Cannot start the sandbox: Deno does not allow it to start a process", {
      hint: "give Deno the flag --allow-run, or -A",
      cause,
    });
  }
}

/**
 * It starts with all permissions, as an executable must, so that both take the same way. The
 * configuration is named: a `deno.json` in the working folder may be the template's author's.
 */
function denoArguments(): string[] {
  const local = ROOT.protocol === "file:";
  const config = local ? ["--config", pathOf(new URL("deno.json", ROOT))] : ["--no-config"];
  return ["run", "-A", "--quiet", "--no-lock", "--cached-only", ...config, `${ROOT}main.ts`];
}

function pathOf({ pathname, hostname }: URL): string {
  const path = decodeURIComponent(pathname);
  return Deno.build.os !== "windows" ? path : hostname ? `//${hostname}${path}` : path.slice(1);
}
