/**
 * `Folder` and `mucgly` as in cli.ts, for tests that need no process of their own. Their command
 * lines run one after another in a single process, from the source. A run that does need its own
 * process, because of its flags or because another run is under way, still gets one, and uses the
 * build. A test whose macros leave a timer running or end the process must use cli.ts, or it would
 * spoil later runs.
 */
import { Buffer } from "node:buffer";
import * as cli from "./cli.ts";

/** Flags whose work takes a process of its own. */
const OWN_PROCESS =
  /^--(?:sandbox|allow-|deny-|timeout|max-memory|watch|lsp|interact)|^-i$|^\/dev\//;

let shared: SharedProcess | undefined;

export class Folder extends cli.Folder {
  /** `path` names a path of the engine to force; see paths.ts. */
  override async mucgly(args: string[], options: cli.RunOptions & { path?: string } = {}) {
    const { permissions, env, path, stdin = "" } = options;
    const needsOwn = permissions || args.some((word) => OWN_PROCESS.test(word)) ||
      shared?.isBusy || Deno.env.get("MUCGLY_COMMAND");
    if (needsOwn && !path) return await super.mucgly(args, options);
    shared ??= new SharedProcess();
    const run = { folder: this.path, args, env, path, stdin: cli.bytesOf(stdin) };
    return cli.resultOf(await shared.run(run));
  }
}

/** Runs Mucgly once, in a folder that holds `files`. */
export async function mucgly(args: string[], options: cli.RunOptions & { files?: cli.Tree } = {}) {
  using folder = new Folder(options.files);
  return await folder.mucgly(args, options);
}

interface SharedRun {
  folder: string;
  args: string[];
  env?: Record<string, string>;
  stdin: Uint8Array;
  path?: string;
}

class SharedProcess {
  /** Whether a run is under way. The process takes one run at a time. */
  isBusy = false;
  readonly #child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-qA", import.meta.resolve("./run_many.ts")],
    env: { NO_COLOR: "1", MUCGLY: "", MUCGLY_LANG: "" },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  readonly #requests = this.#child.stdin.getWriter();
  readonly #replies = this.#child.stdout.pipeThrough(new TextDecoderStream()).getReader();

  async run({ stdin, ...request }: SharedRun) {
    this.isBusy = true;
    const line = JSON.stringify({ ...request, stdin: Buffer.from(stdin).toString("base64") });
    await this.#requests.write(Buffer.from(`${line}\n`));
    let reply = "";
    while (!reply.endsWith("\n")) {
      const { value } = await this.#replies.read();
      if (value === undefined) throw new Error(await new Response(this.#child.stderr).text());
      reply += value;
    }
    this.isBusy = false;
    const { code, stdout, stderr } = JSON.parse(reply);
    const bytes = (base64: string) => new Uint8Array(Buffer.from(base64, "base64"));
    return { code, signal: null, stdout: bytes(stdout), stderr: bytes(stderr) };
  }
}
