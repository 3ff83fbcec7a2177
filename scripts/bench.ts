/**
 * Measures Mucgly beside its peers: `deno task bench [--runs N] [--only TOOL] [--release 1.1] [WORKLOAD...]`.
 * docs/performance.md has the method.
 */
import { createHash } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { type Release, releaseFolder } from "../tests/support/release.ts";
import { BUILD, isInstalled, type Tool, type ToolName, TOOLS } from "./bench/tools.ts";
import type { Entry } from "./bench/workload.ts";
import { WORKLOADS } from "./bench/workloads.ts";

const GNU_TIME = "/usr/bin/time";

/** Runs of a few milliseconds vary more, and cost little. */
const EXTRA_RUNS: Record<string, number> = { "start-up": 10, "small-job": 10, "readme": 10 };

function commandOf({ tool, command }: Entry): string[] {
  return command ?? TOOLS[tool as ToolName].command;
}

/** Milliseconds from start to exit, with standard output going to a file. */
function run(entry: Entry, wrapper: string[] = []): number {
  const { tool, args } = entry;
  const words = [...wrapper, ...commandOf(entry), ...args];
  if (existsSync("stdout")) Deno.removeSync("stdout");
  const command = new Deno.Command("sh", { args: ["-c", 'exec "$@" > stdout', "sh", ...words] });
  const start = performance.now();
  const { success, stderr } = command.outputSync();
  if (!success) throw new Error(`${tool} failed: ${new TextDecoder().decode(stderr)}`);
  return entry.timesItself ? Number(Deno.readTextFileSync("stdout")) : performance.now() - start;
}

/** An untimed first run: it warms the caches, and gives the output's hash and the peak memory. */
async function inspect(entry: Entry): Promise<{ hash: string; mebibytes: number }> {
  const weighed = existsSync(GNU_TIME);
  // Deno's first run after a change compiles, and takes more memory than any other.
  if (commandOf(entry).includes(Deno.execPath())) run(entry);
  run(entry, weighed ? [GNU_TIME, "-f", "%M", "-o", "memory"] : []);
  const hash = createHash("sha256");
  for (const path of entry.outputs ?? ["stdout"]) {
    for await (const chunk of createReadStream(path)) hash.update(chunk);
  }
  const mebibytes = weighed ? Number(Deno.readTextFileSync("memory")) / 1024 : NaN;
  return { hash: hash.digest("hex"), mebibytes };
}

async function measure(name: string, entries: Entry[], runs: number): Promise<void> {
  const rows = [];
  for (const entry of entries) rows.push({ entry, times: [] as number[], ...await inspect(entry) });
  for (const { entry, hash } of rows) {
    if (entry.uncompared || hash === rows[0]!.hash) continue;
    throw new Error(
      `${name}: the output of ${entry.tool} differs from that of ${entries[0]!.tool}`,
    );
  }
  for (let round = 0; round < runs; round++) {
    for (const { entry, times } of rows) times.push(run(entry));
  }
  const median = (times: number[]) => times.toSorted((a, b) => a - b)[times.length >> 1]!;
  for (const { entry, times, mebibytes } of rows) {
    const ratio = median(times) / median(rows[0]!.times);
    const cells = [median(times).toFixed(0), ratio.toFixed(2), mebibytes.toFixed(0)];
    console.log(`| ${name} | ${entry.tool} | ${cells.join(" | ")} |`);
  }
}

/** The run of a workload's first entry, made by a release in place of the build. */
function byRelease([entry]: Entry[], release: Release): Entry[] {
  if (!entry || !commandOf(entry).includes(BUILD)) return [];
  const main = `${releaseFolder(release)}/main.ts`;
  const command = commandOf(entry).map((word) => word === BUILD ? main : word);
  const twin = { ...entry, tool: `mucgly ${release}`, command, uncompared: true };
  try {
    run(twin);
    return [twin];
  } catch {
    console.error(`Release ${release} cannot run this workload`);
    return [];
  }
}

function available(entry: Entry): boolean {
  const tool = entry.tool as ToolName;
  if (!(tool in TOOLS) || isInstalled(tool)) return true;
  console.error(
    `${tool} is missing; install it with: apt-get install ${(TOOLS[tool] as Tool).package}`,
  );
  return false;
}

const { values, positionals } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "5" },
    only: { type: "string", multiple: true },
    release: { type: "string" },
  },
});
if (!existsSync(GNU_TIME)) console.error("For peak memory, install GNU time: apt-get install time");
console.log(
  "| Workload | Tool | Median, ms | Time / Mucgly's | Peak, MiB |\n| - | - | -: | -: | -: |",
);
for (const name of positionals.length > 0 ? positionals : Object.keys(WORKLOADS)) {
  const workload = WORKLOADS[name];
  if (!workload) throw new Error(`The workloads are ${Object.keys(WORKLOADS).join(", ")}`);
  const [home, folder] = [Deno.cwd(), Deno.makeTempDirSync({ prefix: "mucgly-bench-" })];
  Deno.chdir(folder);
  try {
    const entries = (await workload()).filter(({ tool }) => values.only?.includes(tool) ?? true)
      .filter(
        available,
      );
    if (values.release) entries.push(...byRelease(entries, values.release as Release));
    await measure(name, entries, Number(values.runs) * (EXTRA_RUNS[name] ?? 1));
  } finally {
    Deno.chdir(home);
    Deno.removeSync(folder, { recursive: true });
  }
}
