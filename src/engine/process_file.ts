import { type Task, wait } from "../base/task.ts";
import type { CreateOptions } from "../files/file_system.ts";
import { Job, type JobOptions } from "./job.ts";
import { Output } from "./output/output.ts";
import type { Session } from "./session.ts";
import type { Source } from "./source.ts";

/** Expands a source into the file `target`. After a failure, that file is as it was. */
export function* processFile(
  session: Session,
  source: Source,
  target: string,
  { mode, ...options }: JobOptions & CreateOptions = {},
): Task {
  let output: Output | undefined;
  try {
    output = new Output(session.workspace.sink(target, { mode }));
    yield* wait(new Job(session, source.name, output, options).expand(source));
    yield* output.close();
  } finally {
    source.close();
    output?.discard();
  }
}
