/**
 * Fetches Ruby, Prism and TypeScript, each at its first use. They are too large to be part of the
 * build. No import names them in a way that Deno can see, because Deno would then download them for
 * everyone.
 */
import { IS_EXECUTABLE } from "./executable.ts";
import { Fault, messageOf } from "./fault.ts";
import { isFullyGranted } from "./granted.ts";
import { type Imported, ImportThread, moduleUrl } from "./import_thread.ts";

/** The npm package of each large file, and its path there. */
export const LARGE_FILES = {
  ruby: { from: "npm:@ruby/3.4-wasm-wasi@2.10.1", path: "dist/ruby+stdlib.wasm" },
  prism: { from: "npm:@ruby/prism@1.9.0", path: "src/prism.wasm" },
  typescript: { from: "npm:typescript@6.0.3", path: "lib/typescript.js" },
} as const;

export type LargeName = keyof typeof LARGE_FILES;

export interface LargeFile<Content = string | WebAssembly.Module> {
  /** The file's `file:` URL. In the sandbox this is empty. */
  readonly url: string;
  readonly content: Content;
}

const loaded = new Map<LargeName, LargeFile>();

let supplier: ((name: LargeName) => Uint8Array) | undefined;

/**
 * Makes `source` supply all large files from now on. The sandbox uses this to get them from its
 * supervisor.
 */
export function supplyLargeFiles(source: (name: LargeName) => Uint8Array): void {
  supplier = source;
}

/** Gives a large file synchronously, for code that cannot wait, such as `Mucgly.api`. */
export function largeFile(name: "typescript"): LargeFile<string>;
export function largeFile(name: "ruby" | "prism"): LargeFile<WebAssembly.Module>;
export function largeFile(name: LargeName): LargeFile;
export function largeFile(name: LargeName): LargeFile {
  const known = loaded.get(name);
  if (known) return known;
  if (supplier) return keep(name, decoded(name, { url: "", bytes: supplier(name) }));
  if (IS_EXECUTABLE || mayRunPrograms()) return keep(name, decoded(name, readLargeFile(name)));
  return keep(name, new ImportThread<LargeFile>(importerOf(name)).block());
}

/**
 * Fetches a file for a later call of {@link largeFile}. That is quicker than leaving the work to
 * that call, and keeps the event loop running.
 */
export async function preload(name: LargeName): Promise<void> {
  if (loaded.has(name) || supplier || IS_EXECUTABLE) return void largeFile(name);
  // Without permission to run programs, a later `largeFile` blocks this thread while another thread
  // downloads. That download would hang if this thread had opened a connection to the registry. So
  // in that case this file is fetched on another thread too.
  const imported = mayRunPrograms()
    ? import(importerOf(name)).catch((error) => ({ failure: messageOf(error) }))
    : new ImportThread<LargeFile>(importerOf(name)).wait();
  keep(name, await imported);
}

/**
 * Downloads Prism and TypeScript without loading them, if Mucgly runs from its source and may not
 * start a second Deno. In such a run, this thread may just have connected to the registry for the
 * small libraries, and a later download on another thread would then hang.
 */
export async function downloadAheadIfNeeded(): Promise<void> {
  if (!import.meta.url.endsWith(".ts") || IS_EXECUTABLE || mayRunPrograms()) return;
  const code = [LARGE_FILES.prism, LARGE_FILES.typescript].map(({ from }) =>
    `() => import("${from}");`
  );
  await import(moduleUrl(code.join(""))).catch(() => {});
}

function mayRunPrograms(): boolean {
  return isFullyGranted({ name: "run" });
}

/**
 * Records a fetched file. If the user's project kept Deno from importing the file, it is fetched by
 * a second Deno that ignores the project.
 */
function keep(name: LargeName, outcome: Imported<LargeFile>): LargeFile {
  const file = "failure" in outcome ? fetchOutsideProject(name, outcome.failure) : outcome;
  loaded.set(name, file);
  return file;
}

