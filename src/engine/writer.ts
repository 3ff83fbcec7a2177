/** Turns values into text and writes them, and warns of those that look like mistakes. */
import { Slip } from "../base/fault.ts";
import { escapeHtml, Markup, markup } from "../base/markup.ts";
import type { Task } from "../base/task.ts";
import { jumpsOf } from "../languages/loops.ts";
import type { Macro, Text } from "../syntax/tokens.ts";
import type { Block } from "../syntax/tree.ts";
import { positioned, type Site } from "./diagnostics.ts";
import type { Environment } from "./environment.ts";
import type { Caller, Input } from "./input/input.ts";
import type { Job } from "./job.ts";
import { Output } from "./output/output.ts";
import { OutputStack } from "./output/output_stack.ts";
import { PLAIN_UTF8 } from "./output/sink.ts";
import { escapedTextOf, numeral, textOf } from "./output/values.ts";

/** The base class of an expansion. It holds the current input and the stack of outputs. */
export class Writer implements Site {
  readonly environment: Environment;
  readonly outputs: OutputStack;
  /** The macro that is running, or that ran last. */
  macro: Macro | undefined;
  /**
   * Whether `.` escapes HTML. It does not in an inner macro, whose text becomes part of a macro.
   */
  protected escapes: boolean;
  /**
   * The loop whose `:between` wrote a separator last, and where that separator ends in its output.
   */
  #separator: { loop: Block; output: Output; end: number } | undefined = undefined;

  constructor(readonly job: Job, public input: Input, output: Output, parent: Writer | undefined) {
    this.environment = job.environment;
    this.outputs = new OutputStack(output, parent?.outputs);
    this.macro = parent?.macro;
    this.escapes = this.environment.options.autoEscape !== undefined;
  }

  positioned(thrown: unknown): unknown {
    return positioned(thrown, this);
  }

  /** Describes the running macro as the caller of a new input. */
  caller(how: Caller["how"]): Caller {
    return { how, input: this.input, macro: this.macro };
  }

  copy(text: Text): void {
    try {
      this.outputs.top.write(text.text, text);
    } catch (error) {
      throw positioned(error, this, text.location);
    }
  }

  /** Writes a value as `Mucgly.write` does, which is without escaping. */
  write(value: unknown): void {
    if (typeof value === "string") this.job.noteValue(value, this);
    else if (typeof value === "number") value = numeral(value);
    else if (value instanceof Uint8Array) value = this.textOf(value);
    else return this.write(this.textOf(value));
    this.outputs.top.write(value as string, this.macro);
  }

  textOf(value: unknown, convert: typeof textOf = textOf): string {
    return convert(value, (this.outputs.file.sink ?? PLAIN_UTF8).encoding);
  }

  /**
   * Marks `text` so that `.` does not escape it. In Ruby, even text without a special character
   * becomes markup, because a plain string could not keep track of markup that is appended to it.
   */
  markup(text: string): unknown {
    const { autoEscape, language } = this.environment.options;
    if (!autoEscape) return text;
    return language === "ruby" ? new Markup(text) : markup(text);
  }

  /** Returns the text that a `.` macro writes for a value. */
  protected shownText(value: unknown): string {
    if (typeof value === "number") {
      if (Number.isNaN(value)) this.warnOfLost(value);
      return numeral(value);
    }
    const text = typeof value === "string"
      ? this.escapes ? escapeHtml(value) : value
      : this.textOf(value, this.escapes ? escapedTextOf : textOf);
    // Bytes are written as they are, so they cannot clash with the encoding of the file.
    if (typeof value === "string" || this.escapes || !(value instanceof Uint8Array)) {
      this.job.noteValue(text, this);
    }
    return text;
  }

  /** Warns at `macro`, once for each file and `kind`. It stays a warning under the strict rules. */
  warn(kind: string, message: string, hint: string, macro: Macro | undefined = this.macro): void {
    if (this.environment.hasWarned(kind, macro?.setting.source.file)) return;
    this.environment.slip(new Slip(kind, message, { location: macro?.location, hint }));
  }

  warnOfLost(value: undefined | number): void {
    const { environment, macro } = this;
    if (environment.hasWarned(`${value}`, macro?.setting.source.file)) return;
    const advice = value === undefined ? 'add ?? ""' : "for arithmetic on text";
    const hint = macro && environment.language.misspelling?.(macro);
    this.warn(
      `${value}`,
      `This macro writes ${value} as text`,
      hint ?? `look for a misspelt name, or ${advice}`,
    );
  }

  separate(loop: Block): () => void {
    const output = this.outputs.top;
    const { length } = output;
    return () => {
      if (output.length > length) this.#separator = { loop, output, end: output.length };
    };
  }

  beforeJump(jump: Macro): void {
    this.macro = jump;
    const separator = this.#separator;
    if (!separator || separator.output.length > separator.end) return;
    if (!jumpsOf(separator.loop.body).includes(jump)) return;
    this.warn(
      "between",
      `This ":${jump.name}" leaves the separator of ":between" with nothing after it`,
      "choose the items in the loop's header, as in :for x of list.filter(…)",
      jump,
    );
  }

  indent({ rules, name, margin }: Macro): () => void {
    return this.outputs.top.indent({
      margin: (rules.tidyLines || name === "undivert") && margin || "",
      toColumn: rules.alignsToColumn && margin === undefined,
      newline: this.job.lineEnding === "\r" ? "\r" : "\n",
    });
  }

  divert(macro: Macro): () => void {
    const output = this.environment.diversions.open(macro, this);
    this.outputs.push(output);
    return () => this.outputs.remove(output);
  }

  capture(): { stop(): void; text(): Task<unknown> } {
    const output = new Output();
    this.outputs.push(output);
    return { stop: () => this.outputs.remove(output), text: () => this.#close(output) };
  }

  *#close(output: Output): Task<unknown> {
    return this.markup(yield* output.close());
  }

  /** Closes the files that are still pushed. */
  *closePushed(): Task {
    const { outputs } = this;
    for (; outputs.hasPushed; outputs.remove(outputs.top)) yield* this.job.close(outputs.top);
  }
}
