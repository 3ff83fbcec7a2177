/** API documentation beside Ruby's `rdoc`, on the sources of two gems that come with Ruby. */
import { cpSync, mkdirSync } from "node:fs";
import { TOOLS } from "./tools.ts";
import type { Entry, Workload } from "./workload.ts";

/** Each run starts with no output: `rdoc` would skip the files that have not changed. */
const FRESH = ["sh", "-c", 'mv doc "$(mktemp -d -p .)" 2> /dev/null; exec "$@"', "sh"];

function libraryOf(gem: string): string {
  const args = ["-e", `print Gem::Specification.find_by_name("${gem}").gem_dir`];
  return `${new TextDecoder().decode(new Deno.Command("ruby", { args }).outputSync().stdout)}/lib`;
}

/** With several `copies`, each has its top module renamed, and only Mucgly runs. */
function documenting(gem: string, flags: string[], copies = 1): Workload {
  return () => {
    mkdirSync("lib");
    for (let copy = 0; copy < copies; copy++) {
      cpSync(libraryOf(gem), `lib/${copy}`, { recursive: true, dereference: true });
      const rename = `find lib/${copy} -name '*.rb' -exec sed -i 's/\\b${gem}\\b/&${copy}/Ig' {} +`;
      if (copy > 0) new Deno.Command("sh", { args: ["-c", rename] }).outputSync();
    }
    const args = [...flags, "--quiet", "--op", "doc", "lib"];
    const entries: Entry[] = [
      { tool: "mucgly", command: [...FRESH, ...TOOLS.mucgly.command, "--rdoc"], args },
      { tool: "rdoc", command: [...FRESH, "rdoc"], args, uncompared: true },
    ];
    return copies === 1 ? entries : entries.slice(0, 1);
  };
}

export const RDOC_WORKLOADS: Record<string, Workload> = {
  "rake-site": documenting("rake", []),
  "rake-store": documenting("rake", ["--ri"]),
  "rexml-site": documenting("rexml", []),
  "rexml-store": documenting("rexml", ["--ri"]),
  "rexml-site-x10": documenting("rexml", [], 10),
  "rexml-store-x10": documenting("rexml", ["--ri"], 10),
};
