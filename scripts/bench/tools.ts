/** The programs that are measured, and how each is run. */
import { fileURLToPath } from "node:url";
import { extractRelease } from "../../tests/support/release.ts";
import { publish } from "../smoke/jsr.ts";
import { Registry } from "../smoke/registry.ts";
import type { Entry } from "./workload.ts";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
export const DENO: string[] = [
  Deno.execPath(),
  "run",
  "-q",
  "-A",
  "--config",
  here("../../deno.json"),
];
export const BUILD = here("../../dist/package/main.js");
const mucgly = [...DENO, BUILD];
const PHP = ["php", "-n", "-d", "memory_limit=-1"];

export interface Tool {
  /** The command, to which a workload adds its arguments. */
  readonly command: string[];
  /** The Debian package that provides it, for those that Deno does not fetch. */
  readonly package?: string;
}

export const TOOLS = {
  "mucgly": { command: mucgly },
  "mucgly --sandbox": { command: [...mucgly, "--sandbox"] },
  "mucgly --lang ruby": { command: [...mucgly, "--lang", "ruby"] },
  "mucgly, with --allow-read only": {
    command: [...DENO.map((word) => word === "-A" ? "--allow-read" : word), BUILD],
  },
  "mucgly, from the source": { command: [...DENO, here("../../main.ts")] },
  "m4": { command: ["m4"], package: "m4" },
  "m4 per file": {
    command: ["sh", "-c", 'for f in "$0"/*.m4; do m4 -I "$0" "$f" > "${f%.m4}"; done'],
    package: "m4",
  },
  "php buffered": { command: [...PHP, "-d", "output_buffering=65536"], package: "php-cli" },
  "erb": { command: ["erb", "-T", "-"], package: "ruby" },
  "eta": { command: [...DENO, here("eta.ts")] },
  "rdoc": { command: ["sh", "-c", 'exec rdoc --pipe < "$0"'], package: "ruby" },
  "empty deno run": { command: [...DENO, here("empty.ts")] },
} satisfies Record<string, Tool>;

export type ToolName = keyof typeof TOOLS;

/** A run of release 1.0, which is taken from the repository's history. */
export function released(args: string[], tool = "mucgly 1.0"): Entry {
  return { tool, command: [...DENO, `${extractRelease("release")}/main.ts`], args };
}

/** The other ways to start Mucgly. For JSR, the build is published to a stand-in, and cached. */
export async function otherStarts(args: string[]): Promise<Entry[]> {
  await using registry = new Registry();
  await publish(registry);
  const env = { JSR_URL: registry.url, DENO_DIR: `${Deno.cwd()}/cache` };
  await new Deno.Command(Deno.execPath(), { args: ["cache", "jsr:@mucgly/cli"], env }).output();
  const variables = Object.entries(env).map((pair) => pair.join("="));
  const command = ["env", ...variables, Deno.execPath(), "run", "-q", "-A", "jsr:@mucgly/cli"];
  return [
    { tool: "mucgly, from JSR", command, args },
    { tool: "mucgly, with --allow-read only", args },
    { tool: "mucgly, from the source", args },
  ];
}

export function isInstalled(name: ToolName): boolean {
  if (!("package" in TOOLS[name])) return true;
  const args = ["-c", 'command -v "$0"', name.split(" ")[0]!];
  return new Deno.Command("sh", { args }).outputSync().success;
}
