import assert from "node:assert/strict";
import { Folder, ROOT } from "./support/cli.ts";

const RUN_TESTS = [Deno.execPath(), "run", "-A", `${ROOT}scripts/run_tests.ts`];

Deno.test("a run of the tests fails unless one of them passes, and none fails", async () => {
  using folder = new Folder({
    "a_test.ts": `Deno.test("passes", () => {});
      Deno.test.ignore("skipped", () => {});
      Deno.test("throws", () => { throw 0; });`,
  });
  const statuses = [];
  for (const filter of ["passes", "skipped", "absent", "s"]) {
    statuses.push((await folder.exec([...RUN_TESTS, "--filter", filter, "."])).code);
  }
  assert.deepEqual(statuses, [0, 1, 1, 1]);
});

Deno.test("the threads of a task run each of its tests once", async () => {
  using folder = new Folder({
    "tests/a_test.ts": `for (const name of "abcdefghijk") Deno.test(name, () => {});`,
    "tests/deep/b_test.ts": `Deno.test("y", { inBothTasks: true }, () => {});
      Deno.test("z", { outside: true }, () => {});`,
  });
  for (const [MUCGLY_TESTS, expected] of [["", "abcdefghijky"], ["tools", "yz"]]) {
    const { stdout } = await folder.exec(RUN_TESTS, { env: { MUCGLY_TESTS } });
    const passed = [...stdout.matchAll(/ (\w) \.\.\. ok/g)].map(([, name]) => name);
    assert.equal(passed.sort().join(""), expected);
  }
});
