/** YAML 1.2, with merge keys. The library parses; `yaml_document.ts` makes the values. */
import { SourceText } from "../base/source_text.ts";
import { YAML, type YamlEvent } from "./libraries.ts";
import { badData, badSyntax, MAX_NESTING, TOO_DEEP } from "./problems.ts";
import type { ParseOptions } from "./reading.ts";
import { DocumentReader } from "./yaml_document.ts";
import { spaceBefore } from "./yaml_spaces.ts";

export { YAML as LIBRARY };

/** The blanks before a bracket that starts a line, unless that line may open a block scalar. */
const BEFORE_BRACKET = /^ *(?=[\]}])(?<![|>][-+\d]*\s+)/gm;

export function parse(source: SourceText, options: ParseOptions): unknown[] {
  const { events, text } = parseLeniently(source);
  return new DocumentReader(new SourceText(source.file, text), events, options).documents();
}

/**
 * People close `key: [` with a bracket below the key, as in JSON. YAML wants it one space further
 * in, so if the parser trips on such a bracket, each gets that space, except within block scalars.
 */
function parseLeniently(source: SourceText): { events: YamlEvent[]; text: string } {
  const { parseEvents, YAMLException, EVENT_ID, SCALAR_STYLE } = YAML.module;
  // The parser's own count of levels is higher than ours, and only has to spare the stack.
  const eventsOf = (text: string) => parseEvents(text, { maxDepth: MAX_NESTING + 10 });
  let { text } = source;
  try {
    try {
      return { events: eventsOf(text), text };
    } catch (error) {
      const at = error instanceof YAMLException ? error.mark?.position : undefined;
      if (at === undefined || !/[\]}]/.test(text.charAt(at))) throw error;
    }
    const events = eventsOf(text = text.replace(BEFORE_BRACKET, "$& "));
    const blocks = events.filter((event) => event.type === EVENT_ID.SCALAR)
      .filter(({ style }) => style >= SCALAR_STYLE.LITERAL_BLOCK);
    let [added, next] = [0, 0];
    const mended = source.text.replace(BEFORE_BRACKET, (blanks, offset) => {
      const at = offset + added++;
      while (next < blocks.length && blocks[next]!.valueEnd <= at) next++;
      return at >= (blocks[next]?.valueStart ?? Infinity) ? blanks : `${blanks} `;
    });
    return mended === text ? { events, text } : { events: eventsOf(text = mended), text };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const [parsed, at] = [new SourceText(source.file, text), error.mark?.position ?? 0];
    if (error.reason.includes("maxDepth")) throw badData(parsed, at, TOO_DEEP);
    throw spaceBefore(parsed, at) ?? badSyntax(parsed, at, error.reason);
  }
}
