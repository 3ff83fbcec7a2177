/** Lists all the workloads of the benchmark, and defines those that have no file of their own. */
import { rdocSample } from "../../tests/rdoc/sample.ts";
import { pick, seededRandom } from "../seeded_random.ts";
import { type Syntax, SYNTAXES } from "./syntaxes.ts";
import { otherStarts, released, type ToolName } from "./tools.ts";
import type { Entry, Workload } from "./workload.ts";
import { DATA_WORKLOADS } from "./data.ts";
import { EDITOR_WORKLOADS } from "./editor.ts";
import { IMPORTS_WORKLOADS } from "./imports.ts";
import { JOB_WORKLOADS } from "./jobs.ts";
import { MANY_FILES_WORKLOADS } from "./many_files.ts";
import { RUBY_WORKLOADS } from "./ruby.ts";
import { RDOC_WORKLOADS } from "./rdoc.ts";

const PEERS: ToolName[] = ["mucgly", "m4", "php buffered", "erb", "eta"];

const C_LINES = [
  "  node->next = list_insert(head->next, count - 1, flags);\n",
  "  if (offset < limit && limit - offset < sizeof(header)) return -1;\n",
  "  for (size_t at = 0; at < table->size; at++) total -= table->cells[at];\n",
  "  /* Keep the re-used buffers in least-recently-used order. */\n",
  "  mask = (1u << width) - 1; value = (word >> lowest) & mask;\n",
  "}\n",
];

/** A workload in which every tool expands its own spelling of one template. */
function template(tools: ToolName[], parts: (syntax: Syntax) => Iterable<string>): () => Entry[] {
  return () => {
    const entries = Object.entries(SYNTAXES).flatMap(([extension, syntax]): Entry[] => {
      const users = syntax.tools.filter((tool) => tools.includes(tool));
      if (users.length > 0) writeParts(`input.${extension}`, parts(syntax));
      return users.map((tool) => ({ tool, args: [`input.${extension}`] }));
    });
    return [...entries, released(["input.js"])];
  };
}

function writeParts(path: string, parts: Iterable<string>): void {
  let text = "";
  for (const part of parts) {
    if ((text += part).length < 1 << 22) continue;
    Deno.writeTextFileSync(path, text, { append: true });
    text = "";
  }
  Deno.writeTextFileSync(path, text, { append: true });
}

function text(megabytes: number) {
  return function* ({ assign, value, variable }: Syntax): Iterable<string> {
    const random = seededRandom(1);
    yield assign("k", 7);
    for (let size = 0, count = 1; size < megabytes * 1e6; count++) {
      const line = pick(random, C_LINES);
      size += line.length;
      yield count % 1000 ? line : `  int step = ${value(`${variable("k")} * 3 + 1`)};\n`;
    }
  };
}

function* repeated({ assign, value, variable }: Syntax): Iterable<string> {
  yield assign("k", 7);
  for (let n = 0; n < 500_000; n++) yield `int step = ${value(`${variable("k")} * 3 + 1`)};\n`;
}

function* distinct({ value }: Syntax): Iterable<string> {
  for (let n = 0; n < 200_000; n++) yield `int step = ${value(`${n} * 3 + ${n % 977}`)};\n`;
}

/** Random expressions over 500 variables. No two are likely to share their names and shape. */
function* unrelated({ assign, value, variable }: Syntax): Iterable<string> {
  const random = seededRandom(2);
  const below = (limit: number) => Math.floor(random() * limit);
  const operand = () => random() < 0.7 ? variable(`v${below(500)}`) : `${below(50)}`;
  const expression = (size: number): string => {
    if (size === 1) return operand();
    const left = 1 + below(size - 1);
    return `(${expression(left)} ${pick(random, ["+", "-", "*", "&", "|", "^"])} ${
      expression(size - left)
    })`;
  };
  for (let n = 0; n < 500; n++) yield assign(`v${n}`, below(50));
  for (let n = 0; n < 50_000; n++) yield `int r${n} = ${value(expression(2 + below(4)))};\n`;
}

function loop(rows: number) {
  return ({ loop, value }: Syntax) => [
    loop(rows, (i) => `row ${value(i)} has ${value(`${i} * 2`)} and ${value(`${i} % 7`)};\n`),
  ];
}

function batch(): Entry[] {
  const outputs: Record<string, string[]> = { js: [], m4: [] };
  for (
    const [folder, include, suffix] of [["js", "-<:include shared.h>-", ".rx"], [
      "m4",
      "include(`shared.h')",
      ".m4",
    ]] as const
  ) {
    const { assign, value, variable } = SYNTAXES[folder]!;
    Deno.mkdirSync(folder);
    Deno.writeTextFileSync(`${folder}/shared.h`, `${assign("k", 7)}${C_LINES.join("")}`);
    for (let n = 0; n < 1000; n++) {
      const body = `${include}int id = ${value(`${variable("k")} + ${n}`)};\n${C_LINES.join("")}`;
      Deno.writeTextFileSync(`${folder}/t${n}.c${suffix}`, body);
      outputs[folder]!.push(`${folder}/t${n}.c`);
    }
  }
  return [
    { tool: "mucgly", args: ["js", "-g", ".rx"], outputs: outputs.js },
    { ...released(["js", "-g", ".rx"]), outputs: outputs.js },
    { tool: "m4 per file", args: ["m4"], outputs: outputs.m4 },
  ];
}

async function startUp(): Promise<Entry[]> {
  const oneLine = template([...PEERS, "mucgly --sandbox", "mucgly --lang ruby"], ({ value }) => [
    `one and three: ${value("1 + 3")};\n`,
  ]);
  return [
    ...oneLine(),
    ...await otherStarts(["input.js"]),
    released(["--sandbox", "input.js"], "mucgly 1.0 --sandbox"),
    {
      tool: "empty deno run",
      args: [],
      uncompared: true,
    },
  ];
}

function rdoc(): Entry[] {
  Deno.writeTextFileSync("input.rdoc", rdocSample(1e6));
  return [
    { tool: "mucgly", args: ["--no-macros", "--render", "html", "input.rdoc"] },
    // The two differ in anchors and white space; scripts/compare_rdoc.ts compares their structure.
    { tool: "rdoc", args: ["input.rdoc"], uncompared: true },
  ];
}

export const WORKLOADS: Record<string, Workload> = {
  ...JOB_WORKLOADS,
  ...RUBY_WORKLOADS,
  ...IMPORTS_WORKLOADS,
  "text": template([...PEERS, "mucgly --sandbox", "mucgly --lang ruby"], text(64)),
  "repeated": template([...PEERS, "mucgly --lang ruby"], repeated),
  "distinct": template(PEERS, distinct),
  "unrelated": template(PEERS, unrelated),
  "loop": template(PEERS, loop(1e6)),
  "batch": batch,
  ...MANY_FILES_WORKLOADS,
  "start-up": startUp,
  "text-x10": template(["mucgly"], text(640)),
  "loop-x10": template(["mucgly"], loop(1e7)),
  ...DATA_WORKLOADS,
  ...EDITOR_WORKLOADS,
  "rdoc": rdoc,
  ...RDOC_WORKLOADS,
};
