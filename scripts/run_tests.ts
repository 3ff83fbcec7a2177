/**
 * Runs `deno test` with the given arguments. A run in which no test passes is a failure. If no
 * argument names a file or a folder, the project's tests are dealt out to a few threads.
 */
import { existsSync } from "node:fs";

const GROUPS = import.meta.resolve("../tests/support/groups.ts");

/**
 * The files and folders whose examples `--doc` runs. Naming the whole project with `--ignore=tests`
 * would not do. Deno drops that flag if the checkout lies below the temporary folder, as the
 * threads' modules do, and then runs each test a second time.
 */
const DOCUMENTED = ["README.md", "docs", "mod.ts", "src"];

/** There is one thread more than there are cores, because many tests wait. */
const THREADS = Math.min(navigator.hardwareConcurrency + 1, 8);

const folder = Deno.makeTempDirSync({ prefix: "mucgly-report-" });
const path = `${folder}/report.xml`;

/** Writes one test module for each thread, and returns the arguments that run those instead. */
function shares(): string[] {
  for (let index = 0; index < THREADS; index++) {
    Deno.writeTextFileSync(
      `${folder}/share_${index}_test.js`,
      `import { loadShare } from ${JSON.stringify(GROUPS)}; await loadShare(${index}, ${THREADS});`,
    );
  }
  return Deno.args.includes("--doc") ? [folder, ...DOCUMENTED] : [folder];
}

const namesPath = Deno.args.some((word, at) =>
  Deno.args[at - 1] !== "--filter" && existsSync(word)
);
const { code } = await new Deno.Command(Deno.execPath(), {
  args: [
    "test",
    "-A",
    "--parallel",
    "--no-check",
    `--preload=${GROUPS}`,
    `--junit-path=${path}`,
    ...Deno.args,
    ...namesPath ? [] : shares(),
  ],
  env: { DENO_JOBS: `${THREADS}` },
}).spawn().status;
const report = code === 0 ? Deno.readTextFileSync(path) : "";
Deno.removeSync(folder, { recursive: true });
if (code !== 0) Deno.exit(code);

const count = (tag: string) => report.split(`<${tag}`).length - 1;
if (count("testcase") === count("skipped")) {
  console.error("error: No test has run");
  Deno.exit(1);
}
