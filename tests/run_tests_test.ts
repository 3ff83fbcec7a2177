import assert from "node:assert/strict";
import { Folder, ROOT } from "./support/cli.ts";

Deno.test("a run of the tests fails unless one of them passes, and none fails", async () => {
  using folder = new Folder({
    "a_test.ts": `Deno.test("passes", () => {});
      Deno.test.ignore("skipped", () => {});
      Deno.test("throws", () => { throw 0; });`,
  });
  const statuses = [];
  for (const filter of ["passes", "skipped", "absent", "s"]) {
    const words = [
      Deno.execPath(),
      "run",
      "-A",
      `${ROOT}scripts/run_tests.ts`,
      "--filter",
      filter,
      ".",
    ];
    statuses.push((await folder.exec(words)).code);
  }
  assert.deepEqual(statuses, [0, 1, 1, 1]);
});
