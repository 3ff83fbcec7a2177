/** Ruby macros beside native ERB, and beside release 1.0 where ERB has no like. */
import { fileURLToPath } from "node:url";
import { extractRelease } from "../../tests/support/release.ts";
import { registerData } from "./jobs.ts";
import { DENO } from "./tools.ts";
import type { Workload } from "./workload.ts";

const RUBY = "mucgly --lang ruby";

const job = (name: string) => fileURLToPath(new URL(`jobs/${name}`, import.meta.url));

function sinceRelease(files: Record<string, string>): Workload {
  return () => {
    for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(name, text);
    const command = [...DENO, `${extractRelease("release")}/main.ts`, "--lang", "ruby"];
    return [{ tool: RUBY, args: ["input"] }, { tool: "mucgly 1.0", command, args: ["input"] }];
  };
}

export const RUBY_WORKLOADS: Record<string, Workload> = {
  "ruby-job": () => {
    Deno.writeTextFileSync("data.json", registerData(500));
    return [
      { tool: RUBY, args: [job("registers.ruby.rx")] },
      { tool: "erb", args: [job("registers.erb")] },
    ];
  },
  "ruby-calls": sinceRelease({
    input: "-<:define field(name, n)>-int -<.name>-_-<.n>- = -<.n * 2>-;-<:end>-\n" +
      '-<:for i in 1..50_000>-\n-<.field("f", i)>-\n-<:end>-\n',
  }),
  "ruby-short-loops": sinceRelease({
    input: Array.from(
      { length: 2000 },
      (_, n) => `-<:for i in 1..3>-${n}: -<.i * ${n % 7}>-\n-<:end>-\n`,
    ).join(""),
  }),
  "ruby-includes": sinceRelease({
    input: "-<:for i in 1..20_000>-\n-<+:include row>-\n-<:end>-\n",
    row: "row -<.i>- is -<:if i.odd?>-odd-<:else>-even-<:end>-;\n",
  }),
};
