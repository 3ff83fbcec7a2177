/** Finds the words in running text that could be cross-references. */
import { replaceEach, replaceInText } from "../replace.ts";
import { WORD, WordPattern } from "../word_pattern.ts";
import type { Inline } from "../tree.ts";

const MAX_NAME_LENGTH = 500;

const W = `[${WORD}]`;
const IN_NAME = String.raw`[${WORD}@:#./+%\-]`;
/** The name of a method that is made of punctuation. */
const OPERATOR = String
  .raw`\[\]=?|<=>|<<|>>|[<>]=?|={2,3}|[=!]~|!=|\*\*?|[-+!~]@?|[/%&|^${"`"}]`;
/** Matches an operator method after its class or separator: `Box#[]`, `Box.[]`, `#<<`. */
const OPERATOR_NAME = new WordPattern(
  String
    .raw`(?<![${WORD}@#:.])(?:(?:::)?[\p{Lu}]${W}{0,100}(?:::${W}{1,100}){0,20}(?:[#.]|::)|#|::)` +
    `(?:${OPERATOR})(?![${WORD}])`,
  "gu",
);
const HAS_OPERATOR = /(?:[#.]|::)[-[<>=!*+~/%&|^`]/;
const RUN = String.raw`${IN_NAME}{1,${MAX_NAME_LENGTH}}(?!${IN_NAME})(?:\(\)|[?!=])?`;
/** Matches a run of the characters that names have, unless it is just a lower-case word. */
const CANDIDATE = new WordPattern(
  String.raw`(?<!${IN_NAME})(?![\p{Ll}]{1,40}[.:]?(?!${IN_NAME}|[(?!=]))${RUN}`,
  "gu",
);
const EVERY_RUN = new WordPattern(`(?<!${IN_NAME})${RUN}`, "gu");
const ONE_WORD = /^\w+$/;

const SYMBOL = String.raw`(?<![${WORD}@#]|::|${W}\.)(?:::|#)?${W}+(?:(?:::|[#.])${W}+)*`;
const PATH = String.raw`(?:\.\.?/)*${W}[${WORD}./\-]*(?<=${W})`;
const HEADING = String.raw`@${W}[${WORD}+%.\-]*(?<=${W})`;
/**
 * The forms that a name can have, longest first. So `A#m?` is tried as a name before its `?` is
 * taken for punctuation. A page's name without `@`, `/` or `-` is matched by the pattern for
 * symbols.
 */
const FORMS = [
  String.raw`(?=[${WORD}]*[#:])${SYMBOL}${HEADING}`,
  String.raw`(?<![${WORD}@:#./\-])(?=[${WORD}.]*[@/\-])(?:${PATH})?(?:${HEADING})?`,
  String.raw`${SYMBOL}(?:\(\)|[?!=])`,
  SYMBOL,
].map((source) => new WordPattern(source, "gu"));

type LinkName = (name: string) => Inline | undefined;

/**
 * Calls `link` for each possible name of a symbol, page or heading in `text`. If `link` returns a
 * node, that node replaces the name.
 */
export function replaceNames(text: string, link: LinkName, everyWord = false): Inline[] {
  const runs = everyWord ? EVERY_RUN : CANDIDATE;
  if (!HAS_OPERATOR.test(text)) return replaceWords(text, link, runs);
  return replaceEach(
    replaceInText(text, OPERATOR_NAME.for(text), ([name]) => link(name)),
    (node) => node.type === "text" ? replaceWords(node.text, link, runs) : node,
  );
}

function replaceWords(text: string, link: LinkName, runs: WordPattern): Inline[] {
  function tryForms(text: string, form: number): Inline[] {
    const nodes = replaceInText(text, FORMS[form]!.for(text), ([name]) => link(name));
    if (form === FORMS.length - 1) return nodes;
    return replaceEach(
      nodes,
      (node) => node.type === "text" ? tryForms(node.text, form + 1) : node,
    );
  }
  return replaceInText(text, runs.for(text), ([run]) => {
    if (ONE_WORD.test(run)) return link(run);
    const nodes = tryForms(run, 0);
    return nodes.some((node) => node.type !== "text") ? nodes : undefined;
  });
}
