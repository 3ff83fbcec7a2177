/** How each tool spells the same template. Expressions use only what all of them share. */
import type { ToolName } from "./tools.ts";

export interface Syntax {
  readonly tools: ToolName[];
  /** A variable that lasts through the template. */
  variable(name: string): string;
  /** Sets such a variable, and writes nothing. */
  assign(name: string, value: number): string;
  /** Writes an integer expression. */
  value(expression: string): string;
  /** Repeats a line for 0 up to `count`. `row` is given the counter as it is spelled. */
  loop(count: number, row: (counter: string) => string): string;
}

export const SYNTAXES: Record<string, Syntax> = {
  js: {
    tools: ["mucgly", "mucgly --sandbox"],
    variable: (name) => `@${name}`,
    assign: (name, value) => `-<@${name} = ${value}>-`,
    value: (expression) => `-<.${expression}>-`,
    loop: (count, row) => `-<:for i of [].keys.call({ length: ${count} })>-\n${row("i")}-<:end>-\n`,
  },
  rb: {
    tools: ["mucgly --lang ruby"],
    variable: (name) => `@${name}`,
    assign: (name, value) => `-<@${name} = ${value}>-`,
    value: (expression) => `-<.${expression}>-`,
    loop: (count, row) => `-<:for i in 0...${count}>-\n${row("i")}-<:end>-\n`,
  },
  m4: {
    tools: ["m4"],
    variable: (name) => name,
    assign: (name, value) => `define(\`${name}',${value})`,
    value: (expression) => expression === "$1" ? expression : `eval(${expression})`,
    loop: (count, row) =>
      `define(\`rows',\`ifelse($1,${count},,\`${row("$1")}rows(incr($1))')')rows(0)`,
  },
  php: {
    tools: ["php buffered"],
    variable: (name) => `$${name}`,
    assign: (name, value) => `<?php $${name} = ${value} ?>`,
    value: (expression) => `<?= ${expression} ?>`,
    loop: (count, row) => `<?php for ($i = 0; $i < ${count}; $i++) { ?>${row("$i")}<?php } ?>`,
  },
  erb: {
    tools: ["erb"],
    variable: (name) => `@${name}`,
    assign: (name, value) => `<% @${name} = ${value} %>`,
    value: (expression) => `<%= ${expression} %>`,
    loop: (count, row) => `<% ${count}.times do |i| %>${row("i")}<% end %>`,
  },
  eta: {
    tools: ["eta"],
    variable: (name) => name,
    assign: (name, value) => `<% let ${name} = ${value}; %>`,
    value: (expression) => `<%= ${expression} %>`,
    loop: (count, row) => `<% for (let i = 0; i < ${count}; i++) { %>${row("i")}<% } %>`,
  },
};
