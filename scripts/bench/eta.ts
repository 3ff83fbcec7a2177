/** Eta as a command, at its fastest: no escaping and no trimming. */
import { Eta } from "eta";

const eta = new Eta({ autoEscape: false, autoTrim: false });
const bytes = new TextEncoder().encode(eta.renderString(Deno.readTextFileSync(Deno.args[0]!), {}));
for (let at = 0; at < bytes.length;) at += Deno.stdout.writeSync(bytes.subarray(at));
