/** Has a second Deno fetch a package, where this one cannot. */
import { IS_EXECUTABLE } from "./executable.ts";
import { Fault, messageOf } from "./fault.ts";

const NEEDED = ["env", "read", "write", "run"] as const;

export function mayInstall(): boolean {
  return NEEDED.map((name) => Deno.permissions.querySync({ name }))
    .every(({ state, partial }) => state === "granted" && !partial);
}

/** Puts a package into Deno's cache, unless the folder at the URL `cache` has it. */
export function download(specifier: string, cache: string): void {
  const path = packageOf(specifier).slice("npm:".length).replace(/(?<=.)@/, "/");
  if (isFile(`${cache}${path}/package.json`)) return;
  deno(["cache", "--no-config", "--node-modules-dir=none", packageOf(specifier)]);
}

/**
 * In or below a folder with a `package.json`, Deno fetches no npm package: it expects them all in
 * that project's `node_modules`. Mucgly's are then installed each in a folder of its own.
 */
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
  if (mayInstall()) {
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
    if (isFile(url)) return url;
  } catch { /* It is yet to be installed. */ }

  Deno.mkdirSync(folder, { recursive: true });
  const code = `() => import("${specifier}"); console.log(import.meta.resolve("${specifier}"))`;
  Deno.writeTextFileSync(`${folder}/deno.json`, "");
  deno(["cache", "--node-modules-dir=auto", packageOf(specifier)], folder);
  const url = deno(["eval", "--node-modules-dir=auto", code], folder);
  Deno.writeTextFileSync(note, url);
  return url;
}

/** What Deno prints. */
function deno([command, ...args]: string[], cwd?: string): string {
  const { success, stdout, stderr } = new Deno.Command(Deno.execPath(), {
    args: [command!, "--quiet", "--no-lock", ...args],
    cwd,
    env: { NO_COLOR: "1", ...denoDir() && { DENO_DIR: denoDir() } },
  }).outputSync();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout).trim();
}

function isFile(url: string): boolean {
  try {
    return Deno.statSync(new URL(url)).isFile;
  } catch {
    return false;
  }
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
