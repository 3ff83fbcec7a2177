/** Ruby macros beside native ERB, and beside release 1.0 where ERB has no like. */
import { job, registerData, sinceRelease } from "./jobs.ts";
import type { Workload } from "./workload.ts";

const inRuby = (files: Record<string, string>) => sinceRelease(files, ["--lang", "ruby"]);

export const RUBY_WORKLOADS: Record<string, Workload> = {
  "ruby-job": () => {
    Deno.writeTextFileSync("data.json", registerData(500));
    return [
      { tool: "mucgly --lang ruby", args: [job("registers.ruby.rx")] },
      { tool: "erb", args: [job("registers.erb")] },
    ];
  },
  "ruby-calls": inRuby({
    input: "-<:define field(name, n)>-int -<.name>-_-<.n>- = -<.n * 2>-;-<:end>-\n" +
      '-<:for i in 1..50_000>-\n-<.field("f", i)>-\n-<:end>-\n',
  }),
  "ruby-short-loops": inRuby({
    input: Array.from(
      { length: 2000 },
      (_, n) => `-<:for i in 1..3>-${n}: -<.i * ${n % 7}>-\n-<:end>-\n`,
    ).join(""),
  }),
  "ruby-includes": inRuby({
    input: "-<:for i in 1..20_000>-\n-<+:include row>-\n-<:end>-\n",
    row: "row -<.i>- is -<:if i.odd?>-odd-<:else>-even-<:end>-;\n",
  }),
};
