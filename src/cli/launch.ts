/** Starts this program again, for a part of its work. */
import { IS_EXECUTABLE } from "../base/executable.ts";
import { Fault } from "../base/fault.ts";
import { ROLES } from "./options/flags.ts";

/** The further environment variables of each kind of process. */
const VARIABLES = {
  confined: { DENO_NO_PROMPT: "1", DENO_NO_UPDATE_CHECK: "1", DENO_NO_PACKAGE_JSON: "1" },
  watched: { DENO_NO_UPDATE_CHECK: "1" },
};

/** No configuration is read, since a `deno.json` in the working folder may be the template author's. */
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
 * The new process has all permissions, as an executable's must, so that both take the same way. It
 * shares standard output with this one.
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
