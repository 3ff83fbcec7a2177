/** Removes the permissions, globals and modules that a sandboxed template must not have. */
import { builtin } from "../../base/builtin.ts";
import { Fault } from "../../base/fault.ts";
import { closeLoader } from "./close_loader.ts";
import { GLOBALS, NAVIGATOR, NODE_MODULES, PROCESS } from "./offer.ts";

/** The permissions to revoke. `env` is kept, and the hidden variables are deleted instead. */
const PERMISSIONS = ["read", "write", "net", "run", "ffi", "sys", "import"] as const;

/** Confines this process for good. Only the environment variables `shownVariables` stay. */
export function confine(shownVariables: readonly string[]): void {
  closeLoader();
  hideVariables(shownVariables);
  limitNodeModules();
  limitGlobals();
  for (const name of PERMISSIONS) {
    const { state } = Deno.permissions.revokeSync({ name });
    if (state === "granted") throw new Error(`Cannot give up the ${name} permission`);
  }
}

function hideVariables(shownVariables: readonly string[]): void {
  const fold = (name: string) => Deno.build.os === "windows" ? name.toUpperCase() : name;
  const shown = new Set(shownVariables.map(fold));
  for (const name of Object.keys(Deno.env.toObject())) {
    if (!shown.has(fold(name)) && !name.startsWith("=")) Deno.env.delete(name);
  }
}

/**
 * Makes `process.getBuiltinModule` give only the offered `node:` modules. That limits a template's
 * imports too, because Mucgly's loader calls the same function.
 */
function limitNodeModules(): void {
  const { process } = globalThis;
  const { getBuiltinModule } = process;
  const { builtinModules, isBuiltin } = builtin("node:module");
  const offered: Record<string, () => unknown> = Object.create(null);
  const offer = (name: string, get: () => unknown) => offered[name] = offered[`node:${name}`] = get;
  for (const name of NODE_MODULES) offer(name, () => getBuiltinModule(name));
  const module = { builtinModules: [...builtinModules], isBuiltin };
  offer("module", () => module);

  Reflect.set(process, "getBuiltinModule", (name: string) => {
    const get = offered[name];
    if (get || !isBuiltin(name)) return get?.();
    throw new Fault(`Cannot import "${name}": the sandbox does not offer it`);
  });
}

function limitGlobals(): void {
  const facts = NAVIGATOR.map((name) => [name, Reflect.get(navigator, name)]);
  Object.defineProperty(globalThis, "navigator", { value: Object.fromEntries(facts) });
  keepOnly(globalThis.process, PROCESS);
  keepOnly(globalThis, GLOBALS);
  // All other members of `Deno` check a permission. `kill` needs none to signal this process, and
  // such a signal could start a debugger.
  for (const key of [Reflect.get(Deno, "internal"), "internal", "kill"]) {
    Reflect.deleteProperty(Deno, key);
  }
  // A real worker would have its own module loader and globals, without these limits.
  Reflect.set(globalThis, "Worker", function Worker(): never {
    throw new Fault("Cannot start a Worker: the sandbox gives it no read access, nor any other");
  });
}

function keepOnly(object: object, names: readonly string[]): void {
  const kept = new Set(names);
  for (const name of Object.getOwnPropertyNames(object)) {
    if (!kept.has(name)) Reflect.deleteProperty(object, name);
  }
}
