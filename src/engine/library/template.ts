import { Fault } from "../../base/fault.ts";
import { andThen, drive, type Eventual } from "../../base/task.ts";
import { REPLACEABLE } from "../../syntax/grammar.ts";
import { HOOK_COMMANDS } from "../../syntax/hook_commands.ts";
import { Block, macrosIn, type Node } from "../../syntax/tree.ts";
import { explain, unpositioned } from "../diagnostics.ts";
import type { Environment } from "../environment.ts";
import { Reader } from "../input/reader.ts";
import { textSource } from "../input/source.ts";
import { FileTokens } from "../input/tokens.ts";
import type { Job } from "../job.ts";
import { expandSource, runJob } from "../top_level.ts";
import { collectingJob, textOfJob } from "./collect.ts";
import { environmentsFor, type Options } from "./options.ts";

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

/** The members by which code changes how the rest of a file reads. */
const CHANGES_READING =
  /sethook|seteater|multihook|command\W+(?:between|break|call|case|continue|strict|when|while)\b/;

/** The ways to come by a helper that does so. */
const LOADS_CODE =
  /\b(?:command|source|import|require|pushinput)\s*[("'{*]|import \w+ from|:(?:source|include|hook|esc|eater)/;

function refuseHookChange(): never {
  throw new Fault("Cannot change the hooks of a compiled template whose first render did not", {
    hint: "use expand for it, or a :hook command",
  });
}

/**
 * It runs as one function, once a first render has shown that no code changes how it reads. If
 * code does, each render reads it anew.
 */
class CompiledTemplate implements Template {
  readonly #text: string;
  readonly #createEnvironment: () => Environment;
  readonly #replacesBuiltIn: number;
  #tree: Node[] | undefined;
  /** What `puts` ends lines with. It is known once the first render is over. */
  #lineEnding: string | undefined;

  constructor(text: string, createEnvironment: () => Environment) {
    this.#text = text;
    this.#createEnvironment = createEnvironment;
    const environment = createEnvironment();
    this.#replacesBuiltIn = replacesBuiltIn(environment);
    try {
      this.#tree = fixedTree(text, environment);
    } catch (error) {
      if (!CHANGES_READING.test(text) && !LOADS_CODE.test(text)) throw error;
    }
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
    const tree = this.#tree;
    if (!tree || this.#lineEnding === undefined) return this.#read(job);
    job.lineEnding = this.#lineEnding;
    const done = runJob(job, (root) => {
      root.input.onHookChange = refuseHookChange;
      return job.environment.language.run(tree, root);
    });
    return done ? done.then(() => textOfJob(job)) : textOfJob(job);
  }

  #read(job: Job): Eventual<string> {
    const done = expandSource(job, textSource(NAME, this.#text), () => this.#tree = undefined);
    return andThen(done, () => {
      if (replacesBuiltIn(job.environment) !== this.#replacesBuiltIn) this.#tree = undefined;
      this.#lineEnding = job.lineEnding;
      return textOfJob(job);
    });
  }
}

/** How many of the user's own commands stand in for built-in ones, which would read differently. */
function replacesBuiltIn({ ownCommands }: Environment): number {
  return [...REPLACEABLE].filter((name) => ownCommands.has(name)).length;
}

/** The tree of a template, unless how it reads may depend on what its macros do. */
function fixedTree(text: string, environment: Environment): Node[] | undefined {
  const { hooks } = environment;
  const nobody = { beforeRead() {}, sawMalformed() {}, slip() {} };
  const tree: Node[] = [];
  const tokens = new FileTokens(textSource(NAME, text), environment, hooks, nobody);
  drive(new Reader(tokens, false, tree).readAhead(undefined, hooks));
  const macros = macrosIn(tree);
  const inBlocks = macrosIn(tree.filter((node) => node instanceof Block));
  const varies = inBlocks.some(({ name }) => HOOK_COMMANDS.has(name)) ||
    macros.some(({ text, name, nested }) =>
      CHANGES_READING.test(text) || nested && HOOK_COMMANDS.has(name)
    );
  return varies ? undefined : tree;
}
