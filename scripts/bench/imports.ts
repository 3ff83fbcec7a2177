/** Helpers that compute, sourced by a template and imported by a script of Deno's. */
import { cpSync } from "node:fs";
import type { Workload } from "./workload.ts";

function helper(name: string): Workload {
  return () => {
    cpSync(new URL("helpers", import.meta.url), ".", { recursive: true });
    Deno.writeTextFileSync("template", `-<:source ${name}>--<.compute()>-\n`);
    Deno.writeTextFileSync(
      "script.js",
      `import { compute } from "./${name}";\nconsole.log(\`\${compute()}\`);\n`,
    );
    return [
      { tool: "mucgly", args: ["template"] },
      { tool: "deno run", command: [Deno.execPath(), "run", "-q"], args: ["script.js"] },
    ];
  };
}

export const IMPORTS_WORKLOADS: Record<string, Workload> = {
  "helper-crc": helper("crc.js"),
  "helper-imports": helper("histogram.js"),
  "helper-classes": helper("orbit.ts"),
  "helper-strings": helper("words.js"),
};
