/**
 * Shuts Deno's module loader for a sandboxed template. Templates import through Mucgly's own loader,
 * which asks the supervisor. But code made by `new Function` reaches Deno's loader, which loads
 * cached packages without a check, and in an executable loads any file.
 */
import { builtin } from "../../base/builtin.ts";
import { NODE_MODULES } from "./offer.ts";

/** `String.prototype.startsWith`, saved before any template can replace that method. */
const startsWith: (text: string, start: string) => boolean = Function.prototype.call.bind(
  String.prototype.startsWith,
);

/**
 * After this call Deno loads no module. The exception is a run from the source, where a deferred
 * library may still require its own files and those of other packages.
 */
export function closeLoader(): void {
  const packages = packagesFolder();
  const isInPackage = (url: string) => packages !== undefined && startsWith(url, packages);
  const builtins: Record<string, boolean> = Object.create(null);
  // `node:process` is refused, because it exports the members that are deleted from `process`.
  for (const name of NODE_MODULES) builtins[`node:${name}`] = name !== "process";

  const module = builtin("node:module");
  module.registerHooks({
    resolve(specifier, context, next) {
      const found = isInPackage(context.parentURL ?? "") && next(specifier, context);
      if (found && (isInPackage(found.url) || builtins[found.url])) return found;
      throw `Cannot import "${specifier}": the sandbox loads only what a plain import names`;
    },
  });
  // A template must not add a hook, because the hook that was added last runs first.
  Reflect.deleteProperty(module, "registerHooks");
}

/** Gives the URL of Deno's folder of npm packages, or `undefined` in the build, which needs none. */
function packagesFolder(): string | undefined {
  const [name, version] = ["acorn", "8.19.0"];
  const url = import.meta.resolve(`npm:${name}@${version}`);
  return url.startsWith("file:") ? url.slice(0, url.lastIndexOf(`/${name}/`) + 1) : undefined;
}
