/** The commands that enclose text. Each reads its own body from the tokens that follow it. */
import { Fault } from "../base/fault.ts";
import { MAX_DEPTH, MAX_HELD, MAX_HELD_TEXT } from "../base/limits.ts";
import { isPromise, type Task, wait } from "../base/task.ts";
import type { Loop } from "../languages/language.ts";
import { CLOSERS, Macro, OPENERS, type Token } from "../syntax/tokens.ts";
import type { Expansion } from "./expansion.ts";
import { Input } from "./input.ts";
import { TokenList, type Tokens } from "./token_streams.ts";

type Block = (x: Expansion, opening: Macro, tokens: Tokens) => Task;

export const BLOCKS: Record<string, Block> = {
  if: nested(function* (x, opening, tokens) {
    let taken = false;
    for (let branch = opening; branch.name !== "end";) {
      x.macro = branch;
      const runs: boolean = !taken && (branch.name === "else" || !!(yield* test(x, branch)));
      const closer = runs ? yield* x.run(tokens, opening) : yield* pass(x, opening, tokens);
      branch = checked(closer, opening, branch);
      taken ||= runs;
    }
  }),

  for: nested(function* (x, opening, tokens) {
    const body = yield* hold(x, opening, tokens);
    const outer = x.scope;
    const { items, bind } = yield* wait(x.session.language.loop(opening, outer));
    yield* x.runErrands();
    const [iterator, waits] = iterate(items);
    let done = false;
    try {
      for (;;) {
        const next = iterator.next();
        const { value, done: ended } = (waits ? yield* wait(next) : next) as IteratorResult<
          unknown
        >;
        if ((done = ended === true)) return;
        x.scope = bind(isPromise(value) ? yield value : value);
        const rest = x.replay(new TokenList(body));
        if (rest) yield* rest;
        x.macro = opening;
      }
    } finally {
      x.scope = outer;
      if (!done) yield* wait(iterator.return?.());
    }
  }),

  *define(x, opening, tokens) {
    const body = yield* hold(x, opening, tokens);
    const { session, input: { name, hooks } } = x;
    session.language.define(opening, x.scope, (scope) => {
      const caller = session.current;
      const input = new Input(name, hooks, caller.caller("called"));
      return caller.collect((child) => child.read(input, new TokenList(body)), scope);
    });
  },

  raw: nested(function* (x, opening, tokens) {
    checked(yield* x.run(tokens, opening), opening);
  }),

  divert: nested(function* (x, opening, tokens) {
    const output = x.session.diversions.open(bufferName(opening), x);
    x.outputs.push(output);
    try {
      checked(yield* x.run(tokens, opening), opening);
    } finally {
      x.outputs.remove(output);
    }
  }),
};

export function bufferName({ name, argument }: Macro): string {
  if (argument.trim() === "") throw new Fault(`":${name}" needs the name of a buffer`);
  return argument.trim();
}

function nested(block: Block): Block {
  return function* (x, opening, tokens) {
    const { input } = x;
    try {
      if (++input.blocks > MAX_DEPTH) throw tooDeep(opening);
      yield* block(x, opening, tokens);
    } finally {
      input.blocks--;
    }
  };
}

function test(x: Expansion, branch: Macro): Task<unknown> {
  if (!branch.nested && branch.text.trim() === "") {
    throw new Fault(`":${branch.name}" needs a condition`);
  }
  return x.evaluate(branch, "test");
}

/** The iterator of `items`, and whether it is asynchronous. */
function iterate(items: Loop["items"]): [Iterator<unknown> | AsyncIterator<unknown>, boolean] {
  const object = Object(items);
  if (Symbol.iterator in object) return [object[Symbol.iterator](), false];
  if (Symbol.asyncIterator in object) return [object[Symbol.asyncIterator](), true];
  const isObject = object === items;
  throw new Fault(`Cannot loop over ${isObject ? "this object" : items}: it is not iterable`, {
    hint: isObject ? "loop over Object.entries(…)" : undefined,
  });
}

/** Reads a block's body without running it. */
function* hold(x: Expansion, opening: Macro, tokens: Tokens): Task<Token[]> {
  const body: Token[] = [];
  let length = 0;
  const closer = yield* pass(x, opening, tokens, (token) => {
    body.push(token);
    length += token instanceof Macro ? token.end - token.start : token.text.length;
    if (length <= MAX_HELD) return;
    const hint = "is its :end missing?";
    throw fault(`This ":${opening.name}" block is longer than ${MAX_HELD_TEXT}`, opening, hint);
  });
  checked(closer, opening);
  return body;
}

/** Passes over tokens, up to the `:elif`, `:else` or `:end` that belongs to `opening`. */
function* pass(
  x: Expansion,
  opening: Macro,
  tokens: Tokens,
  each?: (token: Token) => void,
): Task<Macro | undefined> {
  const open: { opening: Macro; branch: Macro }[] = [];
  for (;;) {
    const token = tokens.next(x.input.hooks);
    if (!token) {
      if (tokens.done) return checked(undefined, open.at(-1)?.opening ?? opening);
      yield* tokens.fill();
      continue;
    }
    if (token instanceof Macro && OPENERS.has(token.name)) {
      if (open.push({ opening: token, branch: token }) >= MAX_DEPTH) throw tooDeep(token);
    } else if (token instanceof Macro && CLOSERS.has(token.name)) {
      const inner = open.at(-1);
      if (!inner) return token;
      inner.branch = checked(token, inner.opening, inner.branch);
      if (token.name === "end") open.pop();
    }
    each?.(token);
  }
}

/** `closer`, if it may end the stretch that `branch` began. */
function checked(closer: Macro | undefined, opening: Macro, branch: Macro = opening): Macro {
  if (!closer) throw fault(`Unclosed ":${opening.name}": the file ends before its :end`, opening);
  if (closer.name === "end") return closer;
  if (opening.name !== "if") {
    const open = `the ":${opening.name}" on line ${opening.location.line} is still open`;
    throw fault(`Stray ":${closer.name}": ${open}`, closer);
  }
  if (branch.name === "else") throw fault(`":${closer.name}" cannot follow ":else"`, closer);
  if (closer.name === "else" && closer.text.trim() !== "") {
    throw fault('":else" takes no condition', closer, "use :elif");
  }
  return closer;
}

function tooDeep(macro: Macro): Fault {
  return fault(`Blocks nest more than ${MAX_DEPTH} deep`, macro);
}

function fault(message: string, { location }: Macro, hint?: string): Fault {
  return new Fault(message, { location, hint });
}
