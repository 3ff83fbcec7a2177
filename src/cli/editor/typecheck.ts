/** Implements `--typecheck`. */
import { MucglyError } from "../../base/mucgly_error.ts";
import { analyse, Checker } from "../../editor/checker.ts";
import { type Finding, inOrder } from "../../editor/finding.ts";
import { DiskFileSystem } from "../../files/disk_file_system.ts";
import { readAll } from "../../files/file_system.ts";
import { makePlan } from "../build/plan.ts";
import type { Settings } from "../options/settings.ts";
import { formatReport } from "../report.ts";
import { Status } from "../status.ts";
import { detectTerminal, say, standardInput } from "../terminal.ts";
import { jobOf } from "./job.ts";

/** Reports the findings of all jobs, and gives the exit status. */
export async function typecheck(jobs: readonly Settings[]): Promise<number> {
  const findings = await findingsOf(jobs);
  const { color } = detectTerminal();
  for (const { severity, message, ...details } of findings) {
    say(formatReport(severity, new MucglyError(message, details), color));
  }
  return findings.some(({ severity }) => severity === "error") ? Status.error : Status.done;
}

/** The findings of all jobs, in order and without repeats. */
export async function findingsOf(
  jobs: readonly Settings[],
  checker: Checker = new Checker(),
): Promise<Finding[]> {
  const files = new DiskFileSystem();
  let piped: Uint8Array | undefined;
  const stdin = () => piped ??= readAll(standardInput());
  let outputs: string[] = [];
  const findings: Finding[] = [];
  for (const settings of jobs) {
    const plan = await makePlan(settings, files);
    const analysis = analyse(await jobOf(settings, plan, { files, folder: ".", stdin, outputs }));
    outputs = [...analysis.reading.outputs];
    findings.push(...checker.findings(analysis));
  }
  const shown = new Set<string>();
  return inOrder(findings).filter(({ severity, slip, location, message }) => {
    const { file, line, column } = location ?? {};
    // As in a run, a slip that is a warning is shown once for each file and kind.
    const key = slip && severity === "warning"
      ? `${file} ${slip}`
      : `${file}:${line}:${column} ${message}`;
    return !shown.has(key) && shown.add(key);
  });
}
