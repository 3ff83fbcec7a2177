/** Helpers that compute, sourced by a template and imported by a script of Deno's. */
import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import type { Entry, Workload } from "./workload.ts";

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

const PACKAGES = { "zod": "4.1.12", "lodash-es": "4.17.21" };

/** Two large ES packages in `node_modules`, of which little is used. */
function packages(): Entry[] {
  Deno.writeTextFileSync("package.json", JSON.stringify({ dependencies: PACKAGES }));
  execFileSync("npm", ["install", "--silent"]);
  const imports = 'import { z } from "zod"; import { kebabCase } from "lodash-es";';
  const value = 'kebabCase(z.string().parse("twoWords"))';
  Deno.writeTextFileSync("template", `-<${imports}>--<.${value}>-\n`);
  Deno.writeTextFileSync("script.js", `${imports} console.log(${value});`);
  return [
    { tool: "mucgly", args: ["template"] },
    { tool: "deno run", command: [Deno.execPath(), "run", "-q"], args: ["script.js"] },
  ];
}

export const IMPORTS_WORKLOADS: Record<string, Workload> = {
  "packages": packages,
  "helper-crc": helper("crc.js"),
  "helper-imports": helper("histogram.js"),
  "helper-classes": helper("orbit.ts"),
  "helper-strings": helper("words.js"),
};
