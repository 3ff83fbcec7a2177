import { Fault } from "../base/fault.ts";
import { JavaScript } from "./javascript/javascript.ts";
import type { Host, Language } from "./language.ts";

/** A macro language. `"js"` covers TypeScript. */
export type LanguageName = "js" | "ruby";

export async function loadLanguage(name: LanguageName, host: Host): Promise<Language> {
  if (name === "js") return new JavaScript(host);
  if (name === "ruby") return await (await import("./ruby/ruby.ts")).Ruby.create(host);
  throw new Fault(`Unknown language "${name}": choose js or ruby`);
}
