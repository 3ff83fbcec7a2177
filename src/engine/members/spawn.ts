/** Runs a program to its end synchronously, because macros call it without `await`. */
import { moduleUrl } from "../../base/import_thread.ts";
import { unref } from "../../base/unref.ts";
import { quietly } from "../../files/os.ts";

export interface Outcome {
  readonly stdout: Uint8Array;
  readonly stderr: Uint8Array;
  readonly code: number;
  readonly signal: string | null;
}

interface Options {
  readonly args: string[];
  readonly cwd?: string;
}

/** What stops a program before its end. */
interface Stops {
  /** The longest time that the program may run, in milliseconds. */
  readonly timeout?: number;
  /** When this process gets one of these signals, the program is killed. */
  readonly signals?: readonly Deno.Signal[];
}

interface Request {
  readonly program: string;
  readonly options: Options;
  readonly input: Uint8Array;
  readonly signals: readonly Deno.Signal[];
  /**
   * The buffer for the reply. It starts with two 32-bit cells: the length of a JSON header, and the
   * program's process id. The header, standard output and standard error follow.
   */
  readonly reply: SharedArrayBuffer;
}

/** The limit on the size of a reply, which is just below the longest string that V8 can hold. */
const LARGEST_REPLY = 500 * 1024 * 1024;

export function spawn(program: string, args: string[], cwd?: string, input?: Uint8Array): Outcome {
  if (!input?.length) return new Deno.Command(program, { args, cwd, stdin: "null" }).outputSync();
  const spawner = new Spawner();
  try {
    return spawner.run(program, { args, cwd }, input)!;
  } finally {
    spawner.close();
  }
}

/**
 * Runs programs that need standard input, on another thread. Deno's synchronous call cannot give
 * input, and its `spawnSync` hangs once the pipes are full. The thread is kept for the next
 * program, because starting it takes longer than many programs run.
 */
export class Spawner {
  #worker: Worker | undefined;
  #reply: SharedArrayBuffer | undefined;

  /** Runs a program to its end. Returns `undefined` if the time ran out. */
  run(
    program: string,
    options: Options,
    input: Uint8Array,
    stops: Stops = {},
  ): Outcome | undefined {
    const script = moduleUrl(`onmessage = ${feed}`);
    const worker = this.#worker ??= unref(new Worker(script, { type: "module" }));
    const reply = this.#reply ??= new SharedArrayBuffer(8, { maxByteLength: LARGEST_REPLY });
    const cells = new Int32Array(reply, 0, 2).fill(0);
    const { timeout, signals = [] } = stops;
    worker.postMessage({ program, options, input, signals, reply } satisfies Request);
    if (Atomics.wait(cells, 0, 0, timeout) === "timed-out") {
      if (cells[1]) quietly(() => Deno.kill(cells[1]!, "SIGKILL"));
      this.close();
      return;
    }

    let at = cells.byteLength;
    const take = (length: number) => new Uint8Array(reply).slice(at, at += length);
    const { failure, code, signal, lengths } = JSON.parse(
      new TextDecoder().decode(take(cells[0]!)),
    );
    if (failure) throw new (Reflect.get(Deno.errors, failure.name) ?? Error)(failure.message);
    return { code, signal, stdout: take(lengths[0]), stderr: take(lengths[1]) };
  }

  close(): void {
    this.#worker?.terminate();
    this.#worker = this.#reply = undefined;
  }
}

/**
 * Runs one program for a {@link Spawner}. Its source is sent to a worker, so it can use nothing
 * else of this module.
 */
async function feed(
  { data: { program, options, input, signals, reply } }: MessageEvent<Request>,
): Promise<void> {
  const cells = new Int32Array(reply, 0, 2);
  const send = (head: object, ...outputs: Uint8Array[]) => {
    const lengths = outputs.map(({ length }) => length);
    const parts = [new TextEncoder().encode(JSON.stringify({ ...head, lengths })), ...outputs];
    const size = parts.reduce((size, { length }) => size + length, cells.byteLength);
    reply.grow(Math.max(size, reply.byteLength));
    parts.reduce(
      (at, part) => (new Uint8Array(reply).set(part, at), at + part.length),
      cells.byteLength,
    );
    Atomics.store(cells, 0, parts[0]!.length);
    Atomics.notify(cells, 0);
  };
  const { promise: stopped, reject } = Promise.withResolvers<never>();
  let child: Deno.ChildProcess | undefined;
  const stop = () => {
    reject(new Error("the run was interrupted"));
    try {
      child?.kill("SIGKILL");
    } catch { /* It has ended by itself. */ }
  };
  try {
    for (const signal of signals) Deno.addSignalListener(signal, stop);
    child = new Deno.Command(program, {
      ...options,
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    Atomics.store(cells, 1, child.pid);
    // A program need not read all of its input.
    ReadableStream.from([input]).pipeTo(child.stdin).catch(() => {});
    const { code, signal, stdout, stderr } = await Promise.race([child.output(), stopped]);
    send({ code, signal }, stdout, stderr);
  } catch (error) {
    const { name, message } = error as Error;
    send({ failure: { name, message } });
  } finally {
    for (const signal of signals) Deno.removeSignalListener(signal, stop);
  }
}
