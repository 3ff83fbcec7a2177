/** Turns the settings of a job into what the type checker and the language server need. */
import { SourceText } from "../../base/source_text.ts";
import { type Finding, findingOf } from "../../editor/finding.ts";
import type { CheckedJob, PathOrText } from "../../editor/job.ts";
import { filesWarningTo } from "../../editor/read/reading.ts";
import { encodingNamed } from "../../files/decoder.ts";
import { bytesReader, type FileSystem } from "../../files/file_system.ts";
import { quietly } from "../../files/os.ts";
import { preload } from "../../base/large_files.ts";
import { type Plan, STANDARD } from "../build/plan.ts";
import type { Settings } from "../options/settings.ts";
import { permitted } from "../sandbox/policy.ts";
import { variablesOf } from "../variables.ts";

/** The places that a job reads from. */
export interface Sources {
  readonly files: FileSystem;
  /** The working folder. */
  readonly folder: string;
  /**
   * Returns all of standard input. It is absent in the language server, which talks on that stream.
   */
  readonly stdin?: () => Uint8Array;
  /** The real paths of the files that earlier jobs write. */
  readonly outputs: readonly string[];
}

/** Describes a job for the checker. The job's data is loaded, but none of its code runs. */
export async function jobOf(
  settings: Settings,
  plan: Plan,
  sources: Sources,
): Promise<CheckedJob> {
  if (settings.language === "ruby") await preload("prism");
  const { folder, stdin } = sources;
  const files = settings.sandbox ? permitted(sources.files, settings, plan) : sources.files;
  const findings: Finding[] = [];
  const encoding = encodingNamed(settings.encoding);
  const reading = filesWarningTo(findings, files, encoding);
  const { definitions, init, configs, code } = settings;
  const dataFiles = definitions.filter(({ kind }) => kind === "file").map(({ name, value }) => ({
    name,
    path: value,
  }));
  const exists = (path: string) => quietly(() => reading.open(path).reader.close() ?? true);
  const isMade = (path: string) => sources.outputs.includes(files.realPath(path));
  const isPiped = definitions.some(({ kind }) => kind === "stdin");

  let variables: Map<string, unknown> | undefined;
  const unmade = dataFiles.find(({ path }) => isMade(path) && !exists(path))?.path;
  if (unmade !== undefined) {
    findings.push({
      severity: "note",
      message: `"${unmade}" has no types yet: only a run makes it`,
      chain: [],
    });
  } else if (stdin || !isPiped) {
    try {
      const piped = bytesReader(isPiped ? stdin!() : new Uint8Array());
      variables = variablesOf(definitions, files, piped, reading);
    } catch (error) {
      findings.push(findingOf(error));
    }
  }

  const named = ({ input }: { input: string }): PathOrText[] =>
    input !== STANDARD
      ? [input]
      : stdin
      ? [reading.text({ path: "<STDIN>", reader: bytesReader(stdin()) })]
      : [];
  return {
    ...settings,
    inputs: plan.steps.flatMap(named),
    configuration: [
      ...init !== undefined && exists(init) ? [init] : [],
      ...configs,
      ...code.map((text) => new SourceText("<-l>", text)),
    ],
    variables,
    dataFiles,
    findings,
    outputs: [...sources.outputs, ...outputsOf(plan, sources.files)],
    files,
    folder,
    encoding,
    inPlace: settings.inPlace !== undefined,
  };
}

function outputsOf({ steps, copies, shared }: Plan, files: FileSystem): string[] {
  return [shared, ...[...steps, ...copies].map(({ output }) => output)]
    .flatMap((path) => path === undefined || path === STANDARD ? [] : [files.realPath(path)]);
}
