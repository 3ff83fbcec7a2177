/**
 * In or below a folder with a `package.json`, Deno fetches no npm package: it expects them all in
 * that project's `node_modules`. There a second Deno installs Mucgly's, each in a folder of its own.
 */
import { IS_EXECUTABLE } from "./executable.ts";
import { Fault, messageOf } from "./fault.ts";

const NEEDED = ["env", "read", "write", "run"] as const;

/** Whether Deno has failed to import a package for that reason. */
export function isLeftToProject(failure: unknown): boolean {
  return /Could not find .*node_modules/.test(messageOf(failure));
}

/** The URL of the file that `specifier` names, which Deno has not fetched. It may say why. */
export function installOrExplain(specifier: string, cause: unknown): string {
  if (IS_EXECUTABLE) {
    throw new Fault(`Cannot load ${packageOf(specifier)}: this executable lacks it`, { cause });
  }
  if (cause && !isLeftToProject(cause)) {
    throw unfetched(specifier, cause);
  }
  if (NEEDED.every((name) => Deno.permissions.querySync({ name }).state === "granted")) {
    try {
      return install(specifier);
    } catch (error) {
      throw unfetched(specifier, error);
    }
  }
  throw new Fault(
    `Cannot fetch ${packageOf(specifier)}: beside a package.json, Deno leaves that to you`,
    { hint: "give Deno the flag --node-modules-dir=none, or -A", cause },
  );
}

function install(specifier: string): string {
  const folder = `${cacheFolder()}/mucgly/${specifier.slice(4).replace(/[^\w.@-]/g, "_")}`;
  // Written last, so it also says that all is there.
  const note = `${folder}/url`;
  try {
    const url = Deno.readTextFileSync(note);
    if (Deno.statSync(new URL(url)).isFile) return url;
  } catch { /* It is yet to be installed. */ }

  Deno.mkdirSync(folder, { recursive: true });
  const code = `() => import("${specifier}"); console.log(import.meta.resolve("${specifier}"))`;
  Deno.writeTextFileSync(`${folder}/deno.json`, "");
  const deno = (command: string, argument: string) => {
    const { success, stdout, stderr } = new Deno.Command(Deno.execPath(), {
      args: [command, "--quiet", "--no-lock", "--node-modules-dir=auto", argument],
      cwd: folder,
      env: { NO_COLOR: "1", ...denoDir() && { DENO_DIR: denoDir() } },
    }).outputSync();
    if (!success) throw new Error(new TextDecoder().decode(stderr));
    return new TextDecoder().decode(stdout).trim();
  };
  deno("cache", packageOf(specifier));
  const url = deno("eval", code);
  Deno.writeTextFileSync(note, url);
  return url;
}

/** In full, since it must mean the same from another folder. */
function denoDir(): string | undefined {
  const named = Deno.env.get("DENO_DIR");
  return named ? Deno.realPathSync(named) : undefined;
}

function cacheFolder(): string {
  const { get } = Deno.env;
  const folder = denoDir() || get("XDG_CACHE_HOME") || get("LOCALAPPDATA");
  if (folder || get("HOME")) return folder || `${get("HOME")}/.cache`;
  throw new Error("there is no folder for a cache; set DENO_DIR");
}

function unfetched(specifier: string, cause: unknown): Fault {
  // Deno numbers the causes of a failure, and the last tells the most.
  const [message] = messageOf(cause).split(/\n\s*(?:at |Stack backtrace)/);
  const reason = message!.split(/^\s*(?:\d+|error): /m).at(-1)!.replace(/\s+/g, " ").trim();
  return new Fault(`Cannot fetch ${packageOf(specifier)}: ${reason}`, {
    hint: "its first use downloads it from the npm registry; to do that beforehand, run " +
      `\`deno cache ${packageOf(specifier)}\``,
    cause,
  });
}

/** Without the path within the package. */
function packageOf(specifier: string): string {
  return /^npm:.+?@[^/]+/.exec(specifier)![0];
}
