/** Thousands of small outputs, beside a script that only writes and renames each. */
import { job } from "./jobs.ts";
import { DENO } from "./tools.ts";
import type { Entry, Workload } from "./workload.ts";

const COUNT = 4000;
const NAMES = Array.from({ length: COUNT }, (_, n) => `${n}.h`);

function beside(args: string[], byHand: string): Entry[] {
  const outputs = NAMES.map((name) => `out/${name}`);
  return [
    { tool: "mucgly", args: [...args, "--out-dir", "out"], outputs },
    { tool: "by hand in Deno", command: DENO, args: [job("many_files.ts"), byHand], outputs },
  ];
}

export const MANY_FILES_WORKLOADS: Record<string, Workload> = {
  outputs() {
    const loop = `-<:for n of Array(${COUNT}).keys()>-\n-<:file -<.n>-.h>-\n`;
    Deno.writeTextFileSync("input", `${loop}#define N-<.n>- -<.n>-\n-<:end>-\n`);
    return beside(["--strict", "input"], `${COUNT}`);
  },
  copies() {
    Deno.mkdirSync("site");
    for (const name of NAMES) Deno.writeTextFileSync(`site/${name}`, `/* ${name} */\n`);
    return beside(["site", "-g", ".rx", "--copy"], "site");
  },
};
