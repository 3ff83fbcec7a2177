/** A job whose output is returned as text. */
import { andThen, drive, type Eventual } from "../../base/task.ts";
import { UTF8 } from "../../files/unicode.ts";
import type { Environment } from "../environment.ts";
import { Job } from "../job.ts";
import { Output } from "../output/output.ts";

export function collectingJob(environment: Environment, name: string): Job {
  return new Job(environment, name, new Output(undefined, Infinity));
}

/** To be called once the job has run. */
export function textOfJob({ output }: Job): Eventual<string> {
  return andThen(output.closeAtOnce() ?? drive(output.close()), wellFormed);
}

/** Bytes that were written apart may be a character together. */
function wellFormed(text: string): string {
  if (text.isWellFormed()) return text;
  return text.replace(/[\udc80-\udcff]{2,}/gu, (raw) => UTF8.decode(UTF8.encode(raw)));
}
