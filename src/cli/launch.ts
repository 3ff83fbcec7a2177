/** Starts a second process of this program, for the sandbox or for a build under `--watch`. */
import { IS_EXECUTABLE } from "../base/executable.ts";
import { Fault } from "../base/fault.ts";
import { ROLES } from "./options/flags.ts";

/** The environment variables that each kind of child process gets, besides those it inherits. */
const VARIABLES = {
  confined: { DENO_NO_PROMPT: "1", DENO_NO_UPDATE_CHECK: "1", DENO_NO_PACKAGE_JSON: "1" },
  watched: { DENO_NO_UPDATE_CHECK: "1" },
};

/**
 * The flags for Deno. They turn configuration files off, since an untrusted template may come with
 * its own `deno.json`.
 */
const FOR_DENO = ["run", "-A", "--quiet", "--no-config", "--no-lock", "--node-modules-dir=none"];

let program = "";

/** Notes the URL of the main module, which is `main.ts` in a checkout and `main.js` in the build. */
export function setProgram(url: string): void {
  program = url;
}

export function programUrl(): string {
  return program;
}

/**
 * Starts a child process, which shares standard output with this one. The child always starts with
 * all permissions. An executable cannot start itself with fewer. A run under Deno could, but it
 * grants them all too, so that one piece of code serves both cases.
 */
export function launch(role: keyof typeof ROLES): Deno.ChildProcess {
  try {
    return new Deno.Command(Deno.execPath(), {
      args: [...IS_EXECUTABLE ? [] : [...FOR_DENO, program], ROLES[role]],
      env: VARIABLES[role],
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
