/**
 * Templates import through Mucgly's own loader, which asks the supervisor. But `new Function` reaches
 * Deno's, which loads cached packages unchecked, and in an executable any file.
 */
import { builtin, sealLibraries } from "../../base/libraries.ts";
import { NODE_MODULES } from "./offer.ts";

/** Taken beforehand, as the check must hold whatever a template does to the prototypes. */
const startsWith: (text: string, start: string) => boolean = Function.prototype.call.bind(
  String.prototype.startsWith,
);

/** From now on Deno loads only what Mucgly's libraries ask for, from among the packages. */
export function closeLoader(): void {
  const folders = sealLibraries();
  const isInPackage = (url: string) => {
    for (let at = 0; at < folders.length; at++) if (startsWith(url, folders[at]!)) return true;
    return false;
  };
  const builtins: Record<string, boolean> = Object.create(null);
  // The names that `node:process` exports include those taken from the object.
  for (const name of NODE_MODULES) builtins[`node:${name}`] = name !== "process";

  const module = builtin("node:module");
  module.registerHooks({
    resolve(specifier, context, next) {
      const found = isInPackage(context.parentURL ?? "") && next(specifier, context);
      if (found && (isInPackage(found.url) || builtins[found.url])) return found;
      throw `Cannot import "${specifier}": the sandbox loads only what a plain import names`;
    },
  });
  // A later hook would run first.
  Reflect.deleteProperty(module, "registerHooks");
}
