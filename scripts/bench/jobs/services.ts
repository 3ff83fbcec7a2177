/** The job with includes, by Eta, on the YAML library that Mucgly uses. */
import { Eta } from "eta";
import { load } from "npm:js-yaml@5.6.0";

const eta = new Eta({
  views: import.meta.dirname,
  cache: true,
  autoEscape: false,
  autoTrim: false,
});
const data = load(Deno.readTextFileSync("data.yaml")) as object;
const indent = (text: string) => text.replace(/^(?=.)/gm, "    ");
const bytes = new TextEncoder().encode(eta.render("services", { ...data, indent }));
for (let at = 0; at < bytes.length;) at += Deno.stdout.writeSync(bytes.subarray(at));
