/** Loading data, beside a bare script on the fastest library; and how soon hostile data is refused. */
import { fileURLToPath } from "node:url";
import { workbook } from "../../tests/data/workbook.ts";
import { DENO } from "./tools.ts";
import type { Entry, Workload } from "./workload.ts";

const BARE = [
  ...DENO,
  fileURLToPath(new URL("bare_data.ts", import.meta.url)),
];

interface Spelling {
  readonly head?: string;
  item(n: number): string;
  readonly tail?: string;
}

function register(n: number) {
  const access = ["read-only", "read-write"][n % 2]!;
  const about = `Sets the rate of channel ${n % 97}, in steps`;
  return { name: `REG_${n}`, offset: n * 4, access, changed: `2024-03-${10 + n % 19}`, about };
}

function fields(n: number, spell: (key: string, value: string | number) => string): string[] {
  return Object.entries(register(n)).map(([key, value]) => spell(key, value));
}

const SPELLINGS: Record<string, Spelling> = {
  json: { head: "[", item: (n) => `${n ? "," : ""}${JSON.stringify(register(n))}\n`, tail: "]" },
  jsonl: { item: (n) => `${JSON.stringify(register(n))}\n` },
  yaml: { item: (n) => `- ${fields(n, (key, value) => `${key}: ${value}\n`).join("  ")}` },
  toml: {
    item: (n) =>
      "[[items]]\n" +
      fields(n, (key, value) => `${key} = ${key === "changed" ? value : JSON.stringify(value)}\n`)
        .join(""),
  },
  csv: {
    head: `${Object.keys(register(0))}\n`,
    item: (n) => `${fields(n, (key, value) => key === "about" ? `"${value}"` : `${value}`)}\n`,
  },
  xml: {
    head: "<device>\n",
    item: (n) =>
      `<items>\n${fields(n, (k, value) => `  <${k}>${value}</${k}>\n`).join("")}</items>\n`,
    tail: "</device>\n",
  },
};

function counting(path: string): Entry {
  Deno.writeTextFileSync("count", "-<.Object.keys((d.device ?? d).items ?? d).length>-\n");
  return { tool: "mucgly", args: ["--data", `d=${path}`, "count"] };
}

function loading(format: string, megabytes: number, spelling = SPELLINGS[format]!): Workload {
  return () => {
    const path = `data.${format}`;
    let text = spelling.head ?? "";
    for (let n = 0; text.length < megabytes * 1e6; n++) text += spelling.item(n);
    Deno.writeTextFileSync(path, text + (spelling.tail ?? ""));
    return [counting(path), { tool: "bare script", command: BARE, args: [path] }];
  };
}

/** A sheet that holds as much as a CSV file of that size. */
function sheet(megabytes: number): Workload {
  return () => {
    const row = (cells: unknown[]) =>
      `<row>${cells.map((cell) => `<c t="str"><v>${cell}</v></c>`).join("")}</row>`;
    const rows = Array.from({ length: megabytes * 12_500 }, (_, n) => Object.values(register(n)));
    const sheets = { Registers: [Object.keys(register(0)), ...rows].map(row).join("") };
    Deno.writeFileSync("data.xlsx", workbook({ sheets }));
    return [counting("data.xlsx")];
  };
}

function refusing(path: string, content: () => string | Uint8Array): Workload {
  return () => {
    const data = content();
    Deno.writeFileSync(path, typeof data === "string" ? new TextEncoder().encode(data) : data);
    Deno.writeTextFileSync(
      "refuse",
      `-<let refused = false; try { Mucgly.load("${path}") } catch { refused = true }>-` +
        '-<if (!refused) throw new Error("it loaded")>-',
    );
    return [{ tool: "mucgly", args: ["refuse"] }];
  };
}

/** Anchors that each use the one before twice. */
function doubling(use: (alias: string) => string): string {
  const lines = Array.from({ length: 60 }, (_, n) => `a${n + 1}: &a${n + 1} ${use(`*a${n}`)}\n`);
  return `a0: &a0 {x: 1}\n${lines.join("")}`;
}

const sized = Object.keys(SPELLINGS).flatMap((format) =>
  [1, 10].map((megabytes) => [`${format}-${megabytes}mb`, loading(format, megabytes)])
);

export const DATA_WORKLOADS: Record<string, Workload> = {
  ...Object.fromEntries(sized),
  "yaml-one-map": loading("yaml", 1, { item: (n) => `message_${n}: The text of it ${n}\n` }),
  "xlsx-1mb": sheet(1),
  "xlsx-10mb": sheet(10),
  "yaml-nested-merges": () => {
    Deno.writeTextFileSync("data.yaml", doubling((alias) => `{<<: [${alias}, ${alias}]}`));
    return [counting("data.yaml")];
  },
  "refuse-nesting": refusing("data.json", () => "[".repeat(5e6) + "]".repeat(5e6)),
  "refuse-aliases": refusing("data.yaml", () => doubling((alias) => `[${alias}, ${alias}]`)),
  "refuse-workbook": refusing("data.xlsx", () => workbook({ sheets: { A: " ".repeat(2e8) } })),
};
