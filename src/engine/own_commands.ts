/** Keeps the commands that a template or its host has added to one environment. */
import { REPLACEABLE } from "../syntax/grammar.ts";
import type { Macro } from "../syntax/tokens.ts";

/** A command of the user's own. It gets the argument; a result other than `undefined` is written. */
export type CustomCommand = (argument: string) => unknown;

/**
 * An object that is told when code changes how a template is scanned, by changing the hooks or by
 * replacing a built-in command.
 */
export interface ReadingWatcher {
  /** `command` is given if the change comes from a command such as `:hook`, and not from a member. */
  readingChanged(command?: Macro): void;
}

const NONE: readonly string[] = [];

export class OwnCommands {
  /**
   * The names of the built-in commands that have been replaced, which affects how a template is
   * scanned. Each change makes a new list, so that comparing two lists by identity detects it.
   */
  replaced: readonly string[] = NONE;
  readonly #commands = new Map<string, CustomCommand>();

  constructor(readonly environment: { readonly watchers: readonly ReadingWatcher[] }) {}

  get size(): number {
    return this.#commands.size;
  }

  has(name: string): boolean {
    return this.#commands.has(name);
  }

  get(name: string): CustomCommand | undefined {
    return this.#commands.get(name);
  }

  keys(): Iterable<string> {
    return this.#commands.keys();
  }

  set(name: string, command: CustomCommand): void {
    const replaces = REPLACEABLE.has(name) && !this.has(name);
    this.#commands.set(name, command);
    if (!replaces) return;
    this.replaced = [...this.replaced, name];
    for (const watcher of this.environment.watchers) watcher.readingChanged();
  }
}
