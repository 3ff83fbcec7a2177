/** Hands generated code to V8, and maps a stack trace back to the user's text. */
import { BoundedMap } from "../../../base/bounded_map.ts";
import type { Location } from "../../../base/source_text.ts";
import { type Code, locateWithin } from "../../language.ts";
import type { Edits } from "./edits.ts";

/** The user's code within a script. */
export interface Segment {
  /** The offsets of the code within the script. */
  readonly start: number;
  readonly end: number;
  readonly edits: Pick<Edits, "originalOffset">;
  /**
   * The text of the macro or file that the code comes from. `shift` is where the code starts in it.
   */
  readonly text: string;
  readonly shift: number;
  readonly locate: (offset: number) => Location;
  /**
   * Whether the quick path would run the code. That path leaves no stack frame, so the frame of
   * such a segment is skipped too. An error then has the same position on both paths.
   */
  readonly isQuick?: () => boolean;
  /** Whether the script is for this place alone, and is not shared with equal code elsewhere. */
  readonly isTiedToPlace?: boolean;
}

interface Script {
  readonly source: string;
  readonly segments: readonly Segment[];
}

const FRAME = /mucgly-code-(\d+)(?:, <anonymous>)?:(\d+):(\d+)/;

/**
 * Matches the frame where a task begins. Frames below it belong to the macro that called a defined
 * block, and not to the running macro.
 */
const ENGINE_FRAME = /^ +at (?:\S+\.)?(?:beginTask|resumeTask)\b/;

let count = 0;

export class Scripts {
  readonly #scripts = new BoundedMap<number, Script>(2048);
  /**
   * The scripts of files. They are kept apart, so that a long run of macros does not push them out.
   */
  readonly #files = new BoundedMap<number, Script>(2048);

  /** Evaluates the expression `source`, and records its segments for {@link trace}. */
  evaluate<T>(source: string, segments: readonly Segment[], isFile: boolean = false): T {
    (isFile ? this.#files : this.#scripts).set(++count, { source, segments });
    return (0, eval)(`${source}\n//# sourceURL=mucgly-code-${count}`);
  }

  /** The innermost place in the user's code on the stack of `error`. */
  trace(error: Error, running: Code | undefined): Location | undefined {
    let unset = error instanceof ReferenceError && error.message.endsWith(" is not defined");
    for (const line of String(error.stack).split("\n")) {
      if (ENGINE_FRAME.test(line) && !FRAME.test(line)) return;
      const [, id, row, column] = FRAME.exec(line)?.map(Number) ?? [];
      const script = id === undefined ? undefined : this.#scripts.get(id) ?? this.#files.get(id);
      if (!script) continue;
      const at = lineStart(script.source, row! - 1) + column! - 1;
      const segment = script.segments.find(({ start, end }) => start <= at && at <= end);
      if (!segment) continue;
      const { text, shift, edits, start, locate, isQuick, isTiedToPlace } = segment;
      if (unset || !isQuick?.()) {
        const offset = Math.max(0, Math.min(edits.originalOffset(at - start) + shift, text.length));
        // Equal macros share one script, which remembers only the first of them.
        return (isTiedToPlace ? undefined : running && locateWithin(running, text, offset)) ??
          locate(offset);
      }
      unset = false;
    }
  }
}

/**
 * Returns a cache key for the place of `code`. Equal code shares one script, unless it makes a
 * function. A function may fail while another macro runs, and then only its script can tell where
 * it was typed.
 */
export function placeOf(code: Pick<Code, "locate">): string {
  const { file, line, column } = code.locate(0);
  return `${line}:${column}:${file}\0`;
}

/** The offset of a line, counted from 0 as V8 counts lines. */
function lineStart(text: string, index: number): number {
  const ending = /\r\n|[\n\r\u2028\u2029]/g;
  while (index-- > 0) if (!ending.test(text)) return text.length;
  return ending.lastIndex;
}
