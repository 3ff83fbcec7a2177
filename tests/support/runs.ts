/** Says which task is running, and how many random inputs a slow property test tries in it. */

export const IS_TOOLS_TASK = Deno.env.get("MUCGLY_TESTS") === "tools";

/** Test options for a test that calls {@link runs}. Both tasks run such a test; see groups.ts. */
export const IN_BOTH_TASKS = { inBothTasks: true };

/**
 * `deno task test:tools` tries `all` the inputs, and `deno task test` the first fifth of them.
 * MUCGLY_RUNS gives another number for both.
 */
export function runs(all: number): number {
  return Number(Deno.env.get("MUCGLY_RUNS") ?? (IS_TOOLS_TASK ? all : all / 5));
}
