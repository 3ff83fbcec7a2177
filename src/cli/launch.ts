import { restartArguments } from "../base/executable.ts";
import { Fault } from "../base/fault.ts";
import { ROLES } from "./options/flags.ts";

const ROOT = new URL("../../", import.meta.url);

/** How each kind of process differs: Deno's flags for it, and its further variables. */
const WAYS = {
  confined: {
    flags: ["--node-modules-dir=none"],
    env: { DENO_NO_PROMPT: "1", DENO_NO_UPDATE_CHECK: "1", DENO_NO_PACKAGE_JSON: "1" },
  },
  watched: { flags: ["--node-modules-dir=none"], env: { DENO_NO_UPDATE_CHECK: "1" } },
};

/**
 * Starts this program again, for a part of its work. The process has all permissions, as an
 * executable's must, so that both take the same way. It shares standard output with this one.
 */
export function launch(role: keyof typeof ROLES): Deno.ChildProcess {
  const { flags, env } = WAYS[role];
  try {
    return new Deno.Command(Deno.execPath(), {
      args: restartArguments(() => denoArguments(flags), [ROLES[role]]),
      env,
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

/** The configuration is named: a `deno.json` in the working folder may be the template's author's. */
function denoArguments(flags: readonly string[]): string[] {
  const local = ROOT.protocol === "file:";
  const config = local ? ["--config", pathOf(new URL("deno.json", ROOT))] : ["--no-config"];
  return ["run", "-A", "--quiet", "--no-lock", ...flags, ...config, `${ROOT}main.ts`];
}

function pathOf({ pathname, hostname }: URL): string {
  const path = decodeURIComponent(pathname);
  return Deno.build.os !== "windows" ? path : hostname ? `//${hostname}${path}` : path.slice(1);
}
