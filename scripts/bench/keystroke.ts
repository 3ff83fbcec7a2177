/**
 * Types into the middle of a template, a key that makes a field misspelt and then one that mends
 * it. Prints the milliseconds from a key to its findings: the longest of twenty.
 */
import { Client } from "../../tests/editor/client.ts";
import { TOOLS } from "./tools.ts";

const name = Deno.args[0]!;
const text = Deno.readTextFileSync(name);
const lines = text.split("\n");
const line = lines.findIndex((line, index) => index > lines.length / 2 && line.includes("f.name"));
const start = { line, character: lines[line]!.indexOf("f.name") + "f.name".length };

await using client = await Client.start(TOOLS.mucgly.command, Deno.cwd());
await client.type(name, text);
await client.findings(name, 0);
const times: number[] = [];
for (let key = 0; key < 20; key++) {
  const mends = key % 2;
  const end = { line, character: start.character + mends };
  const before = performance.now();
  await client.type(name, mends ? "" : "x", { start, end });
  await client.findings(name, 1 - mends);
  times.push(performance.now() - before);
}
console.log(Math.max(...times));
