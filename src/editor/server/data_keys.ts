/**
 * Finds where a key is written in a data file. It searches the text, because the parsers of the
 * formats keep no positions.
 */

interface Key {
  readonly name: string;
  readonly start: number;
  /**
   * How deeply the key is nested, by brackets or else by indentation. It serves only to compare
   * keys.
   */
  readonly depth: number;
}

const TOKEN =
  /(?<=^|\s)(?:#|\/\/).*|[\r\n{}[\]]|(?:"((?:[^"\\\r\n]|\\.)*)"|'([^'\r\n]*)'|([\p{L}\p{N}_$-]+))(\s*[:=])?/gmu;

/** The depth that one bracket adds. It is larger than any indentation. */
const BRACKET_DEPTH = 10_000;

/**
 * Returns the offset of the last key of `path`, where each key is nested within the one before it.
 */
export function findKey(text: string, path: readonly string[]): number | undefined {
  let keys = keysIn(text);
  let found: Key | undefined;
  for (const name of path) {
    found = keys.filter((key) => key.name === name).sort((a, b) => a.depth - b.depth)[0];
    if (!found) return findWords(text, path);
    const { start, depth } = found;
    const later = keys.filter((key) => key.start > start);
    const end = later.findIndex((key) => key.depth <= depth);
    keys = end < 0 ? later : later.slice(0, end);
  }
  return found?.start;
}

function keysIn(text: string): Key[] {
  const keys: Key[] = [];
  let [brackets, lineStart] = [0, 0];
  for (const { 0: token, 1: double, 2: single, 3: bare, 4: sign, index } of text.matchAll(TOKEN)) {
    if (token === "{" || token === "[") brackets++;
    else if (token === "}" || token === "]") brackets = Math.max(0, brackets - 1);
    else if (token === "\r" || token === "\n") lineStart = index + 1;
    else if (sign) {
      const depth = brackets * BRACKET_DEPTH || index - lineStart;
      keys.push({ name: double ?? single ?? bare!, start: index + (bare ? 0 : 1), depth });
    }
  }
  return keys;
}

/**
 * Finds each word after the one before, and returns the offset of the last. This serves formats
 * without `key:` or `key =`, such as XML elements and CSV columns.
 */
function findWords(text: string, words: readonly string[]): number | undefined {
  let [found, from] = [undefined as number | undefined, 0];
  for (const word of words) {
    const pattern = new RegExp(String.raw`(?<![\w-])${RegExp.escape(word)}(?![\w-])`, "g");
    pattern.lastIndex = from;
    found = pattern.exec(text)?.index;
    if (found !== undefined) from = found + word.length;
  }
  return found;
}
