/** Feeds seeded random input to the parsers: `deno task fuzz [--runs N] [--seed N] [TARGET...]`. */
import { parseArgs } from "node:util";
import { fuzzRdoc } from "./fuzz/rdoc.ts";
import { fuzzScanner } from "./fuzz/scanner.ts";
import { seededRandom } from "./seeded_random.ts";

const TARGETS: Record<string, (random: () => number) => void> = {
  scanner: fuzzScanner,
  rdoc: fuzzRdoc,
};

const { values, positionals } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: { runs: { type: "string", default: "10000" }, seed: { type: "string", default: "1" } },
});

for (const name of positionals.length > 0 ? positionals : Object.keys(TARGETS)) {
  const target = TARGETS[name];
  if (!target) throw new Error(`The targets are ${Object.keys(TARGETS).join(", ")}`);
  const random = seededRandom(Number(values.seed));
  for (let run = 0; run < Number(values.runs); run++) target(random);
  console.log(`${name}: ${values.runs} inputs from seed ${values.seed}, no failure`);
}
