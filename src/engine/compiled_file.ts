/** Reads a whole template ahead of running it, so that it can run many times as one function. */
import type { Slip } from "../base/fault.ts";
import type { SourceText } from "../base/source_text.ts";
import { drive, type Task } from "../base/task.ts";
import { HOOK_COMMANDS } from "../syntax/hook_commands.ts";
import type { Hooks } from "../syntax/hooks.ts";
import { Block, macrosIn, type Node } from "../syntax/tree.ts";
import type { Environment } from "./environment.ts";
import { Reader } from "./input/reader.ts";
import { RecordedTokens, type Recording } from "./input/recording.ts";
import type { Rereader } from "./rereader.ts";

export class CompiledFile {
  readonly recording: Recording = { entries: [], complete: false };
  readonly tree: Node[] = [];

  constructor(readonly source: SourceText) {}

  /**
   * Scans the text on the assumption that no code changes the hooks or the commands, and throws any
   * syntax error. Returns whether the compiled file would give the same result as streaming.
   */
  read(hooks: Hooks, { ownCommands, slashComments }: Environment): boolean {
    let slipFails = false;
    const slip = ({ fatal }: Slip) => void (slipFails ||= fatal);
    const tokens = new RecordedTokens(this, { ownCommands, slashComments, slip });
    drive(new Reader(tokens, false, this.tree).readAhead(undefined, hooks));
    // Two things make reading ahead differ from streaming. Streaming applies a hook command within
    // a block only if that part runs. It also runs the inner macros of a `:for` or a hook command
    // before it scans what follows.
    const inBlocks = macrosIn(this.tree.filter((node) => node instanceof Block));
    return !slipFails && !inBlocks.some(({ name }) => HOOK_COMMANDS.has(name)) &&
      !macrosIn(this.tree).some(({ name, nested }) =>
        nested && (name === "for" || HOOK_COMMANDS.has(name))
      );
  }

  /** Runs the file in the expansion that `rereader` belongs to. */
  run(rereader: Rereader): Task<unknown> {
    const { expansion } = rereader;
    return expansion.environment.language.runFile!(this.tree, expansion, rereader);
  }
}
