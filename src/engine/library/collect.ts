/** Makes a job whose output is returned as text. */
import { andThen, drive, type Eventual } from "../../base/task.ts";
import { UTF8 } from "../../files/unicode.ts";
import type { Environment } from "../environment.ts";
import { Job } from "../job.ts";
import { Output } from "../output/output.ts";

export function collectingJob(environment: Environment, name: string): Job {
  return new Job(environment, name, new Output(undefined, Infinity));
}

/** Closes the output of a job that has run, and returns its text. */
export function textOfJob({ output }: Job): Eventual<string> {
  return andThen(output.closeAtOnce() ?? drive(output.close()), wellFormed);
}

/** Decodes raw bytes that were written one by one, but together form a UTF-8 character. */
function wellFormed(text: string): string {
  if (text.isWellFormed()) return text;
  return text.replace(/[\udc80-\udcff]{2,}/gu, (raw) => UTF8.decode(UTF8.encode(raw)));
}
