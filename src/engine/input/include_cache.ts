/** A file that is included again and again is scanned once, and its macros are compiled once. */
import { BoundedMap } from "../../base/bounded_map.ts";
import { forced } from "../../base/forced_path.ts";
import { SourceText } from "../../base/source_text.ts";
import type { FoundFile } from "../../files/search.ts";
import type { Hooks } from "../../syntax/hooks.ts";
import type { Files } from "../files.ts";
import { type Audience, type RecordedText, RecordedTokens } from "./recording.ts";
import type { Source } from "./source.ts";
import { FileTokens, type ReadingObserver, type Tokens } from "./tokens.ts";

/** A longer file is streamed each time. */
const LONGEST = 256 * 1024;

/** What an include reads from. */
export interface Included {
  readonly path: string;
  readonly tokens: Tokens;
  /** What is kept of a file that has been included before. */
  readonly kept?: RecordedText;
  close(): void;
}

/** The job that includes a file. */
interface Includer extends ReadingObserver {
  readonly environment: Audience & { readonly files: Files };
}

export class IncludeCache {
  /** By path. `false` stands for a file that has been included once. */
  readonly #entries = new BoundedMap<string, RecordedText | false>(64);
  /** Searches that lately led to a file that had not changed, and how many changes ago that was. */
  readonly #searches = new BoundedMap<
    string,
    { entry: RecordedText; real: string; changes: number }
  >(64);

  /** What `search` led to the last time, unless a file may have changed since. */
  again(search: string, job: Includer): Included | undefined {
    const known = this.#searches.get(search);
    const { files } = job.environment;
    if (known?.changes !== files.changes) return;
    const path = known.entry.source.file;
    return {
      path,
      close: files.claim(path, known.real),
      kept: known.entry,
      tokens: new RecordedTokens(known.entry, job.environment),
    };
  }

  /** `search` stands for all that decided which file was found. */
  open(file: FoundFile, hooks: Hooks, job: Includer, search?: string): Included {
    const { path } = file;
    const { environment } = job;
    const source = environment.files.source(file);
    const close = () => source.close();
    const known = this.#entries.get(path);
    if (forced.blocks === "streamed" || known === undefined && forced.blocks === undefined) {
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
    return { path, close, kept: entry, tokens: new RecordedTokens(entry, environment) };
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
