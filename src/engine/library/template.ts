/** The library's `compile`, which reads a template once to render it many times. */
import { Fault } from "../../base/fault.ts";
import { forced } from "../../base/forced_path.ts";
import { SourceText } from "../../base/source_text.ts";
import { andThen, type Eventual } from "../../base/task.ts";
import { HOOK_COMMANDS } from "../../syntax/hook_commands.ts";
import { Macro } from "../../syntax/tokens.ts";
import { macrosIn } from "../../syntax/tree.ts";
import { expectOwnCommands } from "../commands/expected_commands.ts";
import { CompiledFile } from "../compiled_file.ts";
import { explain, unpositioned } from "../diagnostics.ts";
import type { Environment } from "../environment.ts";
import { textSource } from "../input/source.ts";
import type { Job } from "../job.ts";
import { Rereader } from "../rereader.ts";
import { expandSource, runJob } from "../top_level.ts";
import { collectingJob, textOfJob } from "./collect.ts";
import { environmentsFor, type Options } from "./options.ts";

/** A template that is rendered again and again, each time in a fresh environment. */
export interface Template {
  /** Renders the template. `variables` take precedence over those of the options. */
  render(variables?: Record<string, unknown>): Promise<string>;
  /** Does what {@link render} does, synchronously. It is an error if the template has to wait. */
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

/**
 * A template whose first render is streamed, which reports its slips. Later renders run it as one
 * function.
 */
class CompiledTemplate implements Template {
  readonly #text: string;
  readonly #createEnvironment: () => Environment;
  readonly #compiled: CompiledFile | undefined;
  /** The line ending that `puts` writes. It is known once the first render is over. */
  #lineEnding: string | undefined;

  constructor(text: string, createEnvironment: () => Environment) {
    this.#text = text;
    this.#createEnvironment = createEnvironment;
    this.#compiled = readAhead(text, createEnvironment());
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
    const compiled = this.#compiled;
    if (!compiled || this.#lineEnding === undefined) return this.#stream(job);
    job.lineEnding = this.#lineEnding;
    const done = runJob(job, (root) => compiled.run(new Rereader(root, root.input, compiled)));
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
 * Reads a template before it runs, and returns nothing if each render has to be streamed. A syntax
 * error is thrown here only if no macro before it could change how the text reads.
 */
function readAhead(text: string, environment: Environment): CompiledFile | undefined {
  const { hooks, language, ownCommands } = environment;
  if (!language.runFile) return;
  const file = new CompiledFile(new SourceText(NAME, text));
  try {
    if (!file.read(hooks, environment)) return;
  } catch (error) {
    const mayMend = ({ token }: { token: unknown }) =>
      token instanceof Macro && mayChangeReading(token, environment);
    if (file.recording.entries.some(mayMend)) return;
    throw error;
  }
  const { replaced } = ownCommands;
  for (const macro of macrosIn(file.tree)) {
    if (macro.name === "define") expectOwnCommands(environment, macro);
  }
  if (ownCommands.replaced === replaced && forced.blocks !== "streamed") return file;
}

/** Whether a macro might change how the text after it reads. In doubt, the answer is yes. */
function mayChangeReading(macro: Macro, { language }: Environment): boolean {
  const { name, nested, inert, text } = macro;
  if (inert) return false;
  return nested || name === "include" || name === "source" || HOOK_COMMANDS.has(name) ||
    language.mayReachMembers?.(text) !== false;
}
