import { Fault } from "../base/fault.ts";
import type { MucglyError } from "../base/mucgly_error.ts";
import { drive } from "../base/task.ts";
import { createSession } from "../engine/create_session.ts";
import { unpositioned } from "../engine/diagnostics.ts";
import { Job } from "../engine/job.ts";
import { Output } from "../engine/output/output.ts";
import { processFile } from "../engine/process_file.ts";
import type { Session } from "../engine/session.ts";
import { PLAIN_UTF8, Sink } from "../engine/output/sink.ts";
import { byteSource } from "../engine/source.ts";
import { encodingNamed } from "../files/decoder.ts";
import type { FileReader, FileSystem, FileWriter } from "../files/file_system.ts";
import { ClosedPipe, quietly } from "../files/os.ts";
import { configure } from "./configure.ts";
import { type Plan, STANDARD, type Step } from "./build/plan.ts";
import type { Renderer } from "./render.ts";
import { formatReport, type Severity } from "./report.ts";
import type { Settings } from "./options/settings.ts";
import { Status } from "./status.ts";
import { catchingStrays, settle } from "./strays.ts";
import { divertConsole, Progress, say, type Terminal } from "./terminal.ts";

/** The world as a run sees it: the real one, or what the sandbox lets through. */
export interface World {
  readonly files: FileSystem;
  readonly stdin: FileReader;
  readonly stdout: FileWriter;
  readonly terminal: Terminal;
  onLongRun?(): void;
  /** Called once the language is loaded, before any of the user's code runs. */
  onReady?(): Promise<void>;
}

/** How a run ended. After a closed pipe, outputs may be missing, though nothing went wrong. */
export type Outcome = "done" | "failed" | "cut short";

const DISCARD: FileWriter = { write() {}, commit() {}, discard() {} };

/** Expands all the inputs of a plan in one fresh environment, and reports any failure. */
export async function run(settings: Settings, plan: Plan, world: World): Promise<Outcome> {
  if (settings.check) world = { ...world, stdout: DISCARD };
  const progress = world.terminal.progress ? new Progress(plan.steps.length) : undefined;
  const report = (severity: Severity, problem: MucglyError) => {
    progress?.wipe();
    say(formatReport(severity, problem, world.terminal.color));
  };
  const warn = (warning: MucglyError) => report("warning", warning);
  let session: Session | undefined;
  try {
    const renderer = settings.render &&
      new (await import("./render.ts")).Renderer(settings, world.files, world.stdout);
    session = await createSession({
      ...settings,
      files: renderer?.files ?? world.files,
      encoding: settings.encoding === undefined ? undefined : encodingNamed(settings.encoding),
      confined: settings.sandbox !== undefined,
      warn,
      onLongRun: world.onLongRun,
      settle,
    });
    divertConsole();
    await world.onReady?.();
    const runner = new Runner(session, settings, plan, world, renderer);
    await runner.run(progress, (problem) => report("error", problem));
    session.diversions.leftovers().forEach(warn);
    return "done";
  } catch (error) {
    const problem = unpositioned(error);
    if (problem.cause instanceof ClosedPipe) return "cut short";
    report("error", problem);
    return "failed";
  } finally {
    progress?.wipe();
    session?.workspace.discardAll();
  }
}

class Runner {
  readonly #shared: Output;

  constructor(
    readonly session: Session,
    readonly settings: Settings,
    readonly plan: Plan,
    readonly world: World,
    readonly renderer: Renderer | undefined,
  ) {
    this.#shared = new Output(
      plan.shared === STANDARD
        ? new Sink("<STDOUT>", renderer?.stdout ?? world.stdout, PLAIN_UTF8)
        : session.workspace.sink(plan.shared),
    );
  }

  async run(progress: Progress | undefined, report: (problem: MucglyError) => void): Promise<void> {
    const { session, plan } = this;
    // What came before an error, or before a macro's `Deno.exit`, is still worth seeing.
    const salvage = () => quietly(() => plan.shared === STANDARD && this.#shared.flush());
    const exited = () => {
      salvage();
      if (Deno.exitCode !== Status.done || !session.workspace.writing) return;
      const hint = "to end an input and keep its output, use :exit";
      report(
        session.explainStray(
          new Fault("The process ended before its outputs were written", { hint }),
        ),
      );
      Deno.exit(Status.error);
    };
    addEventListener("unload", exited);
    try {
      await catchingStrays(session, () => this.#expandAll(progress));
    } catch (error) {
      salvage();
      throw error;
    } finally {
      removeEventListener("unload", exited);
    }
  }

  async #expandAll(progress: Progress | undefined): Promise<void> {
    const { session, settings, plan, renderer } = this;
    await configure(session, settings, this.#shared, this.world.stdin);
    for (const [index, step] of plan.steps.entries()) {
      progress?.update(index, step.input);
      renderer?.startTemplate(step.input === STANDARD ? "<STDIN>" : step.input);
      await this.#expand(step);
    }
    await drive(this.#shared.close());
    renderer?.finish(session);
  }

  async #expand({ input, output, base }: Step): Promise<void> {
    const { session, settings, world } = this;
    const { workspace } = session;
    if (settings.inPlace) {
      const { refreshFile } = await import("../engine/in_place.ts");
      return await refreshFile(session, input, settings.inPlace);
    }
    const reader = input === STANDARD ? world.stdin : workspace.open(input).reader;
    const source = input === STANDARD
      ? byteSource("<STDIN>", reader, workspace.encoding)
      : workspace.source({ path: input, reader });
    const typing = settings.interact || input === STANDARD && world.terminal.typing;
    const pace = typing ? "typing" : "file";
    // Standard input may keep the run waiting.
    if (input === STANDARD) world.onLongRun?.();
    if (output === undefined) {
      return await new Job(session, source.name, this.#shared, { pace }).expand(source);
    }
    const mode = base === undefined ? undefined : reader.mode;
    await drive(processFile(session, source, output, { pace, mode }));
  }
}
