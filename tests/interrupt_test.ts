import assert from "node:assert/strict";
import { Folder, listen, ROOT, until } from "./support/cli.ts";

Deno.test("Ctrl-C waits for a temporary file to go, where a process is ended on the spot", {
  // There, a test has no way to send it.
  ignore: Deno.build.os === "windows",
}, async () => {
  using folder = new Folder();
  const script = `${ROOT}tests/support/interrupted.ts`;
  const child = folder.spawn([Deno.execPath(), "run", "-A", "--no-config", script]);
  const log = listen(child.stderr);
  await until("the temporary file", () => folder.list().length > 0);
  // The shield swallows those that come before the other thread listens.
  await until("the message", () => /SIGINT/.test(log.text) || Boolean(child.kill("SIGINT")));
  await ReadableStream.from([Uint8Array.of(0)]).pipeTo(child.stdin);
  await Promise.all([log.ended, child.stdout.cancel()]);
  assert.deepEqual([(await child.status).signal, folder.list()], ["SIGKILL", []]);
});
