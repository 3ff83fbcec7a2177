/** Runs a job: one top-level input, and then the later passes. */
import { type Eventual, type Task, wait } from "../base/task.ts";
import type { CreateOptions } from "../files/file_system.ts";
import { Exit } from "../languages/language.ts";
import { runCommand } from "./commands/commands.ts";
import { positioned } from "./diagnostics.ts";
import type { Environment } from "./environment.ts";
import { Expansion } from "./expansion.ts";
import { CloseInput, Input } from "./input/input.ts";
import { Reader } from "./input/reader.ts";
import type { Source } from "./input/source.ts";
import { TopLevelTokens } from "./input/tokens.ts";
import { Job, type JobOptions } from "./job.ts";
import { Output } from "./output/output.ts";
import { runPass } from "./passes.ts";

/** Runs `work` as the whole job. Pushed files are closed, and the job's own output stays open. */
export function runJob(job: Job, work: (root: Expansion) => Task<unknown>): Eventual<void> {
  const { hooks, language } = job.environment;
  const input = new Input(job.name, hooks, job.caller);
  const root = new Expansion(job, runCommand, input, language.globals, job.output);
  return root.drive(whole(root, work(root)));
}

/** Expands `source` as the whole job. `onHookChange` hears when code changes its hooks. */
export function expandSource(job: Job, source: Source, onHookChange?: () => void): Eventual<void> {
  return runJob(job, function* (root) {
    root.input.onHookChange = onHookChange;
    const tokens = job.tokens = new TopLevelTokens(source, job.environment, root.input.hooks, job);
    tokens.typing = job.pace === "typing";
    try {
      while (!source.format) yield* tokens.fill();
      job.adopt(source.format);
      yield* root.read(root.input, root.run(new Reader(tokens)));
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
  { mode, ...options }: JobOptions & CreateOptions = {},
): Task {
  let output: Output | undefined;
  try {
    output = new Output(environment.files.sink(target, { mode }));
    yield* wait(expandSource(new Job(environment, source.name, output, options), source));
    yield* output.close();
  } finally {
    source.close();
    output?.discard();
  }
}

function* whole(root: Expansion, work: Task<unknown>): Task {
  const { job } = root;
  try {
    yield* root.complete(untilExit(job, work));
    while (job.output.defers && (job.output.hasDeferred || job.postponed.length > 0)) {
      yield* nextPass(root);
    }
  } catch (error) {
    for (const output of job.postponed) output.discard();
    throw positioned(error, root);
  }
  job.warnOfMixedEncodings();
}

function* untilExit({ caller, environment }: Job, work: Task<unknown>): Task {
  try {
    yield* work;
  } catch (error) {
    if (!(error instanceof Exit || error instanceof CloseInput)) throw error;
  }
  // Promises that were left behind get the chance to fail before outputs are committed. A job that
  // a macro started leaves this to the macro's own, and so need not wait.
  if (!caller && environment.mayHavePromises) yield* wait(environment.options.settle?.());
  environment.options.beforeCommit?.();
}

function* nextPass({ job, input, scope }: Expansion): Task {
  for (const output of [job.output, ...job.postponed].filter(({ hasDeferred }) => hasDeferred)) {
    const pass = new Expansion(job, runCommand, input, scope, output);
    yield* wait(pass.drive(pass.complete(untilExit(job, runPass(pass)))));
  }
  for (const output of job.postponed.filter(({ hasDeferred }) => !hasDeferred)) {
    yield* output.close();
  }
  job.postponed = job.postponed.filter(({ hasDeferred }) => hasDeferred);
}
