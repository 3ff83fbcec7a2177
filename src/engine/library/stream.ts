/** Expands a web stream of bytes, no faster than its output is read. */
import { copy } from "../../base/bytes.ts";
import { drive } from "../../base/task.ts";
import { CHUNK_SIZE } from "../../files/file_system.ts";
import { Job } from "../job.ts";
import { Output } from "../output/output.ts";
import type { Environment } from "../environment.ts";
import { PLAIN_UTF8, Sink } from "../output/sink.ts";
import { type ByteReader, byteSource } from "../input/source.ts";
import { expandSource } from "../top_level.ts";

const NAME = "<STREAM>";

/**
 * Makes a pair of streams with an expansion between them. A `TransformStream` would not do: it can
 * pause only between chunks of input, and one small chunk may hold a loop that writes without end.
 */
export function expansionStream(
  withEnvironment: (work: (environment: Environment) => Promise<void>) => Promise<void>,
): ReadableWritablePair<Uint8Array, Uint8Array> {
  let inlet: TransformStreamDefaultController<Uint8Array>;
  const input = new TransformStream<Uint8Array, Uint8Array>({ start: (c) => void (inlet = c) });
  let job: Job | undefined;
  let drained: PromiseWithResolvers<void> | undefined;
  const resume = () => {
    if (job) job.backpressure = undefined;
    drained?.resolve();
    drained = undefined;
  };

  const expand = async (
    environment: Environment,
    outlet: ReadableStreamDefaultController<Uint8Array>,
  ) => {
    const write = (bytes: Uint8Array) => {
      outlet.enqueue(copy(bytes));
      if (outlet.desiredSize! <= 0) {
        job!.backpressure = (drained ??= Promise.withResolvers()).promise;
      }
    };
    const output = new Output(new Sink(NAME, { write, commit() {}, discard() {} }, PLAIN_UTF8));
    output.sendEarly(false);
    job = new Job(environment, NAME, output, { pace: "stream" });
    await expandSource(job, byteSource(NAME, chunks(input.readable), environment.options.encoding));
    await drive(output.close());
  };

  const readable = new ReadableStream<Uint8Array>({
    start(outlet) {
      withEnvironment((environment) => expand(environment, outlet))
        .then(() => {
          outlet.close();
          // After an `:exit` there may be input left, which nobody will read.
          return input.readable.pipeTo(new WritableStream());
        })
        .catch((error) => {
          outlet.error(error);
          inlet.error(error);
        });
    },
    pull: resume,
    cancel(reason) {
      inlet.error(reason);
      resume();
    },
  }, new ByteLengthQueuingStrategy({ highWaterMark: CHUNK_SIZE }));
  return { readable, writable: input.writable };
}

/** Reads the stream's bytes, in chunks no larger than a file's. */
function chunks(stream: ReadableStream<Uint8Array>): ByteReader {
  const reader = stream.getReader();
  let rest: Uint8Array | undefined;
  return {
    async read() {
      if (!rest?.length) rest = (await reader.read()).value;
      if (rest && !(rest instanceof Uint8Array)) throw new TypeError("The stream must carry bytes");
      const chunk = rest?.subarray(0, CHUNK_SIZE) ?? null;
      rest = rest?.subarray(CHUNK_SIZE);
      return chunk;
    },
    close: () => reader.releaseLock(),
  };
}
