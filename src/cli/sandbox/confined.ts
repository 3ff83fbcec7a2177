/** The process in which a sandboxed template runs. */
import { run } from "../run.ts";
import { Status } from "../status.ts";
import { standardOutput } from "../terminal.ts";
import { limitMemory } from "./memory_limit.ts";
import type { Setup } from "./protocol.ts";
import { ask, RemoteFileSystem, remoteReader } from "./remote_file_system.ts";

/** Every permission but `env`: the variables themselves are removed instead. */
const PERMISSIONS = ["read", "write", "net", "run", "ffi", "sys", "import"] as const;

/** Storage that Deno keeps on disk without asking for a permission. */
const STORAGE = ["localStorage", "caches"];

export async function runConfined(): Promise<number> {
  const { settings, plan, terminal } = ask<Setup>({ call: "setup" }).value;
  const { allowEnv, maxMemory } = settings.sandbox!;
  const files = new RemoteFileSystem(settings.interact);
  for (const { input } of plan.steps.slice(0, 1)) files.openAhead(input);
  const outcome = await run(settings, plan, {
    files,
    stdin: remoteReader({ call: "stdin" }, () => {}),
    stdout: standardOutput(),
    terminal,
    async onReady() {
      if (maxMemory !== undefined) await limitMemory(maxMemory);
      giveUpPermissions(allowEnv);
    },
  });
  ask({ call: "finish", outcome });
  return Status.done;
}

function giveUpPermissions(shownVariables: readonly string[]): void {
  const fold = (name: string) => Deno.build.os === "windows" ? name.toUpperCase() : name;
  const shown = new Set(shownVariables.map(fold));
  for (const name of Object.keys(Deno.env.toObject())) {
    if (!shown.has(fold(name)) && !name.startsWith("=")) Deno.env.delete(name);
  }
  for (const name of STORAGE) Reflect.deleteProperty(globalThis, name);
  for (const name of PERMISSIONS) {
    const { state } = Deno.permissions.revokeSync({ name });
    if (state === "granted") throw new Error(`Cannot give up the ${name} permission`);
  }
}
