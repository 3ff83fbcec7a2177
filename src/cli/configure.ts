import { MucglyError } from "../base/mucgly_error.ts";
import { SourceText } from "../base/source_text.ts";
import { wait } from "../base/task.ts";
import { Job } from "../engine/job.ts";
import type { Output } from "../engine/output/output.ts";
import type { Session } from "../engine/session.ts";
import type { FileReader } from "../files/file_system.ts";
import type { Settings } from "./options/settings.ts";
import { variablesOf } from "./variables.ts";

/** Sets the variables, runs the configuration code, and then lets the hook flags override it. */
export async function configure(
  session: Session,
  settings: Settings,
  output: Output,
  stdin: FileReader,
): Promise<void> {
  const { workspace } = session;
  for (
    const [name, value] of variablesOf(settings.definitions, workspace.files, stdin, workspace)
  ) {
    session.language.set(name, value);
  }
  const { init } = settings;
  if (init !== undefined) {
    const reader = workspace.files.open(init);
    if (reader) await runCode(session, workspace.text({ path: init, reader }), output);
    else session.options.warn(new MucglyError(`MUCGLY names "${init}", but there is no such file`));
  }
  for (const path of settings.configs) {
    await runCode(session, workspace.text(workspace.open(path)), output);
  }
  for (const code of settings.code) await runCode(session, new SourceText("<-l>", code), output);
  session.hooks = session.hooks.withSettings(settings.hooks);
}

/** The hooks that the code leaves are the new defaults. */
async function runCode(session: Session, code: SourceText, output: Output): Promise<void> {
  const job = new Job(session, code.file, output);
  await job.run((function* () {
    yield* wait(session.language.source(code));
    yield* job.root.runErrands();
  })());
  session.hooks = job.root.input.hooks;
}
