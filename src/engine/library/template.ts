import { Fault, type Slip } from "../../base/fault.ts";
import { forced } from "../../base/forced_path.ts";
import { SourceText } from "../../base/source_text.ts";
import { andThen, drive, type Eventual } from "../../base/task.ts";
import { HOOK_COMMANDS } from "../../syntax/hook_commands.ts";
import { Macro } from "../../syntax/tokens.ts";
import { Block, macrosIn, type Node } from "../../syntax/tree.ts";
import { expectOwnCommands } from "../commands/blocks.ts";
import { explain, unpositioned } from "../diagnostics.ts";
import type { Environment } from "../environment.ts";
import { Reader } from "../input/reader.ts";
import { type RecordedText, RecordedTokens } from "../input/recording.ts";
import { textSource } from "../input/source.ts";
import type { Job } from "../job.ts";
import { expandSource, runJob } from "../top_level.ts";
import { collectingJob, textOfJob } from "./collect.ts";
import { environmentsFor, type Options } from "./options.ts";
import { Rereader } from "./rereader.ts";

/** A template that is rendered again and again, each time in a fresh environment. */
export interface Template {
  /** Its text, with `variables` set over those of the options. */
  render(variables?: Record<string, unknown>): Promise<string>;
  /** {@link render}, for a template that does not wait. One that does is an error. */
  renderSync(variables?: Record<string, unknown>): string;
}

/**
 * Reads a template once, to render it many times. A render gives what {@link expand} would.
 *
 * @example
 * ```ts
 * import { compile } from "@mucgly/cli";
 * import assert from "node:assert/strict";
 *
 * const page = await compile("<h1>-<.title>-</h1>", { strict: true, autoEscape: "html" });
 * assert.equal(page.renderSync({ title: "Q&A" }), "<h1>Q&amp;A</h1>");
 * ```
 */
export async function compile(text: string, options: Options = {}): Promise<Template> {
  try {
    return new CompiledTemplate(text, await environmentsFor(options));
  } catch (error) {
    throw unpositioned(error);
  }
}

const NAME = "<TEXT>";

/** A template as it reads if no code changes that. */
interface Reading extends Required<RecordedText> {
  readonly tree: Node[];
}

/** The first render is streamed, which reports the slips. Later ones run as one function. */
class CompiledTemplate implements Template {
  readonly #text: string;
  readonly #createEnvironment: () => Environment;
  readonly #reading: Reading | undefined;
  /** What `puts` ends lines with. It is known once the first render is over. */
  #lineEnding: string | undefined;

  constructor(text: string, createEnvironment: () => Environment) {
    this.#text = text;
    this.#createEnvironment = createEnvironment;
    this.#reading = readAhead(text, createEnvironment());
  }

  async render(variables?: Record<string, unknown>): Promise<string> {
    try {
      return await this.#run(this.#job(variables));
    } catch (error) {
      throw unpositioned(error);
    }
  }

  renderSync(variables?: Record<string, unknown>): string {
    try {
      const job = this.#job(variables);
      const text = this.#run(job);
      if (typeof text === "string") return text;
      text.catch(() => {});
      job.output.discard();
      const waits = new Fault("This template waits, which renderSync cannot", {
        hint: "use render",
      });
      throw explain(waits, job.environment.latest!);
    } catch (error) {
      throw unpositioned(error);
    }
  }

  #job(variables: Record<string, unknown> = {}): Job {
    const environment = this.#createEnvironment();
    for (const name of Object.keys(variables)) environment.language.set(name, variables[name]);
    return collectingJob(environment, NAME);
  }

  #run(job: Job): Eventual<string> {
    const reading = this.#reading;
    if (!reading || this.#lineEnding === undefined) return this.#stream(job);
    job.lineEnding = this.#lineEnding;
    const done = runJob(
      job,
      (root) => job.environment.language.runFile!(reading.tree, root, new Rereader(root, reading)),
    );
    return done ? done.then(() => textOfJob(job)) : textOfJob(job);
  }

  #stream(job: Job): Eventual<string> {
    return andThen(expandSource(job, textSource(NAME, this.#text)), () => {
      this.#lineEnding = job.lineEnding;
      return textOfJob(job);
    });
  }
}

/**
 * Reads a template before it runs. It gives nothing if each render has to be streamed, and throws
 * a fault in the template's syntax that every render is sure to meet.
 */
function readAhead(text: string, environment: Environment): Reading | undefined {
  const { hooks, language, ownCommands, slashComments } = environment;
  if (!language.runFile) return;
  let slipFails = false;
  const slip = ({ fatal }: Slip) => void (slipFails ||= fatal);
  const reading: Reading = {
    source: new SourceText(NAME, text),
    recording: { entries: [], complete: false },
    tree: [],
  };
  const tokens = new RecordedTokens(reading, { ownCommands, slashComments, slip });
  try {
    drive(new Reader(tokens, false, reading.tree).readAhead(undefined, hooks));
  } catch (error) {
    const mayMend = ({ token }: { token: unknown }) =>
      token instanceof Macro && mayChangeReading(token, environment);
    if (reading.recording.entries.some(mayMend)) return;
    throw error;
  }
  const { replaced } = ownCommands;
  const macros = macrosIn(reading.tree);
  for (const macro of macros) if (macro.name === "define") expectOwnCommands(environment, macro);
  // Streaming follows a hook command only when it runs, and scans a loop only after its header has.
  const inBlocks = macrosIn(reading.tree.filter((node) => node instanceof Block));
  const readsOtherwise = ownCommands.replaced !== replaced ||
    inBlocks.some(({ name }) => HOOK_COMMANDS.has(name)) ||
    macros.some(({ name, nested }) => nested && (name === "for" || HOOK_COMMANDS.has(name)));
  if (!readsOtherwise && !slipFails && forced.blocks !== "streamed") return reading;
}

/** False only for a macro that has no way to change how the text after it reads. */
function mayChangeReading(macro: Macro, { language }: Environment): boolean {
  const { name, nested, inert, text } = macro;
  if (inert) return false;
  return nested || name === "include" || name === "source" || HOOK_COMMANDS.has(name) ||
    language.mayReachMembers?.(text) !== false;
}
