/** The commands that enclose text. Each reads its own body from the tokens that follow it. */
import { Fault } from "../base/fault.ts";
import { MAX_DEPTH } from "../base/limits.ts";
import { isPromise, type Task, wait } from "../base/task.ts";
import type { Loop } from "../languages/language.ts";
import type { Macro, Token } from "../syntax/tokens.ts";
import { checked, Recorder, skip, tooDeep } from "./block_bodies.ts";
import type { Expansion } from "./expansion.ts";
import { HOOK_COMMANDS } from "./hook_commands.ts";
import { Input } from "./input.ts";
import { TokenList, type Tokens } from "./token_streams.ts";

type Block = (x: Expansion, opening: Macro, tokens: Tokens) => Task;

export const BLOCKS: Record<string, Block> = {
  if: nested(function* (x, opening, tokens) {
    let taken = false;
    for (let branch = opening; branch.name !== "end";) {
      x.macro = branch;
      const runs: boolean = !taken && (branch.name === "else" || !!(yield* test(x, branch)));
      const closer = runs ? yield* x.run(tokens, opening) : yield* skip(tokens, opening, x.input);
      branch = checked(closer, opening, branch);
      taken ||= runs;
    }
  }),

  for: nested(function* (x, opening, tokens) {
    // From a file, the body is scanned as its first turn runs, so that changes of hooks apply.
    const first = new Recorder(tokens, opening);
    let body: Token[] | undefined;
    if (tokens instanceof TokenList) body = yield* hold(first, x.input);
    const outer = x.scope;
    const { items, bind } = yield* wait(x.session.language.loop(opening, outer));
    yield* x.runErrands();
    const [iterator, waits] = iterate(items);
    let done = false;
    try {
      for (;;) {
        const next = iterator.next();
        const turn = (waits ? yield* wait(next) : next) as IteratorResult<unknown>;
        done = turn.done === true;
        if (done) break;
        x.scope = bind(isPromise(turn.value) ? yield turn.value : turn.value);
        if (body) {
          const rest = x.replay(new TokenList(body));
          if (rest) yield* rest;
        } else {
          checked(yield* x.run(first, opening), opening);
          body = first.body;
        }
        x.macro = opening;
      }
    } finally {
      x.scope = outer;
      if (!done) yield* wait(iterator.return?.());
    }
    if (!body) yield* hold(first, x.input);
  }),

  *define(x, opening, tokens) {
    const { session, input: { name, hooks } } = x;
    // The body does not run yet, but its hook commands decide how the rest of it reads.
    const reading = { hooks };
    const body = yield* hold(new Recorder(tokens, opening), reading, (macro) => {
      const change = macro.nested ? undefined : HOOK_COMMANDS.get(macro.name);
      if (change) reading.hooks = change(reading.hooks, (x.macro = macro).argument);
    });
    x.macro = opening;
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
  return x.test(branch);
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
function* hold(
  recorder: Recorder,
  input: Pick<Input, "hooks">,
  onMacro?: (macro: Macro) => void,
): Task<Token[]> {
  checked(yield* skip(recorder, recorder.opening, input, onMacro), recorder.opening);
  return recorder.body;
}
