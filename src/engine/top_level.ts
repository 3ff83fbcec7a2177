/** Runs a job: one top-level input, and then the later passes. */
import { type Eventual, type Task, wait } from "../base/task.ts";
import { Exit } from "../languages/language.ts";
import { runCommand } from "./commands/commands.ts";
import { positioned } from "./diagnostics.ts";
import type { Environment } from "./environment.ts";
import { Expansion } from "./expansion.ts";
import { CloseInput, Input } from "./input/input.ts";
import { Reader } from "./input/reader.ts";
import type { Source } from "./input/source.ts";
import { TopLevelTokens } from "./input/top_level_tokens.ts";
import { Job, type JobOptions } from "./job.ts";
import type { Opening } from "./output/openings.ts";
import { Output } from "./output/output.ts";
import { runDeferredMacros } from "./passes.ts";
import { expandInput, expandTokens } from "./token_loop.ts";

/**
 * Runs `work` as the whole job. The files that `work` opens are closed, but the job's own output
 * stays open.
 */
export function runJob(job: Job, work: (root: Expansion) => Task<unknown>): Eventual<void> {
  const { hooks, language } = job.environment;
  const input = new Input(job.name, hooks, job.caller);
  const root = new Expansion(job, runCommand, input, language.globals, job.output);
  return root.drive(runPass(root, work(root), true));
}

/** Expands `source` as the whole job. */
export function expandSource(job: Job, source: Source): Eventual<void> {
  return runJob(job, function* (root) {
    const tokens = job.tokens = new TopLevelTokens(source, job.environment, root.input.hooks, job);
    try {
      while (!source.format) yield* tokens.fill();
      job.adopt(source.format);
      yield* expandInput(root, root.input, expandTokens(root, new Reader(tokens)));
    } finally {
      source.close();
    }
  });
}

/** Expands a source into the file `target`. After a failure, that file is as it was. */
export function* processFile(
  environment: Environment,
  source: Source,
  target: string,
  { mode, isImplied, ...options }: JobOptions & Opening = {},
): Task {
  let output: Output | undefined;
  try {
    output = new Output(environment.files.sink(target, { mode, isImplied, by: source.name }));
    if (isImplied) output.watchBlank();
    const job = new Job(environment, source.name, output, options);
    yield* wait(expandSource(job, source));
    if (!job.usesFile || !output.isBlank) yield* output.close();
  } finally {
    source.close();
    output?.discard();
  }
}

/**
 * Runs `work` until it ends or exits, and then closes the files that it has opened. The first pass
 * also runs the later ones.
 */
function* runPass(expansion: Expansion, work: Task<unknown>, isFirst: boolean): Task {
  const { job, outputs, environment } = expansion;
  try {
    try {
      yield* work;
    } catch (error) {
      if (!(error instanceof Exit || error instanceof CloseInput)) throw error;
    }
    // Promises that nothing awaits get the chance to fail before outputs are committed. A job that
    // a macro started need not wait for them, because the job of that macro will.
    if (!job.caller && environment.mayHavePromises) yield* wait(environment.options.settle?.());
    environment.options.beforeCommit?.();
    if (outputs.hasPushed) yield* expansion.closePushed();
    if (job.output.defers && isFirst) yield* laterPasses(expansion);
  } catch (error) {
    outputs.discardPushed();
    for (const output of job.awaitingPass) output.discard();
    throw positioned(error, expansion);
  } finally {
    expansion.input.cancelActions();
  }
  if (isFirst) job.warnOfMixedEncodings();
}

function* laterPasses({ job, input, scope }: Expansion): Task {
  const needsPass = ({ hasDeferred }: Output) => hasDeferred;
  while (job.output.hasDeferred || job.awaitingPass.length > 0) {
    for (const output of [job.output, ...job.awaitingPass].filter(needsPass)) {
      const expansion = new Expansion(job, runCommand, input, scope, output);
      yield* wait(expansion.drive(runPass(expansion, runDeferredMacros(expansion), false)));
    }
    for (const output of job.awaitingPass.filter((output) => !needsPass(output))) {
      yield* output.close();
    }
    job.awaitingPass = job.awaitingPass.filter(needsPass);
  }
}
