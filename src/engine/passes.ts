/** Runs the later passes of `--multipass`. */
import { SourceText } from "../base/source_text.ts";
import type { Task } from "../base/task.ts";
import { scanAll } from "../syntax/scanner.ts";
import { Macro, Text, type Token } from "../syntax/tokens.ts";
import type { Expansion } from "./expansion.ts";
import { Input } from "./input/input.ts";
import { Reader } from "./input/reader.ts";
import { TokenList } from "./input/tokens.ts";
import type { Deferred } from "./output/deferrals.ts";
import { PLACEHOLDER } from "./output/placeholders.ts";
import { expandInput, expandTokens } from "./token_loop.ts";

const NOWHERE = new SourceText("", "");

/**
 * Writes the output's held text again, and runs each deferred macro in place of its placeholder.
 */
export function* runDeferredMacros(expansion: Expansion): Task {
  const deferrals = expansion.environment.deferrals!;
  const output = expansion.outputs.top;
  const { muted, marks } = output;
  const origins = new Map<Token, Deferred>();
  const tokens = output.take().split(PLACEHOLDER).flatMap((part, index): Token[] => {
    if (index % 2 === 0) return [new Text(part, NOWHERE, 0)];
    const deferred = deferrals.find(part);
    const rescanned = rescan(deferred.macro);
    for (const token of rescanned) origins.set(token, deferred);
    return rescanned;
  });
  trimAroundMacros(tokens);

  // Each macro runs in the file and among the local names where it was deferred.
  let entered: Deferred | undefined;
  const enter = (deferred: Deferred) => {
    const { input, scope, pass } = deferred;
    expansion.input = new Input(input.name, input.hooks, input.caller);
    if (scope !== entered?.scope) expansion.scope = scope;
    [entered, deferrals.pass] = [deferred, pass];
  };
  const list = new class extends TokenList {
    override next(): Token | undefined {
      const token = super.next();
      if (token instanceof Macro) enter(origins.get(token)!);
      return token;
    }
  }(tokens);
  [output.muted, output.marks] = [false, undefined];
  try {
    yield* expandInput(expansion, expansion.input, expandTokens(expansion, new Reader(list, true)));
  } finally {
    [output.muted, output.marks, deferrals.pass] = [muted, marks, 0];
  }
}

function rescan(macro: Macro): Token[] {
  const { file, line, column } = macro.location;
  const { hooks, dialect } = macro.setting;
  return scanAll(new SourceText(file, macro.postponed, line, column + 1), hooks, dialect);
}

/**
 * Drops the text round each macro that the scanner would drop if the output were expanded again:
 * the rest of a line, the character after a `+` macro, and the white space at a `~`.
 */
function trimAroundMacros(tokens: Token[]): void {
  const texts = tokens.map((token) => token instanceof Text ? token.text : "\0");
  const trim = (index: number, pattern: RegExp) => {
    const token = tokens[index];
    if (token instanceof Text) {
      tokens[index] = new Text(token.text.replace(pattern, ""), NOWHERE, 0);
    }
  };
  for (const [index, token] of tokens.entries()) {
    if (!(token instanceof Macro)) continue;
    const [before, after] = [texts[index - 1] ?? "", texts[index + 1] ?? ""];
    const lineStart = Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1;
    const alone = token.takesLine && (lineStart > 0 || index <= 1) &&
      /^[ \t]*$/.test(before.slice(lineStart)) &&
      (/^[ \t]*[\r\n]/.test(after) || index + 2 >= tokens.length && /^[ \t]*$/.test(after));
    token.margin = !alone ? undefined : token.trimsBefore ? "" : before.slice(lineStart);
    if (alone) {
      trim(index - 1, /(?<![ \t])[ \t]+$/);
      trim(index + 1, /^[ \t]*(?:\r\n?|\n)?/);
    } else if (token.eats && !token.trimsAfter) trim(index + 1, /^(?:\r\n|[^])/u);
    if (token.trimsBefore) trim(index - 1, /(?<![\t-\r ])[\t-\r ]+$/);
    if (token.trimsAfter) trim(index + 1, /^[\t-\r ]+/);
  }
}
