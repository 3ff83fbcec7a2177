/** Scans a top-level input, and finds out how its lines end before any code can call `puts`. */
import type { Language } from "../../languages/language.ts";
import type { Hooks } from "../../syntax/hooks.ts";
import { type Dialect, Macro, type Token } from "../../syntax/tokens.ts";
import type { Source } from "./source.ts";
import { FileTokens, type ReadingObserver } from "./tokens.ts";

/** If a file has no line feed within this length but has a CR, then CR is its line ending. */
const LONGEST_FIRST_LINE = 1024 * 1024;

/**
 * Holds back the first macro that could call `puts`, until the end of the first line has been read.
 */
export class TopLevelTokens extends FileTokens {
  lineEnding: string | undefined;
  /** Whether a `:file` command has been scanned, even if it never runs. */
  hasFileCommand = false;
  #length = 0;
  #afterReturn = false;
  #hasReturn = false;
  #heldBack: Token | undefined;

  constructor(
    source: Source,
    readonly environment: Dialect & { readonly language: Language },
    hooks: Hooks,
    readonly job: ReadingObserver & { readonly pace: string },
  ) {
    super(source, environment, hooks, job);
  }

  override get done(): boolean {
    return super.done && !this.#heldBack;
  }

  override next(hooks: Hooks): Token | undefined {
    const token = this.#heldBack ?? super.next(hooks);
    if (token instanceof Macro && token.name === "file") this.hasFileCommand = true;
    if (this.lineEnding !== undefined && this.#heldBack === undefined) return token;
    const waits = this.lineEnding === undefined && token instanceof Macro && !token.inert &&
      !this.#runsAtOnce(token);
    this.#heldBack = waits ? token : undefined;
    return waits ? undefined : token;
  }

  /**
   * Whether `macro` runs before the line ending is known. Every macro does if someone is typing,
   * because they send no more until they are answered. In the library's stream, a value does if it
   * runs no other code, because it then cannot call `puts`.
   */
  #runsAtOnce(macro: Macro): boolean {
    if (this.job.pace === "typing") return true;
    return this.job.pace === "stream" && macro.kind === "value" && !macro.nested &&
      this.environment.language.isSelfContained?.(macro) === true;
  }

  protected override accept(text: string | null): void {
    super.accept(text);
    if (this.lineEnding !== undefined || text === "") return;
    const at = text?.indexOf("\n") ?? -1;
    if (text === null || this.#length + (at < 0 ? text.length : at) > LONGEST_FIRST_LINE) {
      this.lineEnding = this.#hasReturn || at < 0 && text?.includes("\r") ? "\r" : "\n";
    } else if (at >= 0) {
      this.lineEnding = (at === 0 ? this.#afterReturn : text[at - 1] === "\r") ? "\r\n" : "\n";
    } else {
      this.#length += text.length;
      this.#afterReturn = text.endsWith("\r");
      this.#hasReturn ||= text.includes("\r");
    }
  }
}
