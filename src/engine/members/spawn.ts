/** Runs a program to its end without waiting, as macros must. */

export interface Outcome {
  readonly stdout: Uint8Array;
  readonly stderr: Uint8Array;
  readonly code: number;
  readonly signal: string | null;
}

interface Request {
  readonly program: string;
  readonly options: { args: string[]; cwd?: string };
  readonly input: Uint8Array;
  /** Its first four bytes become the length of a head in JSON, which the two outputs follow. */
  readonly reply: SharedArrayBuffer;
}

/** Just below the longest string that V8 can hold. */
const LARGEST_REPLY = 500 * 1024 * 1024;

export function spawn(program: string, args: string[], cwd?: string, input?: Uint8Array): Outcome {
  if (!input?.length) return new Deno.Command(program, { args, cwd, stdin: "null" }).outputSync();
  // Deno's synchronous call cannot feed a program, and its `spawnSync` hangs once the pipes are full.
  const worker = new Worker(`data:text/javascript,${encodeURIComponent(`onmessage = ${feed}`)}`, {
    type: "module",
  });
  const reply = new SharedArrayBuffer(4, { maxByteLength: LARGEST_REPLY });
  const length = new Int32Array(reply, 0, 1);
  worker.postMessage({ program, options: { args, cwd }, input, reply } satisfies Request);
  Atomics.wait(length, 0, 0);
  worker.terminate();

  const bytes = new Uint8Array(reply).slice(4);
  const { failure, code, signal, stdoutLength } = JSON.parse(
    new TextDecoder().decode(bytes.subarray(0, length[0])),
  );
  if (failure) throw new (Reflect.get(Deno.errors, failure.name) ?? Error)(failure.message);
  const outputs = bytes.subarray(length[0]);
  return {
    code,
    signal,
    stdout: outputs.subarray(0, stdoutLength),
    stderr: outputs.subarray(stdoutLength),
  };
}

/** Runs in a worker, and so can use nothing else of this module. */
async function feed(
  { data: { program, options, input, reply } }: MessageEvent<Request>,
): Promise<void> {
  const send = (head: object, ...outputs: Uint8Array[]) => {
    const parts = [new TextEncoder().encode(JSON.stringify(head)), ...outputs];
    reply.grow(parts.reduce((size, { length }) => size + length, 4));
    parts.reduce((at, part) => (new Uint8Array(reply).set(part, at), at + part.length), 4);
    const length = new Int32Array(reply, 0, 1);
    Atomics.store(length, 0, parts[0]!.length);
    Atomics.notify(length, 0);
  };
  try {
    const child = new Deno.Command(program, {
      ...options,
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    // A program need not read all of its input.
    ReadableStream.from([input]).pipeTo(child.stdin).catch(() => {});
    const { code, signal, stdout, stderr } = await child.output();
    send({ code, signal, stdoutLength: stdout.length }, stdout, stderr);
  } catch (error) {
    const { name, message } = error as Error;
    send({ failure: { name, message } });
  }
}
