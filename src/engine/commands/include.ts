/** Expands an included file: streamed at first, then replayed, and compiled once that pays. */
import type { Task } from "../../base/task.ts";
import type { FoundFile } from "../../files/search.ts";
import { quietly } from "../../files/os.ts";
import type { Hooks } from "../../syntax/hooks.ts";
import { macrosIn } from "../../syntax/tree.ts";
import { CompiledFile } from "../compiled_file.ts";
import type { Environment } from "../environment.ts";
import type { Expansion } from "../expansion.ts";
import type { Included } from "../input/include_cache.ts";
import { Input } from "../input/input.ts";
import { Reader } from "../input/reader.ts";
import { type RecordedText, type Recording, sameNames } from "../input/recording.ts";
import { costOfCompiling } from "../input/tokens.ts";
import { Rereader } from "../rereader.ts";
import { expandInput, expandTokens } from "../token_loop.ts";

/** Expands the file called `name` in place. */
export function include(expansion: Expansion, name: string): Task {
  const { environment, input, job } = expansion;
  const { includes, filesMayChange } = environment;
  const searchKey = filesMayChange || input.sourcing.length > 0
    ? undefined
    : `${input.hooks.rules.readsHereFirst}\0${input.name}\0${name}`;
  return expand(
    expansion,
    searchKey !== undefined && includes.reuse(searchKey, job) ||
      includes.open(environment.find("include", name, input), input.hooks, job, searchKey),
  );
}

/** Expands a file that is already open. */
export function includeFile(expansion: Expansion, file: FoundFile): Task {
  const { environment, input, job } = expansion;
  return expand(expansion, environment.includes.open(file, input.hooks, job));
}

function* expand(expansion: Expansion, { path, tokens, kept, close }: Included): Task {
  let rereader: Rereader | undefined;
  try {
    const input = new Input(path, expansion.input.hooks, expansion.caller("included"));
    const file = kept && compiledFile(kept, input.hooks, expansion.environment);
    const work = file
      ? file.run(rereader = new Rereader(expansion, input, file))
      : expandTokens(expansion, new Reader(tokens));
    yield* expandInput(expansion, input, work);
  } finally {
    rereader?.stop();
    close();
  }
}

/**
 * For each recording, how many of its tokens have been replayed, and then the compiled file.
 * `false` marks a file that cannot be compiled.
 */
const progress = new WeakMap<Recording, { replayed: number; file?: CompiledFile | false }>();

/** Returns the compiled file once replaying its tokens has cost as much as compiling would. */
function compiledFile(
  { source, recording }: RecordedText,
  hooks: Hooks,
  environment: Environment,
): CompiledFile | false {
  const first = recording?.complete ? recording.entries[0] : undefined;
  if (!recording || !first || !environment.language.runFile) return false;
  const { replaced } = environment.ownCommands;
  if (!first.hooks.equals(hooks) || !sameNames(first.replaced, replaced)) return false;
  let known = progress.get(recording);
  if (!known) progress.set(recording, known = { replayed: 0 });
  const { length } = recording.entries;
  if (known.file === undefined && (known.replayed += length) > costOfCompiling(length)) {
    const file = new CompiledFile(source);
    // A file with a syntax error stays streamed, so that the error comes when it is reached. So
    // does a file with a `:define`, because only streaming calls `expectOwnCommands`.
    known.file = quietly(() => file.read(hooks, environment)) === true &&
      !macrosIn(file.tree).some(({ name }) => name === "define") && file;
  }
  return known.file ?? false;
}
