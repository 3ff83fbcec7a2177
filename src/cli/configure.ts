import { Fault } from "../base/fault.ts";
import { MucglyError } from "../base/mucgly_error.ts";
import { SourceText } from "../base/source_text.ts";
import { wait } from "../base/task.ts";
import { Job } from "../engine/job.ts";
import type { Output } from "../engine/output.ts";
import type { Session } from "../engine/session.ts";
import { parseData } from "../files/data/parse_data.ts";
import type { Definition, Settings } from "./settings.ts";

/** Sets the variables, runs the configuration code, and then lets the hook flags override it. */
export async function configure(
  session: Session,
  settings: Settings,
  output: Output,
): Promise<void> {
  const { workspace } = session;
  for (const definition of settings.definitions) {
    for (const [name, value] of variables(session, definition)) session.language.set(name, value);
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

function variables({ workspace }: Session, { kind, name, value }: Definition): [string, unknown][] {
  if (kind === "text") return [[name!, value]];
  if (kind === "json") return [[name!, parseArgument(value)]];
  const data = workspace.data(workspace.open(value));
  if (name !== undefined) return [[name, data]];
  if (typeof data === "object" && !Array.isArray(data)) return Object.entries(data ?? {});
  throw new Fault(`"${value}" holds no keys to make variables of`, {
    hint: `give it a name: --data NAME=${value}`,
  });
}

/** Without an object or a long number in it, JSON needs no library to be read exactly. */
function parseArgument(json: string): unknown {
  return /\{|\d{16}/.test(json)
    ? parseData(new SourceText("<-D>", json), ".json")
    : JSON.parse(json);
}
