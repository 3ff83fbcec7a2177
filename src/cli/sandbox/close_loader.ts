/**
 * Templates import through Mucgly's own loader, which asks the supervisor. But `new Function` reaches
 * Deno's, which loads cached packages unchecked, and in an executable any file.
 */
import { builtin } from "../../base/builtin.ts";
import { NODE_MODULES } from "./offer.ts";

/** Taken beforehand, as the check must hold whatever a template does to the prototypes. */
const startsWith: (text: string, start: string) => boolean = Function.prototype.call.bind(
  String.prototype.startsWith,
);

/**
 * From now on Deno loads nothing. The exception is a run from the source, where a library that is
 * evaluated late may still require its own files and those of other packages.
 */
export function closeLoader(): void {
  const packages = packagesFolder();
  const isInPackage = (url: string) => packages !== undefined && startsWith(url, packages);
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

/** The URL of Deno's folder of npm packages. The build imports no package, and so has none. */
function packagesFolder(): string | undefined {
  const [name, version] = ["acorn", "8.19.0"];
  const url = import.meta.resolve(`npm:${name}@${version}`);
  return url.startsWith("file:") ? url.slice(0, url.lastIndexOf(`/${name}/`) + 1) : undefined;
}
