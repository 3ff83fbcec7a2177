/**
 * Expands the inputs of one job in one environment. Under `--sandbox`, this module runs in the
 * confined process.
 */
import { Fault } from "../base/fault.ts";
import { MucglyError } from "../base/mucgly_error.ts";
import { drive } from "../base/task.ts";
import { createEnvironment } from "../engine/create_environment.ts";
import { unpositioned } from "../engine/diagnostics.ts";
import { Job } from "../engine/job.ts";
import { Output } from "../engine/output/output.ts";
import { expandSource, processFile } from "../engine/top_level.ts";
import type { Environment } from "../engine/environment.ts";
import { PLAIN_UTF8, Sink } from "../engine/output/sink.ts";
import { byteSource } from "../engine/input/source.ts";
import { encodingNamed } from "../files/decoder.ts";
import type { FileReader, FileSystem, FileWriter } from "../files/file_system.ts";
import { ClosedPipe, quietly } from "../files/os.ts";
import { configure } from "./configure.ts";
import { inputFiles, type Plan, type PlanStep, STANDARD } from "./build/plan.ts";
import { Progress, showingProgress } from "./progress.ts";
import type { Renderer } from "./render.ts";
import { formatReport, type Severity } from "./report.ts";
import type { Settings } from "./options/settings.ts";
import { Status } from "./status.ts";
import { catchingUncaught, FINAL_WAIT, pendingWorkEnds, turnEventLoop } from "./uncaught.ts";
import { divertConsole, say, type Terminal } from "./terminal.ts";

/** A run's files and streams: the real ones, or what the sandbox lets through. */
export interface Connections {
  readonly files: FileSystem;
  readonly stdin: FileReader;
  readonly stdout: FileWriter;
  readonly terminal: Terminal;
  /** Called when the run may take long, so that the handler of signals is worth starting. */
  onLongRun?(): void;
  /** Called once the language is loaded, before any of the user's code runs. */
  onReady?(): Promise<void>;
}

/**
 * How a run ended. "cut short" means that the run stopped early without an error, as at a closed
 * pipe, so outputs may be missing.
 */
export type Outcome = "done" | "failed" | "cut short";

const STILL_RUNNING = `Something that code has started was still running ${
  FINAL_WAIT / 1000
} s after the last input, and was stopped`;

const DISCARD: FileWriter = { write() {}, commit() {}, discard() {} };

/** Expands all the inputs of a plan in one fresh environment, and reports any failure. */
export async function run(
  settings: Settings,
  plan: Plan,
  connections: Connections,
): Promise<Outcome> {
  if (settings.check) connections = { ...connections, stdout: DISCARD };
  const progress = connections.terminal.progress ? new Progress(plan.steps.length) : undefined;
  if (progress) connections = { ...connections, ...showingProgress(connections, progress) };
  const report = (severity: Severity, problem: MucglyError) => {
    progress?.wipe();
    say(formatReport(severity, problem, connections.terminal.color));
  };
  let fatal: MucglyError | undefined;
  const warn = (warning: MucglyError) => {
    if (settings.warnings === "fatal") throw fatal ??= warning;
    if (settings.warnings === "shown") report("warning", warning);
  };
  let environment: Environment | undefined;
  try {
    const renderer = settings.render &&
      new (await import("./render.ts")).Renderer(settings, connections.files, connections.stdout);
    environment = await createEnvironment({
      ...settings,
      files: renderer?.files ?? connections.files,
      encoding: encodingNamed(settings.encoding),
      confined: settings.sandbox !== undefined,
      noPrograms: settings.sandbox && "the sandbox runs no program",
      verbatimFiles: connections.files,
      alone: true,
      warn,
      onLongRun: connections.onLongRun,
      settle: turnEventLoop,
      // Under `--fatal-warnings` a warning is thrown, but a macro may have caught it.
      beforeCommit() {
        if (fatal) throw fatal;
      },
    });
    environment.files.outDir = settings.outDir;
    environment.files.inputs = inputFiles(settings, plan);
    divertConsole();
    await connections.onReady?.();
    const runner = new JobRunner(environment, settings, plan, connections, renderer);
    await runner.run(progress, (problem) => report("error", problem));
    return "done";
  } catch (error) {
    const problem = unpositioned(error);
    if (problem.cause instanceof ClosedPipe) return "cut short";
    report("error", problem);
    return "failed";
  } finally {
    progress?.wipe();
    environment?.files.discardAll();
  }
}

