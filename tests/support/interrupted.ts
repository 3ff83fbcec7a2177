/** Holds a temporary file within a shield, until a signal has come, in a process that ends as on Windows. */
import { shield, startAnnouncer } from "../../src/cli/build/signals.ts";

const pause = (time: number) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, time);

Reflect.set(Deno, "build", { ...Deno.build, os: "windows" });
startAnnouncer();
shield(() => {
  Deno.writeTextFileSync("temporary", "");
  // The test writes a byte once it has seen the signal announced.
  Deno.stdin.readSync(new Uint8Array(1));
  pause(100);
  Deno.removeSync("temporary");
});
pause(60_000);
