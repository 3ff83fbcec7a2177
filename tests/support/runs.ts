/** Says how many random inputs a slow property test tries. */

/** Test options for a test that calls {@link runs}. Both tasks run such a test; see groups.ts. */
export const IN_BOTH_TASKS = { inBothTasks: true };

/**
 * `deno task test:tools` tries `all` the inputs, and `deno task test` the first fifth of them.
 * MUCGLY_RUNS gives another number for both.
 */
export function runs(all: number): number {
  const isFull = Deno.env.get("MUCGLY_TESTS") === "tools";
  return Number(Deno.env.get("MUCGLY_RUNS") ?? (isFull ? all : all / 5));
}
