/** Jobs as users bring them: loops over a data file, helpers, defined blocks and includes. */
import { fileURLToPath } from "node:url";
import { seededRandom } from "../seeded_random.ts";
import { DENO, released } from "./tools.ts";
import type { Entry, Workload } from "./workload.ts";

export const job = (name: string): string =>
  fileURLToPath(new URL(`jobs/${name}`, import.meta.url));

/** Blocks of 20 registers, each with 6 fields. */
export function registerData(blocks: number): string {
  const random = seededRandom(3);
  const list = <T>(length: number, make: (n: number) => T) =>
    Array.from({ length }, (_, n) => make(n));
  const field = (n: number) => ({
    name: `field${n}`,
    bit: n * 5,
    width: 1 + Math.floor(random() * 5),
    ro: random() < 0.3,
  });
  const register = (n: number) => ({ name: `reg${n}`, offset: n * 4, fields: list(6, field) });
  return JSON.stringify({
    blocks: list(blocks, (n) => ({ name: `block${n}`, regs: list(20, register) })),
  });
}

function overData(name: string, data: string): Entry[] {
  Deno.writeTextFileSync("data.json", data);
  return [
    { tool: "mucgly", args: [job(`${name}.rx`), "--data", "data.json"] },
    { tool: "eta", args: [job(`${name}.eta`), "data.json"] },
    { tool: "erb", args: [job(`${name}.erb`)] },
  ];
}

function registers(blocks: number): Workload {
  return () => [
    ...overData("registers", registerData(blocks)),
    { tool: "php buffered", args: [job("registers.php")] },
    { tool: "by hand in Deno", command: DENO, args: [job("registers.ts")] },
  ];
}

const STATUSES = [{ name: "ok", code: 200 }, { name: "gone", code: 410 }];

/** Expands the file `input`, today and with release 1.0. */
export function sinceRelease(files: Record<string, string>, flags: string[] = []): Workload {
  return () => {
    for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(name, text);
    const args = [...flags, "input"];
    return [{ tool: "mucgly", args }, released(args)];
  };
}

function renders(...args: string[]): Workload {
  return () =>
    ["mucgly", "eta"].map((tool) => ({
      tool,
      command: DENO,
      args: [job("render.ts"), tool, ...args],
    }));
}

const upTo = (count: number) => `Array(${count}).keys()`;

export const JOB_WORKLOADS: Record<string, Workload> = {
  "large-job": registers(2500),
  "small-job": registers(2),
  "readme": () => overData("status", JSON.stringify({ statuses: STATUSES })),
  "render": renders(),
  "render-escaped": renders("escaped"),
  "calls": sinceRelease({
    input: `-<:define field(name, n)>-int -<.name>-_-<.n>- = -<.n * 2>-;-<:end>-\n` +
      `-<:for i of ${upTo(300_000)}>-\n-<.field("f", i)>-\n-<:end>-\n`,
  }),
  "includes": sinceRelease({
    input: `-<:for i of ${upTo(50_000)}>-\n-<+:include row>-\n-<:end>-\n`,
    row: "row -<.i>- is -<:if i % 2>-odd-<:else>-even-<:end>-;\n",
  }),
};
