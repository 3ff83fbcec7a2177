/** What a process gives up before a sandboxed template runs in it. */
import { Fault } from "../../base/fault.ts";
import { builtin } from "../../base/builtin.ts";
import { closeLoader } from "./close_loader.ts";
import { GLOBALS, NAVIGATOR, NODE_MODULES, PROCESS } from "./offer.ts";

/** Every permission but `env`: the variables themselves are removed instead. */
const PERMISSIONS = ["read", "write", "net", "run", "ffi", "sys", "import"] as const;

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

/** Mucgly's loader gets them from `process.getBuiltinModule` too. */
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
  // Deno's other members check a permission. A signal to the process itself could start a debugger.
  for (const key of [Reflect.get(Deno, "internal"), "internal", "kill"]) {
    Reflect.deleteProperty(Deno, key);
  }
  // A real one would have a loader and globals of its own.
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
