/**
 * The sandbox. A process cannot narrow its own permissions to a list of paths, but it can give up
 * all of them. So the template runs in a second process of this program, which does that and asks
 * this one for its files.
 */
import { NO_BYTES } from "../../base/bytes.ts";
import { Fault } from "../../base/fault.ts";
import type { FileSystem } from "../../files/file_system.ts";
import { quietly, writeAll } from "../../files/os.ts";
import type { Outcome } from "../run.ts";
import { SIGNALS, stoppedBy } from "../build/signals.ts";
import { say } from "../terminal.ts";
import { FileServer } from "./file_server.ts";
import { launch } from "./launch.ts";
import { OUT_OF_MEMORY } from "./memory_limit.ts";
import { permitted } from "./policy.ts";
import { type Assignment, type Frame, frameStart, type Reply, requestsIn } from "./protocol.ts";

const LONGEST_TIMER = 2 ** 31 - 1;

/** Has a confined process do the assignment. */
export async function supervise(assignment: Assignment, files: FileSystem): Promise<Outcome> {
  const { settings, plan } = assignment;
  const { timeout } = settings.sandbox!;
  const server = new FileServer(permitted(files, settings, plan));
  const child = await launch(settings.language);
  const kill = () => quietly(() => child.kill("SIGKILL"));

  const { promise: stopped, reject: stop } = Promise.withResolvers<never>();
  const tooLong = new Fault(
    `The run was stopped after ${timeout} s, the limit that --timeout sets`,
  );
  const timer = timeout && setTimeout(() => stop(tooLong), Math.min(timeout * 1000, LONGEST_TIMER));
  const listeners = SIGNALS.map((signal) => {
    const listener = () => {
      kill();
      interrupted(signal);
    };
    quietly(() => Deno.addSignalListener(signal, listener));
    return () => quietly(() => Deno.removeSignalListener(signal, listener));
  });
  try {
    return await Promise.race([serve(child, server, assignment), stopped]);
  } finally {
    if (timer) clearTimeout(timer);
    for (const remove of listeners) remove();
    kill();
    server.close();
  }
}

async function serve(
  child: Deno.ChildProcess,
  server: FileServer,
  assignment: Assignment,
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
      const reply: Frame<Reply> = call === "assignment"
        ? { head: { value: assignment }, body: NO_BYTES }
        : await server.answer(request);
      // If the process has gone, its exit status will tell why.
      await replies.write(frameStart(reply.head, reply.body)).catch(() => {});
      if (reply.body.length > 0) await replies.write(reply.body).catch(() => {});
    }
  } catch (cause) {
    throw new Fault("The template has disturbed the sandbox's own channel", { cause });
  }

  const { code, signal } = await child.status;
  const { maxMemory } = assignment.settings.sandbox!;
  if (maxMemory !== undefined && (outOfMemory || signal === "SIGKILL")) {
    throw new Fault(`The run was stopped at ${maxMemory} MiB, the limit that --max-memory sets`);
  }
  if (signal && SIGNALS.includes(signal)) interrupted(signal);
  if (code === 0) return "cut short";
  throw new Fault(`The template ended its process with ${signal ?? `status ${code}`}`);
}

function interrupted(signal: Deno.Signal): never {
  say(stoppedBy(signal));
  Deno.exit(signal === "SIGINT" ? 130 : 143);
}
