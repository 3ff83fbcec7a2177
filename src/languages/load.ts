/** Loads the macro language that a run asks for. */
import { Fault } from "../base/fault.ts";
import { downloadAheadIfNeeded } from "../base/large_files.ts";
import { Compiler } from "./javascript/compiled/compiler.ts";
import { JavaScript } from "./javascript/javascript.ts";
import type { Host, Language } from "./language.ts";

/** A macro language. `"js"` covers TypeScript. */
export type LanguageName = "js" | "ruby";

/** Makes a fresh environment. The environments from one factory may share compiled code. */
type LanguageFactory = (host: Host) => Language;

export async function loadLanguage(
  name: LanguageName,
  autoEscape: boolean,
): Promise<LanguageFactory> {
  await downloadAheadIfNeeded();
  if (name === "ruby") return await (await import("./ruby/ruby.ts")).Ruby.load();
  if (name !== "js") throw new Fault(`Unknown language "${name}": choose js or ruby`);
  if (autoEscape) await import("./javascript/markup_methods.ts");
  const compiler = new Compiler(autoEscape);
  return (host) => new JavaScript(host, compiler);
}
