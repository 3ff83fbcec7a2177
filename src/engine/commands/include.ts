import type { Task } from "../../base/task.ts";
import type { FoundFile } from "../../files/search.ts";
import type { Expansion } from "../expansion.ts";
import type { Included } from "../input/include_cache.ts";
import { Input } from "../input/input.ts";
import { Reader } from "../input/reader.ts";
import { expandInput } from "../token_loop.ts";

/** Expands the file called `name` in place. */
export function include(expansion: Expansion, name: string): Task {
  const { environment, input, job } = expansion;
  const { includes, filesMayChange } = environment;
  const search = filesMayChange || input.sourcing.length > 0
    ? undefined
    : `${input.hooks.rules.readsHereFirst}\0${input.name}\0${name}`;
  return expand(
    expansion,
    search !== undefined && includes.again(search, job) ||
      includes.open(environment.find("include", name, input), input.hooks, job, search),
  );
}

/** Expands a file that is already open. */
export function includeFile(expansion: Expansion, file: FoundFile): Task {
  const { environment, input, job } = expansion;
  return expand(expansion, environment.includes.open(file, input.hooks, job));
}

function* expand(expansion: Expansion, { path, tokens, close }: Included): Task {
  try {
    const input = new Input(path, expansion.input.hooks, expansion.caller("included"));
    yield* expandInput(expansion, input, new Reader(tokens));
  } finally {
    close();
  }
}
