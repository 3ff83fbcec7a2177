/**
 * Starts and serves the sandbox. A process cannot narrow its own permissions to a list of paths,
 * but it can give up all of them. So the template runs in a second, "confined" process, which gives
 * up its permissions and asks the first process, its "supervisor", for each file.
 */
import { NO_BYTES } from "../../base/bytes.ts";
import { Fault } from "../../base/fault.ts";
import { LARGE_FILES, type LargeName, readLargeFile } from "../../base/large_files.ts";
import type { Eventual } from "../../base/task.ts";
import type { FileReader, FileSystem } from "../../files/file_system.ts";
import { quietly, writeAll } from "../../files/os.ts";
import type { Outcome } from "../run.ts";
import { interrupted, onSignal, SIGNALS } from "../build/signals.ts";
import { launch } from "../launch.ts";
import { Clock } from "./clock.ts";
import { failureReply, FileServer } from "./file_server.ts";
import { OUT_OF_MEMORY } from "./memory_limit.ts";
import { permitted } from "./policy.ts";
import { type Packet, packetStart, type Reply, requestsIn, type Setup } from "./protocol.ts";

export interface SupervisorOptions {
  readonly files: FileSystem;
  /** What the template reads instead of the real standard input. */
  readonly stdin: FileReader | undefined;
  /** When `--timeout` began to count, by `performance.now()`. */
  readonly started: number;
  readonly signal: AbortSignal | undefined;
}

/** Runs one job in a confined process, and kills that process when the job ends or is stopped. */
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
  const clock = new Clock(timeout ? timeout * 1000 - spent : Infinity, tooLong);
  signal?.addEventListener("abort", abort);
  const release = onSignal((signal) => {
    kill();
    interrupted(signal);
  });
  try {
    return await Promise.race([serve(child, server, setup, clock), stopped]);
  } finally {
    clock.pause();
    signal?.removeEventListener("abort", abort);
    release();
    kill();
    server.close();
  }
}

/** Answers the confined process's requests until it finishes or dies. */
async function serve(
  child: Deno.ChildProcess,
  server: FileServer,
  setup: Setup,
  clock: Clock,
): Promise<Outcome> {
  const replies = child.stdin.getWriter();
  const largeFiles = new Map<LargeName, Packet<Reply>>();
  const answer = (request: Packet<unknown>): Eventual<Packet<Reply>> => {
    const { call, name } = Object(request.head);
    if (call === "setup") return { head: { value: setup }, body: NO_BYTES };
    if (call === "confined") {
      // The clock starts only now, since until now the process may have been downloading Ruby.
      clock.run();
      return { head: {}, body: NO_BYTES };
    }
    if (call !== "largeFile" || !Object.keys(LARGE_FILES).includes(name)) {
      return server.answer(request);
    }
    // Each file is fetched once, or a template could keep the clock paused by asking repeatedly.
    if (!largeFiles.has(name)) largeFiles.set(name, largeFileReply(name, clock));
    return largeFiles.get(name)!;
  };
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
      const reply = await answer(request);
      // If the process has gone, its exit status will tell why.
      await replies.write(packetStart(reply.head, reply.body)).catch(() => {});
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

/** Fetches a large file with the clock paused, so that a download does not count for `--timeout`. */
function largeFileReply(name: LargeName, clock: Clock): Packet<Reply> {
  clock.pause();
  try {
    return { head: {}, body: readLargeFile(name).bytes };
  } catch (error) {
    return failureReply(error);
  } finally {
    clock.run();
  }
}
