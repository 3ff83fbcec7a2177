/** Collects changes to code, and maps offsets in the result back to the code as typed. */
interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A set of changes to one text. The changes must not overlap. */
export class Edits {
  readonly #edits: Edit[] = [];

  replace({ start, end }: { start: number; end: number }, text: string): void {
    this.#edits.push({ start, end, text });
  }

  /** Insertions at one offset keep their order, and come before a replacement that starts there. */
  insert(at: number, text: string): void {
    this.replace({ start: at, end: at }, text);
  }

  apply(original: string): string {
    this.#edits.sort((a, b) => a.start - b.start || a.end - b.end);
    let result = "";
    let from = 0;
    for (const { start, end, text } of this.#edits) {
      result += original.slice(from, start) + text;
      from = end;
    }
    return result + original.slice(from);
  }

  /** Maps an offset in the result of {@link apply} back to the original text. */
  originalOffset(offset: number): number {
    for (const { start, end, text } of this.#edits) {
      if (offset < start) break;
      if (offset < start + text.length) return start;
      offset -= text.length - (end - start);
    }
    return offset;
  }
}
