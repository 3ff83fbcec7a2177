/** One process that runs many command lines, for tests that need no process of their own. */
import { Buffer } from "node:buffer";

export interface SharedRun {
  folder: string;
  args: string[];
  env?: Record<string, string>;
  stdin: Uint8Array;
  /** The name of a path to force; see paths.ts. */
  path?: string;
}

export class SharedProcess {
  /** Whether a run is under way. It takes one at a time. */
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