/** Runs the configuration code and then each step of a plan, in an environment that is ready. */
class JobRunner {
  readonly #shared: Output;

  constructor(
    readonly environment: Environment,
    readonly settings: Settings,
    readonly plan: Plan,
    readonly connections: Connections,
    readonly renderer: Renderer | undefined,
  ) {
    this.#shared = new Output(
      plan.shared === STANDARD
        ? new Sink("<STDOUT>", renderer?.stdout ?? connections.stdout, PLAIN_UTF8)
        : environment.files.sink(plan.shared),
    );
  }

  async run(progress: Progress | undefined, report: (problem: MucglyError) => void): Promise<void> {
    const { environment, plan } = this;
    // Standard output still gets the text that came before an error, or before a macro's
    // `Deno.exit`.
    const flushStandardOutput = () =>
      quietly(() => plan.shared === STANDARD && this.#shared.flush());
    const onExit = () => {
      flushStandardOutput();
      if (Deno.exitCode !== Status.done || !environment.files.writing) return;
      const hint = "to end an input and keep its output, use :exit";
      report(
        environment.explainUncaught(
          new Fault("The process ended before its outputs were written", { hint }),
        ),
      );
      Deno.exit(Status.error);
    };
    addEventListener("unload", onExit);
    try {
      await catchingUncaught(environment, () => this.#expandAll(progress));
    } catch (error) {
      flushStandardOutput();
      throw error;
    } finally {
      removeEventListener("unload", onExit);
    }
  }

  async #expandAll(progress: Progress | undefined): Promise<void> {
    const { environment, settings, plan, renderer } = this;
    await configure(environment, settings, this.#shared, this.connections.stdin);
    for (const [index, step] of plan.steps.entries()) {
      progress?.update(index, step.input);
      renderer?.startTemplate(step.input === STANDARD ? "<STDIN>" : step.input);
      await this.#expand(step);
    }
    environment.diversions.leftovers().forEach(environment.options.warn);
    if (environment.mayHavePromises) {
      this.#shared.seal();
      if (!await pendingWorkEnds()) {
        environment.options.warn(new MucglyError(STILL_RUNNING, { hint: "await it, or end it" }));
      }
    }
    await drive(this.#shared.close());
    renderer?.finish(environment);
  }

  async #expand({ input, output, base }: PlanStep): Promise<void> {
    const { environment, settings, connections } = this;
    const { files } = environment;
    if (settings.inPlace) {
      const { refreshFile } = await import("../engine/in_place.ts");
      return await refreshFile(environment, input, settings.inPlace);
    }
    const reader = input === STANDARD ? connections.stdin : files.open(input).reader;
    const source = input === STANDARD
      ? byteSource("<STDIN>", reader, files.encoding)
      : files.source({ path: input, reader });
    const typing = settings.interact || input === STANDARD && connections.terminal.typing;
    const pace = typing ? "typing" : "file";
    // Standard input may keep the run waiting.
    if (input === STANDARD) connections.onLongRun?.();
    if (output === undefined) {
      const job = new Job(environment, source.name, this.#shared, { pace });
      if (settings.outputs.length === 0) this.#shared.watchBlank();
      await expandSource(job, source);
      if (job.usesFile) this.#shared.dropBlank();
      return;
    }
    const isImplied = base !== undefined;
    const mode = isImplied ? reader.mode : undefined;
    await drive(processFile(environment, source, output, { pace, mode, isImplied }));
  }
}
