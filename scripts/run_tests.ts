/** `deno test` with the given arguments, but a run in which no test passes is a failure. */
const folder = Deno.makeTempDirSync({ prefix: "mucgly-report-" });
const path = `${folder}/report.xml`;
const groups = import.meta.resolve("../tests/support/groups.ts");
const { code } = await new Deno.Command(Deno.execPath(), {
  args: [
    "test",
    "-A",
    "--parallel",
    "--no-check",
    `--preload=${groups}`,
    `--junit-path=${path}`,
    ...Deno.args,
  ],
}).spawn().status;
const report = code === 0 ? Deno.readTextFileSync(path) : "";
Deno.removeSync(folder, { recursive: true });
if (code !== 0) Deno.exit(code);

const count = (tag: string) => report.split(`<${tag}`).length - 1;
if (count("testcase") === count("skipped")) {
  console.error("error: No test has run");
  Deno.exit(1);
}
