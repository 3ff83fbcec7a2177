/**
 * Prepares an environment before the first input: its variables, its configuration and its hooks.
 */
import { MucglyError } from "../base/mucgly_error.ts";
import { SourceText } from "../base/source_text.ts";
import { wait } from "../base/task.ts";
import type { Input } from "../engine/input/input.ts";
import { runJob } from "../engine/top_level.ts";
import { Job } from "../engine/job.ts";
import type { Output } from "../engine/output/output.ts";
import type { Environment } from "../engine/environment.ts";
import type { FileReader } from "../files/file_system.ts";
import type { Settings } from "./options/settings.ts";
import { variablesOf } from "./variables.ts";

/** Sets the variables, runs the configuration code, and then lets the hook flags override it. */
export async function configure(
  environment: Environment,
  settings: Settings,
  output: Output,
  stdin: FileReader,
): Promise<void> {
  const { files } = environment;
  const variables = variablesOf(settings.definitions, files.system, stdin, files);
  for (const [name, value] of variables) environment.language.set(name, value);
  const { init } = settings;
  if (init !== undefined) {
    const reader = files.system.open(init);
    if (reader) {
      await runCode(environment, files.text({ path: init, reader }), output);
    } else {
      environment.options.warn(
        new MucglyError(`MUCGLY names "${init}", but there is no such file`),
      );
    }
  }
  for (const path of settings.configs) {
    await runCode(environment, files.text(files.open(path)), output);
  }
  for (const code of settings.code) {
    await runCode(environment, new SourceText("<-l>", code), output);
  }
  environment.hooks = environment.hooks.withSettings(settings.hooks);
}

/** Runs configuration code. The hooks that it leaves set become the defaults of every input. */
async function runCode(environment: Environment, code: SourceText, output: Output): Promise<void> {
  let input: Input;
  await runJob(new Job(environment, code.file, output), function* (root) {
    input = root.input;
    yield* wait(environment.language.source(code));
    yield* root.conclude(undefined) ?? [];
  });
  environment.hooks = input!.hooks;
}
