/**
 * Fetches the three things that are too large to be part of the build, each at its first use. No
 * import names them in a way that Deno can see, because Deno would then download them for everyone.
 */
import { IS_EXECUTABLE } from "./executable.ts";
import { Fault, messageOf } from "./fault.ts";
import { type Imported, ImportThread, moduleUrl } from "./import_thread.ts";

/** The npm package of each large file, and its path there. */
export const LARGE_FILES = {
  ruby: { from: "npm:@ruby/3.4-wasm-wasi@2.10.1", path: "dist/ruby+stdlib.wasm" },
  prism: { from: "npm:@ruby/prism@1.9.0", path: "src/prism.wasm" },
  typescript: { from: "npm:typescript@6.0.3", path: "lib/typescript.js" },
} as const;

export type LargeName = keyof typeof LARGE_FILES;

export interface LargeFile<Content = string | WebAssembly.Module> {
  /** Where the file lies. In the sandbox this is empty. */
  readonly url: string;
  readonly content: Content;
}

const loaded = new Map<LargeName, LargeFile>();

let supplier: ((name: LargeName) => Uint8Array) | undefined;

/** Names the only source of large files from now on. The sandbox gets them from its supervisor. */
export function supplyLargeFiles(source: (name: LargeName) => Uint8Array): void {
  supplier = source;
}

/** Gives a large file at once, for code that cannot wait, such as `Mucgly.api`. */
export function largeFile(name: "typescript"): LargeFile<string>;
export function largeFile(name: "ruby" | "prism"): LargeFile<WebAssembly.Module>;
export function largeFile(name: LargeName): LargeFile {
  const known = loaded.get(name);
  if (known) return known;
  if (supplier) return keep(name, decoded(name, { url: "", bytes: supplier(name) }));
  if (IS_EXECUTABLE || mayRun()) return keep(name, decoded(name, readLargeFile(name)));
  return keep(name, new ImportThread<LargeFile>(importerOf(name)).block());
}

/** Fetches a file ahead of {@link largeFile}, which is quicker and keeps the event loop running. */
export async function preload(name: LargeName): Promise<void> {
  if (loaded.has(name) || supplier || IS_EXECUTABLE) return void largeFile(name as "ruby");
  // Where a later file may block this thread, this thread must open no connection of its own.
  const imported = mayRun()
    ? import(importerOf(name)).catch((error) => ({ failure: messageOf(error) }))
    : new ImportThread<LargeFile>(importerOf(name)).wait();
  keep(name, await imported);
}

/**
 * A run from the source may just have downloaded its small libraries, and then a download on a
 * thread would hang. So where it cannot start a second Deno, it downloads beforehand what macros
 * may need. None of that is loaded.
 */
export async function downloadAheadIfNeeded(): Promise<void> {
  if (!import.meta.url.endsWith(".ts") || IS_EXECUTABLE || mayRun()) return;
  const code = [LARGE_FILES.prism, LARGE_FILES.typescript].map(({ from }) =>
    `() => import("${from}");`
  );
  await import(moduleUrl(code.join(""))).catch(() => {});
}

function mayRun(): boolean {
  const { state, partial } = Deno.permissions.querySync({ name: "run" });
  return state === "granted" && !partial;
}

function keep(name: LargeName, outcome: Imported<LargeFile>): LargeFile {
  if ("failure" in outcome) {
    // In or below a folder with a package.json, Deno expects every package in node_modules.
    const isLeftToProject = /Could not find .*node_modules/.test(outcome.failure);
    if (!isLeftToProject) throw unfetched(name, outcome.failure);
    outcome = decoded(name, readLargeFile(name));
  }
  loaded.set(name, outcome);
  return outcome;
}

/** The URL of a module that exports a {@link LargeFile}. Importing it needs no permission. */
function importerOf(name: LargeName): string {
  const file = JSON.stringify(`${LARGE_FILES[name].from}/${LARGE_FILES[name].path}`);
  const content = name === "typescript"
    ? `import content from ${file} with { type: "text" };`
    : `import source content from ${file};`;
  return moduleUrl(`${content} const url = import.meta.resolve(${file}); export { content, url };`);
}

interface RawFile {
  readonly url: string;
  readonly bytes: Uint8Array;
}

function decoded(name: LargeName, { url, bytes }: RawFile): LargeFile {
  const content = name === "typescript"
    ? new TextDecoder().decode(bytes)
    : new WebAssembly.Module(bytes as BufferSource);
  return { url, content };
}

/** The bytes of a large file: an executable's own copy, or what a second Deno fetches. */
export function readLargeFile(name: LargeName): RawFile {
  const { from, path } = LARGE_FILES[name];
  if (IS_EXECUTABLE) return embedded(name);
  const file = JSON.stringify(`${from}/${path}`);
  const script = `await import(${JSON.stringify(importerOf(name))});
    const url = import.meta.resolve(${file});
    console.error(url);
    await Deno.openSync(new URL(url)).readable.pipeTo(Deno.stdout.writable);`;
  try {
    const { success, stdout, stderr } = new Deno.Command(Deno.execPath(), {
      args: ["eval", "--quiet", "--no-config", "--no-lock", "--node-modules-dir=none", script],
      env: { NO_COLOR: "1", DENO_NO_PACKAGE_JSON: "1", DENO_NO_UPDATE_CHECK: "1" },
    }).outputSync();
    const said = new TextDecoder().decode(stderr).trim();
    if (!success) throw unfetched(name, said);
    return { url: said.split("\n").at(-1)!, bytes: stdout };
  } catch (cause) {
    if (!(cause instanceof Deno.errors.NotCapable)) throw cause;
    throw new Fault(`Cannot fetch ${from}: beside a package.json, Deno leaves that to you`, {
      hint: "give Deno the flag --node-modules-dir=none, or --allow-run",
      cause,
    });
  }
}

/** scripts/compile.ts puts the files beside the program. A user's own program includes packages. */
function embedded(name: LargeName): RawFile {
  const { from, path } = LARGE_FILES[name];
  for (const specifier of [`./large/${name}/${path}`, `${from}/${path}`]) {
    try {
      const url = import.meta.resolve(specifier);
      return { url, bytes: Deno.readFileSync(new URL(url)) };
    } catch { /* The executable does not hold the file there. */ }
  }
  throw new Fault(`Cannot load ${from}: this executable was built without it`, {
    hint: name === "ruby"
      ? "build one with `deno task compile --ruby`, or run Mucgly with Deno"
      : `give deno compile the flag --include ${from}`,
  });
}

function unfetched(name: LargeName, failure: string): Fault {
  const { from } = LARGE_FILES[name];
  // Deno numbers the causes of a failure, and the last tells the most.
  const [message] = failure.split(/\n\s*(?:at |Stack backtrace)/);
  const reason = message!.split(/^\s*(?:\d+|error): /m).at(-1)!.replace(/\s+/g, " ").trim();
  return new Fault(`Cannot fetch ${from}: ${reason}`, {
    hint: "its first use downloads it from the npm registry; to do that beforehand, run " +
      `\`deno cache ${from}\``,
  });
}
