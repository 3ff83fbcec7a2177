const SLOTS = 2048;

/**
 * Programs by their text, with one slot for each hash. A text is admitted the second time it comes:
 * keeping the many that never come again would cost more, in garbage collection, than compiling.
 */
export class ProgramCache<Code extends { readonly text: string }, Program> {
  readonly #hashes = new Int32Array(SLOTS);
  readonly #entries: ({ text: string; program: Program } | undefined)[] = new Array(SLOTS);

  /** `text` is that of `code`, and is what the program may keep. */
  constructor(readonly compile: (text: string, code: Code) => Program) {}

  get(code: Code): Program {
    const { text } = code;
    let hash = text.length;
    for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
    const slot = (hash ^ hash >>> 15) & (SLOTS - 1);
    const entry = this.#entries[slot];
    if (entry !== undefined && entry.text === text) return entry.program;
    if (this.#hashes[slot] !== hash) {
      this.#hashes[slot] = hash;
      return this.compile(text, code);
    }
    const kept = copyOf(text);
    return (this.#entries[slot] = { text: kept, program: this.compile(kept, code) }).program;
  }
}

/** A slice of a template would keep its whole chunk in memory. */
export function copyOf(text: string): string {
  return ` ${text}`.slice(1);
}
