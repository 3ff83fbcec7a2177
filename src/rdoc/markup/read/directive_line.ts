/** Recognizes directives such as `:nodoc:`, both in pages and in the comments of code. */

/**
 * These directives describe the code beside a comment, or the site. They leave no text in a page.
 */
const FOR_CODE = "nodoc doc notnew not_new not-new arg args yield yields category section main";
const FOR_TEXT = "include title markup stopdoc startdoc enddoc";

/** The directives that every reader carries out. */
export const BUILT_IN: ReadonlySet<string> = new Set(`${FOR_CODE} ${FOR_TEXT}`.split(" "));

/** Matches a directive. `:a::` does not match, because it starts a labelled list. */
const DIRECTIVE = /^(\s*)(\\?):([\w-]+):(?!:)(.*)$/s;
const CODE_FENCE = /^(?:`{3,}(?!.*`)|~{3,})/;

/** A line of the form `:name: argument`, whether or not the name means anything. */
export interface DirectiveLine {
  readonly indent: string;
  /** The name as it is written. */
  readonly word: string;
  /** The name in lower case, since directives ignore case. */
  readonly name: string;
  readonly argument: string;
  /** If a backslash makes the line text, this is the line without that backslash. */
  readonly unescaped?: string;
}

export function directiveIn(text: string): DirectiveLine | undefined {
  const match = DIRECTIVE.exec(text);
  if (!match) return;
  const [, indent = "", escape, word = "", rest = ""] = match;
  const unescaped = escape ? text.replace("\\", "") : undefined;
  return { indent, word, name: word.toLowerCase(), argument: rest.trim(), unescaped };
}

/**
 * Returns a function to call with each line of Markdown in turn. It tells whether that line is in
 * fenced code, where a directive is text.
 */
export function codeFences(): (text: string) => boolean {
  let open: string | undefined;
  return (text) => {
    const fence = CODE_FENCE.exec(text)?.[0];
    if (open === undefined) open = fence;
    else if (fence?.startsWith(open) && text.trimEnd() === fence) open = undefined;
    return open !== undefined;
  };
}
