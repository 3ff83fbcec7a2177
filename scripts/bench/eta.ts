/** Eta as a command that takes a template and perhaps its data, at its fastest: no escaping and no trimming. */
import { Eta } from "eta";

const eta = new Eta({ autoEscape: false, autoTrim: false });
const [template, data = "{}"] = Deno.args.map((path) => Deno.readTextFileSync(path));
const bytes = new TextEncoder().encode(eta.renderString(template!, JSON.parse(data)));
for (let at = 0; at < bytes.length;) at += Deno.stdout.writeSync(bytes.subarray(at));
