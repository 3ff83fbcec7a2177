/**
 * Reads YAML 1.2 with merge keys. A library parses the text, and `yaml_document.ts` builds the
 * values.
 */
import { SourceText } from "../base/source_text.ts";
import type { ParseOptions } from "./reading.ts";
import { DocumentReader } from "./yaml_document.ts";
import { eventsOf } from "./yaml_events.ts";

export function parse(source: SourceText, options: ParseOptions): unknown[] {
  const { events, text } = eventsOf(source);
  return new DocumentReader(new SourceText(source.file, text), events, options).documents();
}
