/** A file that is included again and again is scanned once, and its macros are compiled once. */
import { BoundedMap } from "../../base/bounded_map.ts";
import { SourceText } from "../../base/source_text.ts";
import type { Task } from "../../base/task.ts";
import type { FoundFile } from "../../files/search.ts";
import type { Hooks } from "../../syntax/hooks.ts";
import { Scanner } from "../../syntax/scanner.ts";
import type { Dialect, Token } from "../../syntax/tokens.ts";
import type { Files } from "../files.ts";
import type { Source } from "./source.ts";
import { FileTokens, type ReadingObserver, type Tokens } from "./tokens.ts";

/** A longer file is streamed each time. */
const LONGEST = 256 * 1024;

/** The tokens of a file, each with the hooks that it was scanned by. */
interface Recording {
  readonly tokens: Token[];
  readonly hooks: Hooks[];
  /** The user's own commands bear on the tokens too. They are only ever added to. */
  readonly ownCommands: number;
  complete: boolean;
}

interface Entry {
  readonly source: SourceText;
  recording?: Recording;
}

/** What an include reads from. */
export interface Included {
  readonly path: string;
  readonly tokens: Tokens;
  close(): void;
}

/** The job that includes a file. */
interface Includer extends ReadingObserver {
  readonly environment: Dialect & {
    readonly ownCommands: Map<string, unknown>;
    readonly files: Files;
  };
}

export class IncludeCache {
  /** By path. `false` stands for a file that has been included once. */
  readonly #entries = new BoundedMap<string, Entry | false>(64);
  /** Searches that lately led to a file that had not changed, and how many changes ago that was. */
  readonly #searches = new BoundedMap<string, { entry: Entry; real: string; changes: number }>(64);

  /** What `search` led to the last time, unless a file may have changed since. */
  again(search: string, job: Includer): Included | undefined {
    const known = this.#searches.get(search);
    const { files } = job.environment;
    if (known?.changes !== files.changes) return;
    const path = known.entry.source.file;
    return {
      path,
      close: files.claim(path, known.real),
      tokens: new Replay(known.entry, job.environment),
    };
  }

  /** `search` stands for all that decided which file was found. */
  open(file: FoundFile, hooks: Hooks, job: Includer, search?: string): Included {
    const { path } = file;
    const { environment } = job;
    const source = environment.files.source(file);
    const close = () => source.close();
    const known = this.#entries.get(path);
    if (known === undefined) {
      this.#entries.set(path, false);
      return { path, close, tokens: new FileTokens(source, environment, hooks, job) };
    }
    const text = readShort(source);
    if (typeof text !== "string") {
      return { path, close, tokens: new FileTokens(text, environment, hooks, job) };
    }
    if (!text.isWellFormed()) job.sawMalformed(path);
    const entry = known && known.source.text === text
      ? known
      : { source: new SourceText(path, text) };
    this.#entries.set(path, entry);
    // A file such as /proc/uptime is never the same twice.
    if (entry === known && search !== undefined) {
      const { system, changes } = environment.files;
      this.#searches.set(search, { entry, real: system.realPath(path), changes });
    }
    return { path, close, tokens: new Replay(entry, environment) };
  }
}

/** The whole text if it is short, and otherwise a source that starts again. */
function readShort(source: Source): string | Source {
  let text = "";
  let rest = () => source.read();
  try {
    while (text.length <= LONGEST) {
      const chunk = source.read() as string | null;
      if (chunk === null) return text;
      text += chunk;
    }
  } catch (error) {
    rest = () => {
      throw error;
    };
  }
  const unread = [text];
  return { ...source, read: () => unread.pop() ?? rest() };
}

/** Gives the recorded tokens for as long as the hooks are as they were, and then scans anew. */
class Replay implements Tokens {
  #recording: Recording;
  #at = 0;
  #scanner: Scanner | undefined = undefined;

  constructor(readonly entry: Entry, readonly dialect: Includer["environment"]) {
    this.#recording = entry.recording ?? { tokens: [], hooks: [], ownCommands: 0, complete: false };
  }

  get done(): boolean {
    return this.#recording.complete && this.#at === this.#recording.tokens.length;
  }

  next(hooks: Hooks): Token | undefined {
    if (this.done) return;
    if (!this.#scanner) {
      const { tokens, hooks: recorded, ownCommands } = this.#recording;
      const was = recorded[this.#at];
      if (was?.equals(hooks) && ownCommands === this.dialect.ownCommands.size) {
        return tokens[this.#at++];
      }
      this.#scanner = this.#resume(hooks);
    }
    const recording = this.#recording;
    const token = this.#scanner.next(hooks);
    if (token) {
      this.#at = recording.tokens.push(token);
      recording.hooks.push(hooks);
    } else recording.complete = true;
    return token;
  }

  *fill(): Task {}

  /** A scanner that has given the same tokens as this has so far. They start a new recording. */
  #resume(hooks: Hooks): Scanner {
    const scanner = new Scanner(this.entry.source, hooks, this.dialect);
    scanner.feed(null);
    const earlier = this.#recording.hooks.slice(0, this.#at);
    this.entry.recording = this.#recording = {
      tokens: earlier.map((hooks) => scanner.next(hooks)!),
      hooks: earlier,
      ownCommands: this.dialect.ownCommands.size,
      complete: false,
    };
    return scanner;
  }
}
