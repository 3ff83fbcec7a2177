/** Runs the command line as a user does: a real process, in a folder of its own. */
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { delimiter, dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

export type Tree = Record<string, string | Uint8Array>;

/** The build, which `deno task test` makes first. */
export const BUILD = join(ROOT, "dist", "package", "main.js");

/** The command under test. MUCGLY_COMMAND, a path or a JSON array, names another than the build. */
export function command(permissions = ["-A"]): string[] {
  const named = Deno.env.get("MUCGLY_COMMAND");
  if (named) return named.startsWith("[") ? JSON.parse(named) : [named];
  return [Deno.execPath(), "run", "-q", "--no-prompt", ...permissions, BUILD];
}

/** The command as it runs from a checkout, with no build. */
export function fromSource(permissions = ["-A"]): string[] {
  return [Deno.execPath(), "run", "-q", "--no-prompt", ...permissions, join(ROOT, "main.ts")];
}

/** The command as an executable runs it, as nearly as `deno run` can. */
export const AS_EXECUTABLE: string[] = [
  Deno.execPath(),
  ...["run", "-q", "-A", "--no-config", "--node-modules-dir=none"],
  ...["--preload", join(ROOT, "tests/support/executable.ts"), BUILD],
];

export interface RunOptions {
  stdin?: string | Uint8Array;
  env?: Record<string, string>;
  /** Deno's own flags, in place of -A. */
  permissions?: string[];
}

export interface Result {
  code: number;
  signal: string | null;
  stdout: string;
  stderr: string;
  bytes: Uint8Array;
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function bytesOf(content: string | Uint8Array): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

/** A temporary folder. Declare it with `using`. */
export class Folder {
  readonly path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "mucgly-test-" }));

  constructor(files: Tree = {}) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  at(name: string): string {
    return join(this.path, name);
  }

  write(name: string, content: string | Uint8Array): void {
    mkdirSync(dirname(this.at(name)), { recursive: true });
    Deno.writeFileSync(this.at(name), bytesOf(content));
  }

  read(name: string): string {
    return decoder.decode(Deno.readFileSync(this.at(name)));
  }

  link(name: string, target: string): void {
    mkdirSync(dirname(this.at(name)), { recursive: true });
    Deno.symlinkSync(target, this.at(name));
  }

  /** The files below it, sorted. */
  list(): string[] {
    return filesBelow(this.path);
  }

  /** Starts any program here, with all three streams piped. */
  spawn([program, ...args]: string[], env: Record<string, string> = {}): Deno.ChildProcess {
    return new Deno.Command(program!, {
      args,
      cwd: this.path,
      env: { NO_COLOR: "1", MUCGLY: "", MUCGLY_LANG: "", ...env },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  }

  async exec(words: string[], { stdin = "", env }: RunOptions = {}): Promise<Result> {
    const child = this.spawn(words, env);
    // The program may end without reading its input.
    const fed = ReadableStream.from([bytesOf(stdin)]).pipeTo(child.stdin).catch(() => {});
    const [output] = await Promise.all([child.output(), fed]);
    return resultOf(output);
  }

  mucgly(args: string[], options: RunOptions = {}): Promise<Result> {
    return this.exec([...command(options.permissions), ...args], options);
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.path, { recursive: true });
  }
}

export function resultOf(output: Omit<Deno.CommandOutput, "success">): Result {
  const { code, signal, stdout, stderr } = output;
  return {
    code,
    signal,
    stdout: decoder.decode(stdout),
    stderr: decoder.decode(stderr),
    bytes: stdout,
  };
}

/** Runs Mucgly once, in a folder that holds `files`. */
export async function mucgly(args: string[], options: RunOptions & { files?: Tree } = {}) {
  using folder = new Folder(options.files);
  return await folder.mucgly(args, options);
}

/** The regular files below `root`, as sorted paths with forward slashes. */
function filesBelow(root: string): string[] {
  return readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)).replaceAll("\\", "/"))
    .sort();
}

/** The content of each of {@link filesBelow}. */
export function readTree(root: string): Record<string, Uint8Array> {
  return Object.fromEntries(
    filesBelow(root).map((name) => [name, Deno.readFileSync(join(root, name))]),
  );
}

/** Waits for something that another process is about to do. */
export async function until(what: string, condition: () => boolean): Promise<void> {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 3000) throw new Error(`Gave up waiting for ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

/** Gathers a stream's text as it comes. */
export function listen(stream: ReadableStream<Uint8Array>): { text: string; ended: Promise<void> } {
  const heard = { text: "", ended: Promise.resolve() };
  heard.ended = (async () => {
    const streaming = new TextDecoder();
    for await (const chunk of stream) heard.text += streaming.decode(chunk, { stream: true });
  })();
  return heard;
}

/** Test options that leave a test to `deno task test:tools`; see groups.ts. */
export const OUTSIDE = { outside: true };

/** Test options that skip a test for want of a program, except in CI, which must have them all. */
export function needs(...programs: string[]) {
  const folders = Deno.env.get("PATH")!.split(delimiter);
  const suffix = Deno.build.os === "windows" ? ".exe" : "";
  const found = programs.every((name) =>
    folders.some((folder) => existsSync(join(folder, name + suffix)))
  );
  return { outside: programs.length > 0, ignore: !found && !Deno.env.get("CI") };
}
