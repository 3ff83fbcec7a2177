import { Fault } from "../../base/fault.ts";
import { MAX_DEPTH } from "../../base/limits.ts";
import { SourceText } from "../../base/source_text.ts";
import type { Task } from "../../base/task.ts";
import type { Scope } from "../../languages/language.ts";
import { scanAll } from "../../syntax/scanner.ts";
import { Macro, Text, type Token } from "../../syntax/tokens.ts";
import type { Expansion } from "../expansion.ts";
import { Input } from "../input.ts";
import { PLACEHOLDER, placeholder, placeholderId } from "./placeholders.ts";
import { TokenList } from "../token_streams.ts";

interface Deferred {
  readonly macro: Macro;
  readonly input: Input;
  readonly scope: Scope;
  readonly level: number;
}

const NOWHERE = new SourceText("", "");

/** Deferred macros that wait for a later pass of the same run. */
export class Passes {
  readonly #deferred: Deferred[] = [];
  #level = 0;

  /** The text to write in the macro's place. */
  defer(macro: Macro, { input, scope }: Expansion): string {
    if (this.#level >= MAX_DEPTH) throw new Fault(`More than ${MAX_DEPTH} passes are needed`);
    return placeholder(this.#deferred.push({ macro, input, scope, level: this.#level + 1 }) - 1);
  }

  /** Writes the held text of `x`'s output again, with its deferred macros run in their places. */
  *run(x: Expansion): Task {
    const output = x.outputs.top;
    const { muted, marks } = output;
    const origins = new Map<Token, Deferred>();
    const tokens = output.take().split(PLACEHOLDER).flatMap((part, index): Token[] => {
      if (index % 2 === 0) return [new Text(part, NOWHERE, 0)];
      const deferred = this.#deferred[placeholderId(part)];
      if (!deferred) {
        throw new Fault("The text holds noncharacters that --multipass keeps for itself");
      }
      const rescanned = rescan(deferred.macro);
      for (const token of rescanned) origins.set(token, deferred);
      return rescanned;
    });
    takeNeighbours(tokens);

    // Each macro runs in the file and among the local names where it was deferred.
    const enter = ({ input, scope, level }: Deferred) => {
      [x.input, x.scope, this.#level] = [
        new Input(input.name, input.hooks, input.caller),
        scope,
        level,
      ];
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
      yield* x.read(x.input, list);
    } finally {
      [output.muted, output.marks, this.#level] = [muted, marks, 0];
    }
  }
}

function rescan(macro: Macro): Token[] {
  const { file, line, column } = macro.location;
  const { hooks, dialect } = macro.setting;
  return scanAll(new SourceText(file, macro.postponed, line, column + 1), hooks, dialect);
}

/** Does what the scanner would in a second run: drops the text that `+` and block commands take. */
function takeNeighbours(tokens: Token[]): void {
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
    const lineStart = before.lastIndexOf("\n") + 1;
    const alone = token.takesLine && (lineStart > 0 || index <= 1) &&
      /^[ \t]*$/.test(before.slice(lineStart)) &&
      (/^[ \t]*\r?\n/.test(after) || index + 2 >= tokens.length && /^[ \t]*$/.test(after));
    if (alone) {
      trim(index - 1, /(?<![ \t])[ \t]+$/);
      trim(index + 1, /^[ \t]*(?:\r?\n)?/);
    } else if (token.eats) trim(index + 1, /^(?:\r\n|[^])/u);
  }
}
