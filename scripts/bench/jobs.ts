/** Jobs as users bring them: loops over a data file, helpers, defined blocks and includes. */
import { fileURLToPath } from "node:url";
import { seededRandom } from "../seeded_random.ts";
import { DENO, otherStarts, released } from "./tools.ts";
import type { Entry, Workload } from "./workload.ts";

export const job = (name: string): string =>
  fileURLToPath(new URL(`jobs/${name}`, import.meta.url));

const list = <T>(length: number, make: (n: number) => T) =>
  Array.from({ length }, (_, n) => make(n));

/** Blocks of 20 registers, each with 6 fields. */
export function registerData(blocks: number): string {
  const random = seededRandom(3);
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

/** Defined blocks and running totals, over 2,000 accounts of 100 entries. */
function ledger(): Entry[] {
  const random = seededRandom(4);
  const cents = () => Math.floor(random() * 200_000) - 100_000;
  const entry = (n: number) => ({
    date: `2026-03-${10 + n % 19}`,
    note: `Invoice ${n}`,
    cents: cents(),
  });
  const account = (n: number) => ({
    name: `Account ${n}`,
    opening: cents(),
    entries: list(100, entry),
  });
  return overData("ledger", JSON.stringify({ accounts: list(2000, account) }))
    .filter(({ tool }) => tool !== "erb");
}

/** Indented includes, for 2,000 services of three containers in eight stages. */
function services(): Entry[] {
  const container = (n: number) =>
    `      - name: part${n}\n        image: shop/part${n}\n${n ? "" : "        port: 8080\n"}` +
    `        script: |\n          migrate --step ${n}\n          serve\n`;
  const service = (n: number) =>
    `  - name: service${n}\n    replicas: ${1 + n % 3}\n    labels: { team: team${
      n % 7
    }, tier: web }\n` +
    `    containers:\n${list(3, container).join("")}`;
  const stage = (n: number) => `  - { name: stage${n}, scale: ${n + 1}, tag: v${n} }\n`;
  const lines = ["stages:\n", ...list(8, stage), "services:\n", ...list(2000, service)];
  Deno.writeTextFileSync("data.yaml", lines.join(""));
  return [
    { tool: "mucgly", args: [job("services.rx"), "--data", "data.yaml"] },
    { tool: "eta", command: DENO, args: [job("services.ts")] },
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
  "readme": async () => {
    const entries = overData("status", JSON.stringify({ statuses: STATUSES }));
    return [...entries, ...await otherStarts(entries[0]!.args)];
  },
  "ledger": ledger,
  "services": services,
  "render": renders(),
  "render-short": renders("short"),
  "render-escaped": renders("escaped"),
  "calls": sinceRelease({
    input: `-<:define field(name, n)>-int -<.name>-_-<.n>- = -<.n * 2>-;-<:end>-\n` +
      `-<:for i of ${upTo(300_000)}>-\n-<.field("f", i)>-\n-<:end>-\n`,
  }),
  "defines": sinceRelease({
    input: list(10_000, (n) => `-<:define f${n}(a)>-v${n} = -<.a + ${n}>-;-<:end>--<.f${n}(1)>-\n`)
      .join(""),
  }),
  "includes": sinceRelease({
    input: `-<:for i of ${upTo(50_000)}>-\n-<+:include row>-\n-<:end>-\n`,
    row: "row -<.i>- is -<:if i % 2>-odd-<:else>-even-<:end>-;\n",
  }),
};
