/**
 * The sandbox. A process cannot narrow its own permissions to a list of paths, but it can give up
 * all of them. So the template runs in a second process of this program, which does that and asks
 * this one for its files.
 */
import { NO_BYTES } from "../../base/bytes.ts";
import { Fault } from "../../base/fault.ts";
import type { FileReader, FileSystem } from "../../files/file_system.ts";
import { quietly, writeAll } from "../../files/os.ts";
import type { Outcome } from "../run.ts";
import { interrupted, onSignal, SIGNALS } from "../build/signals.ts";
import { launch } from "../launch.ts";
import { FileServer } from "./file_server.ts";
import { OUT_OF_MEMORY } from "./memory_limit.ts";
import { permitted } from "./policy.ts";
import { type Frame, frameStart, type Reply, requestsIn, type Setup } from "./protocol.ts";

const LONGEST_TIMER = 2 ** 31 - 1;

export interface SupervisorOptions {
  readonly files: FileSystem;
  /** In place of the real standard input. */
  readonly stdin: FileReader | undefined;
  /** When `--timeout` began to count, by `performance.now()`. */
  readonly started: number;
  readonly signal: AbortSignal | undefined;
}

/** Has a confined process do the job. */
export async function supervise(
  setup: Setup,
  { files, stdin, started, signal }: SupervisorOptions,
): Promise<Outcome> {
  const { settings, plan } = setup;
  const { timeout } = settings.sandbox!;
  const server = new FileServer(permitted(files, settings, plan), stdin);
  const spent = performance.now() - started;
  if (signal?.aborted) return "cut short";
  const child = launch("confined");
  const kill = () => quietly(() => child.kill("SIGKILL"));

  const { promise: stopped, resolve, reject } = Promise.withResolvers<Outcome>();
  const abort = () => resolve("cut short");
  const tooLong = () =>
    reject(new Fault(`The run was stopped after ${timeout} s, the limit that --timeout sets`));
  let timer: ReturnType<typeof setTimeout> | undefined;
  // Not before the process is confined, since until then it may be downloading its packages.
  const startTimer = () => {
    if (!timeout) return;
    timer ??= setTimeout(tooLong, Math.min(Math.max(timeout * 1000 - spent, 0), LONGEST_TIMER));
  };
  signal?.addEventListener("abort", abort);
  const release = onSignal((signal) => {
    kill();
    interrupted(signal);
  });
  try {
    return await Promise.race([serve(child, server, setup, startTimer), stopped]);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
    release();
    kill();
    server.close();
  }
}

async function serve(
  child: Deno.ChildProcess,
  server: FileServer,
  setup: Setup,
  onConfined: () => void,
): Promise<Outcome> {
  const replies = child.stdin.getWriter();
  let outOfMemory = false;
  const relay = (message: Uint8Array) => {
    outOfMemory ||= new TextDecoder().decode(message).includes(OUT_OF_MEMORY);
    if (!outOfMemory) quietly(() => writeAll(Deno.stderr, message));
  };
  try {
    for await (const request of requestsIn(child.stderr, relay)) {
      const { call, outcome } = Object(request.head);
      if (call === "finish") {
        return outcome === "done" || outcome === "cut short" ? outcome : "failed";
      }
      if (call === "confined") onConfined();
      const reply: Frame<Reply> = call === "setup" || call === "confined"
        ? { head: call === "setup" ? { value: setup } : {}, body: NO_BYTES }
        : await server.answer(request);
      // If the process has gone, its exit status will tell why.
      await replies.write(frameStart(reply.head, reply.body)).catch(() => {});
      if (reply.body.length > 0) await replies.write(reply.body).catch(() => {});
    }
  } catch (cause) {
    throw new Fault("The template has disturbed the sandbox's own channel", { cause });
  }

  const { code, signal } = await child.status;
  const { maxMemory } = setup.settings.sandbox!;
  if (maxMemory !== undefined && (outOfMemory || signal === "SIGKILL")) {
    throw new Fault(`The run was stopped at ${maxMemory} MiB, the limit that --max-memory sets`);
  }
  if (signal && SIGNALS.includes(signal)) interrupted(signal);
  if (code === 0) return "cut short";
  throw new Fault(`The template ended its process with ${signal ?? `status ${code}`}`);
}
