/** Finds where the body of a block ends, and keeps its tokens for later. */
import type { Fault } from "../base/fault.ts";
import { MAX_DEPTH, MAX_HELD, MAX_HELD_TEXT } from "../base/limits.ts";
import type { Task } from "../base/task.ts";
import type { Hooks } from "../syntax/hooks.ts";
import { CLOSERS, Macro, OPENERS, type Token } from "../syntax/tokens.ts";
import type { Input } from "./input.ts";
import type { Tokens } from "./token_streams.ts";

/** Passes tokens on, and keeps them. */
export class Recorder implements Tokens {
  readonly #list: Token[] = [];
  #length = 0;

  constructor(readonly tokens: Tokens, readonly opening: Macro) {}

  /** What has been read, less the macro that ended it. */
  get body(): Token[] {
    return this.#list.slice(0, -1);
  }

  get done(): boolean {
    return this.tokens.done;
  }

  next(hooks: Hooks): Token | undefined {
    const token = this.tokens.next(hooks);
    if (!token) return;
    this.#list.push(token);
    this.#length += token instanceof Macro ? token.end - token.start : token.text.length;
    if (this.#length <= MAX_HELD) return token;
    const problem = `This ":${this.opening.name}" block is longer than ${MAX_HELD_TEXT}`;
    throw this.opening.fault(problem, "is its :end missing?");
  }

  fill(): Task {
    return this.tokens.fill();
  }
}

/** Passes over tokens, up to the `:elif`, `:else` or `:end` that belongs to `opening`. */
export function* skip(
  tokens: Tokens,
  opening: Macro,
  input: Pick<Input, "hooks">,
  onMacro?: (macro: Macro) => void,
): Task<Macro> {
  const open: { opening: Macro; branch: Macro }[] = [];
  for (;;) {
    const token = tokens.next(input.hooks);
    if (!token && tokens.done) return checked(undefined, open.at(-1)?.opening ?? opening);
    if (!token) yield* tokens.fill();
    if (!(token instanceof Macro)) continue;
    if (OPENERS.has(token.name)) {
      if (open.push({ opening: token, branch: token }) >= MAX_DEPTH) throw tooDeep(token);
    } else if (CLOSERS.has(token.name)) {
      const inner = open.at(-1);
      if (!inner) return token;
      inner.branch = checked(token, inner.opening, inner.branch);
      if (token.name === "end") open.pop();
    }
    onMacro?.(token);
  }
}

/** `closer`, if it may end the stretch that `branch` began. */
export function checked(closer: Macro | undefined, opening: Macro, branch: Macro = opening): Macro {
  if (!closer) throw opening.fault(`Unclosed ":${opening.name}": the file ends before its :end`);
  if (closer.name === "end") return closer;
  if (opening.name !== "if") {
    const open = `the ":${opening.name}" on line ${opening.location.line} is still open`;
    throw closer.fault(`Stray ":${closer.name}": ${open}`);
  }
  if (branch.name === "else") throw closer.fault(`":${closer.name}" cannot follow ":else"`);
  if (closer.name === "else" && closer.text.trim() !== "") {
    throw closer.fault('":else" takes no condition', "use :elif");
  }
  return closer;
}

export function tooDeep(macro: Macro): Fault {
  return macro.fault(`Blocks nest more than ${MAX_DEPTH} deep`);
}
