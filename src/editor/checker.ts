/**
 * Checks a job without running any of its code. This is the entry point for `--typecheck` and
 * `--lsp`.
 */
import { typeFindings } from "./check/diagnostics.ts";
import { Service } from "./check/service.ts";
import { type Finding, inOrder } from "./finding.ts";
import type { CheckedJob } from "./job.ts";
import type { ts } from "./libraries.ts";
import { JobReading } from "./read/reading.ts";
import { Templates } from "./read/templates.ts";
import { JavaScriptEmitter } from "./translate/javascript.ts";
import { RubyEmitter } from "./translate/ruby.ts";
import { type Cursor, JobTranslation } from "./translate/translation.ts";

/**
 * What is known of a job once its templates have been read, and before TypeScript has checked them.
 */
export interface Analysis {
  readonly reading: JobReading;
  readonly templates: Templates;
  /** The job as TypeScript. It is `undefined` if the macros are Ruby. */
  readonly translation: JobTranslation | undefined;
}

/** Reads a job. If a `cursor` is given, half-typed code there is completed so that it parses. */
export function analyse(job: CheckedJob, cursor?: Cursor): Analysis {
  const reading = new JobReading(job);
  const translation = job.language === "ruby" ? undefined : new JobTranslation(reading, cursor);
  const templates = new Templates(
    reading,
    (reader) =>
      translation ? new JavaScriptEmitter(translation, reader) : new RubyEmitter(reading, reader),
  );
  templates.readJob();
  translation?.finish();
  return { reading, templates, translation };
}

/**
 * Checks one job after another. Checks after the first are quicker, since TypeScript's libraries
 * stay parsed.
 */
export class Checker {
  readonly #service = new Service();

  /**
   * Returns all the findings of a job, with its warnings hidden or made errors as its flags ask.
   */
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

  serviceFor(translation: JobTranslation): ts.LanguageService {
    return this.#service.on(translation);
  }
}
