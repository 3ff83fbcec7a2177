/** Keeps the tokens of files that are included repeatedly, so that each is scanned only once. */
import { BoundedMap } from "../../base/bounded_map.ts";
import { forced } from "../../base/forced_path.ts";
import { SourceText } from "../../base/source_text.ts";
import type { FoundFile } from "../../files/search.ts";
import type { Hooks } from "../../syntax/hooks.ts";
import type { Files } from "../files.ts";
import { type ReadingEnvironment, type RecordedText, RecordedTokens } from "./recording.ts";
import type { Source } from "./source.ts";
import { FileTokens, type ReadingObserver, type Tokens } from "./tokens.ts";

/** The length of the longest file that is kept. A longer one is streamed each time. */
const LONGEST_KEPT = 256 * 1024;

/** An included file that is open for reading. */
export interface Included {
  readonly path: string;
  readonly tokens: Tokens;
  /** The text and the tokens that are kept, if the file has been included before. */
  readonly kept?: RecordedText;
  close(): void;
}

/** The job that includes a file. */
interface Includer extends ReadingObserver {
  readonly environment: ReadingEnvironment & { readonly files: Files };
}

export class IncludeCache {
  /** The kept texts by path. `false` stands for a file that has been included only once. */
  readonly #entries = new BoundedMap<string, RecordedText | false>(64);
  /** The file that each recent search found, with the value of `Files.changes` at that time. */
  readonly #searches = new BoundedMap<
    string,
    { entry: RecordedText; real: string; changes: number }
  >(64);

  /**
   * Returns the file that the same search found last time, without reading it again. Returns
   * nothing if a file may have changed since.
   */
  reuse(searchKey: string, job: Includer): Included | undefined {
    const known = this.#searches.get(searchKey);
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

  /**
   * Reads a file that has been found. `searchKey` is made of all that decided which file was found,
   * and lets {@link reuse} find it again.
   */
  open(file: FoundFile, hooks: Hooks, job: Includer, searchKey?: string): Included {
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
    // A search is remembered only once the file has had the same text twice. So a file that always
    // changes, such as /proc/uptime, is always read.
    if (entry === known && searchKey !== undefined) {
      const { system, changes } = environment.files;
      this.#searches.set(searchKey, { entry, real: system.realPath(path), changes });
    }
    return { path, close, kept: entry, tokens: new RecordedTokens(entry, environment) };
  }
}

/**
 * Returns the whole text if it is short. Otherwise returns a source that gives it from the start.
 */
function readShort(source: Source): string | Source {
  let text = "";
  let rest = () => source.read();
  try {
    while (text.length <= LONGEST_KEPT) {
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
