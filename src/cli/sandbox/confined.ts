/** Runs a sandboxed template within the confined process, which supervisor.ts has started. */
import { supplyLargeFiles } from "../../base/large_files.ts";
import { run } from "../run.ts";
import { Status } from "../status.ts";
import { standardOutput } from "../terminal.ts";
import { confine } from "./confine.ts";
import { limitMemory } from "./memory_limit.ts";
import type { Setup } from "./protocol.ts";
import { ask, RemoteFileSystem, remoteReader } from "./remote_file_system.ts";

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
      supplyLargeFiles((name) => ask({ call: "largeFile", name }).body);
      confine(allowEnv);
      ask({ call: "confined" });
    },
  });
  ask({ call: "finish", outcome });
  return Status.done;
}
