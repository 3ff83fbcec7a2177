/** Runs Mucgly on the oldest Deno that it supports, and on one that is older still. */
import assert from "node:assert/strict";
import { OLDEST_DENO } from "../../src/base/supported_deno.ts";
import { command, Folder, fromSource } from "../../tests/support/cli.ts";
import { exercise, succeed } from "./exercise.ts";

const TOO_OLD = "2.2.9";

export async function denoVersions(): Promise<void> {
  using folder = new Folder();
  const on = async (version: string, [, ...args]: string[]) => {
    const ask = ["npx", "-y", `deno@${version}`, "eval", "console.log(Deno.execPath())"];
    return [(await succeed(folder, ask))[0].trim(), ...args];
  };
  // Another Deno would overwrite what this one has cached.
  const env = { DENO_DIR: folder.at("cache") };
  for (const words of [command(), fromSource()]) await exercise(await on(OLDEST_DENO, words), env);

  const { code, stderr } = await folder.exec(await on(TOO_OLD, command()), { env });
  assert.equal(stderr, `mucgly: error: Deno ${OLDEST_DENO} or later is needed, not ${TOO_OLD}\n`);
  assert.equal(code, 1);
}
