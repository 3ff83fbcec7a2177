/** The door to checking: a job goes in, and its findings come out. No code of the job runs. */
import { typeFindings } from "./check/diagnostics.ts";
import { Service } from "./check/service.ts";
import { type Finding, inOrder } from "./finding.ts";
import type { Job } from "./job.ts";
import type { ts } from "./libraries.ts";
import { Reading } from "./read/reading.ts";
import { Templates } from "./read/templates.ts";
import { JavaScript } from "./translate/javascript.ts";
import { Ruby } from "./translate/ruby.ts";
import { type Cursor, Translation } from "./translate/translation.ts";

/** A job that has been read. */
export interface Analysis {
  readonly reading: Reading;
  readonly templates: Templates;
  /** Ruby has none. */
  readonly translation: Translation | undefined;
}

export function analyse(job: Job, cursor?: Cursor): Analysis {
  const reading = new Reading(job);
  const translation = job.language === "ruby" ? undefined : new Translation(reading, cursor);
  const templates = new Templates(
    reading,
    (reader) => translation ? new JavaScript(translation, reader) : new Ruby(reading, reader),
  );
  templates.readJob();
  translation?.finish();
  return { reading, templates, translation };
}

/** Checks one job after another. Later ones are quicker, since TypeScript's libraries stay parsed. */
export class Checker {
  readonly #service = new Service();

  findings({ reading, translation }: Analysis): Finding[] {
    const typed = translation ? typeFindings(translation, this.serviceFor(translation)) : [];
    const { warnings } = reading.job;
    return inOrder([...reading.findings, ...typed])
      .filter(({ severity }) => severity === "error" || warnings !== "hidden")
      .map((finding) =>
        finding.severity === "warning" && warnings === "fatal"
          ? { ...finding, severity: "error" }
          : finding
      );
  }

  serviceFor(translation: Translation): ts.LanguageService {
    return this.#service.on(translation);
  }
}