/** The ways in which the project in the working folder can keep Deno from fetching a package. */
const PROJECT_OBSTACLES = [{
  pattern: /Could not find .*node_modules/,
  reason: "beside a package.json, Deno leaves that to you",
  flag: "--node-modules-dir=none",
}, {
  pattern: /lockfile is out of date/,
  reason: "the project's lockfile is frozen, and does not list it",
  flag: "--frozen=false",
}];

function fetchOutsideProject(name: LargeName, failure: string): LargeFile {
  const obstacle = PROJECT_OBSTACLES.find(({ pattern }) => pattern.test(failure));
  if (!obstacle) throw cannotFetch(name, failure);
  try {
    return decoded(name, readLargeFile(name));
  } catch (cause) {
    if (!(cause instanceof Deno.errors.NotCapable)) throw cause;
    throw new Fault(`Cannot fetch ${LARGE_FILES[name].from}: ${obstacle.reason}`, {
      hint: `give Deno the flag ${obstacle.flag}, or --allow-run`,
      cause,
    });
  }
}

/** Gives the URL of a module that exports a {@link LargeFile}. Importing it needs no permission. */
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

/** Turns a file's bytes into text or a compiled module. The bytes cannot be used afterwards. */
function decoded(name: LargeName, { url, bytes }: RawFile): LargeFile {
  const content = name === "typescript"
    ? new TextDecoder().decode(bytes)
    : new WebAssembly.Module(bytes as BufferSource);
  // The bytes are freed now, and not at the next garbage collection, so that they do not count
  // towards `--max-memory`.
  (bytes.buffer as ArrayBuffer).transfer(0);
  return { url, content };
}

/** Reads the bytes of a large file: an executable's own copy, or what a second Deno fetches. */
export function readLargeFile(name: LargeName): RawFile {
  const { from, path } = LARGE_FILES[name];
  if (IS_EXECUTABLE) return embedded(name);
  const file = JSON.stringify(`${from}/${path}`);
  const script = `await import(${JSON.stringify(importerOf(name))});
    const url = import.meta.resolve(${file});
    console.error(url);
    await Deno.openSync(new URL(url)).readable.pipeTo(Deno.stdout.writable);`;
  const { success, stdout, stderr } = new Deno.Command(Deno.execPath(), {
    args: ["eval", "--quiet", "--no-config", "--no-lock", "--node-modules-dir=none", script],
    env: { NO_COLOR: "1", DENO_NO_PACKAGE_JSON: "1", DENO_NO_UPDATE_CHECK: "1" },
  }).outputSync();
  const said = new TextDecoder().decode(stderr).trim();
  if (!success) throw cannotFetch(name, said);
  return { url: said.split("\n").at(-1)!, bytes: stdout };
}

/**
 * Reads a large file that an executable holds. Mucgly's own executables have it in `large/`, which
 * lies beside main.js and one folder above editor/main.js. An executable that a user has compiled
 * has it in the npm package.
 */
function embedded(name: LargeName): RawFile {
  const { from, path } = LARGE_FILES[name];
  for (const folder of [`./large/${name}`, `../large/${name}`, from]) {
    try {
      const url = import.meta.resolve(`${folder}/${path}`);
      return { url, bytes: Deno.readFileSync(new URL(url)) };
    } catch { /* The executable does not hold the file there. */ }
  }
  throw new Fault(`Cannot load ${from}: this executable was built without it`, {
    hint: name === "ruby"
      ? "build one with `deno task compile --ruby`, or run Mucgly with Deno"
      : `give deno compile the flag --include ${from}`,
  });
}

function cannotFetch(name: LargeName, failure: string): Fault {
  const { from } = LARGE_FILES[name];
  // Deno lists the causes of a failure by number, and the last is the most specific.
  const [message] = failure.split(/\n\s*(?:at |Stack backtrace)/);
  const reason = message!.split(/^\s*(?:\d+|error): /m).at(-1)!.replace(/\s+/g, " ").trim();
  return new Fault(`Cannot fetch ${from}: ${reason}`, {
    hint: "its first use downloads it from the npm registry; to do that beforehand, run " +
      `\`deno cache ${from}\``,
  });
}
