/** A text that is read before it runs, so that it can run as one function, again and again. */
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
   * Reads the text as it reads if no code changes that, and throws a fault in its syntax. Returns
   * whether running it as one function gives what streaming it would.
   */
  read(hooks: Hooks, { ownCommands, slashComments }: Environment): boolean {
    let slipFails = false;
    const slip = ({ fatal }: Slip) => void (slipFails ||= fatal);
    const tokens = new RecordedTokens(this, { ownCommands, slashComments, slip });
    drive(new Reader(tokens, false, this.tree).readAhead(undefined, hooks));
    // Streaming follows a hook command only when it runs, and scans a loop only after its header has.
    const inBlocks = macrosIn(this.tree.filter((node) => node instanceof Block));
    return !slipFails && !inBlocks.some(({ name }) => HOOK_COMMANDS.has(name)) &&
      !macrosIn(this.tree).some(({ name, nested }) =>
        nested && (name === "for" || HOOK_COMMANDS.has(name))
      );
  }

  /** `rereader` names the expansion that the file runs in. */
  run(rereader: Rereader): Task<unknown> {
    const { expansion } = rereader;
    return expansion.environment.language.runFile!(this.tree, expansion, rereader);
  }
}
