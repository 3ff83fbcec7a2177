/**
 * Divides the tests between `deno task test` and `deno task test:tools`. The second task runs those
 * whose options have `outside`: they use other programs or an older release, or test how Mucgly is installed.
 */
const wanted = Deno.env.get("MUCGLY_TESTS") === "tools";

Deno.test = new Proxy(Deno.test, {
  apply(test, _, args) {
    if (args.some((argument) => argument?.outside === true) === wanted) test(...args);
  },
});
