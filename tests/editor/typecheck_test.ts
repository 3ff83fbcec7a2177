import assert from "node:assert/strict";
import { join } from "node:path";
import { readTree, ROOT } from "../support/cli.ts";
import { Folder, mucgly } from "../support/shared_cli.ts";

const REGS = '{"regs":[{"name":"a"}]}';
const wordsOf = (args: string) => args.replaceAll("'", "").split(" ");

Deno.test("--typecheck passes every example, and every golden template that runs", async () => {
  const table = Deno.readTextFileSync(join(ROOT, "examples/README.md"));
  const examples = [...table.matchAll(/^\| `(\w+)`.*`mucgly (.*)`/gm)]
    .map(([, name, args]) => ({ folder: join(ROOT, "examples", name), args: wordsOf(args) }));
  const goldens = [...Deno.readDirSync(join(ROOT, "tests/golden"))].map(({ name }) => ({
    folder: join(ROOT, "tests/golden", name, "input"),
    ...JSON.parse(Deno.readTextFileSync(join(ROOT, "tests/golden", name, "case.json"))),
  })).filter(({ status }) => !status || status === 3);
  const runs = [...examples, ...goldens].filter(({ args }) => !/^--r(?:doc|i)$/.test(args[0]));
  assert(examples.length >= 6 && goldens.length >= 30);
  using folder = new Folder();
  const script = ["--config", join(ROOT, "deno.json"), join(ROOT, "tests/editor/check_runs.ts")];
  const { code, stdout, stderr } = await folder.exec([Deno.execPath(), "run", "-qA", ...script], {
    stdin: JSON.stringify(runs),
  });
  assert.deepEqual([code, stdout, stderr], [0, "", ""]);
});

Deno.test("--typecheck reports every job of a project, runs nothing and writes nothing", async () => {
  using folder = new Folder({
    "p/mucgly.json": JSON.stringify([
      { files: "src", genout: ".rx", data: "d.json", configs: "c.js", depfile: "deps" },
      { files: "b", output: "b.out", watch: true, data: "src/made.json" },
    ]),
    "p/d.json": REGS,
    "p/c.js": 'Deno.writeTextFileSync("ran", "")',
    "p/src/made.rx.json": "-<:for r of regs>-\n-<:include ../row>-\n-<:end>--<1>--<2>-",
    "p/row": "😀 -<.r.nmae>-",
    "p/b": "-<.unknown + 'a'.b>-",
  });
  const before = readTree(folder.path);
  const { code, stdout, stderr } = await folder.mucgly([
    "--typecheck",
    "--project",
    "p/mucgly.json",
  ]);
  assert.deepEqual([code, stdout, readTree(folder.path)], [1, "", before]);
  assert.equal(
    stderr,
    `p/src/made.rx.json:3:9: warning: This code has no effect, and its value is not written
  -<:end>--<1>--<2>-
          ^
  hint: to write it, put a dot before it: -<.…>-
p/src/../row:1:8: error: Property 'nmae' does not exist on type '{ name: string; }'
  😀 -<.r.nmae>-
          ^
  hint: did you mean name?
  included from p/src/made.rx.json:2:1
mucgly: note: "p/src/made.json" has no types yet: only a run makes it
p/b:1:18: error: Property 'b' does not exist on type 'string'
  -<.unknown + 'a'.b>-
                   ^
`,
  );
});

Deno.test("--typecheck reads standard input, and passes with a note or a warning", async () => {
  const { code, stdout, stderr } = await mucgly(["--typecheck"], {
    stdin: "-<:include -<.1>->-\\\\ ",
  });
  assert.deepEqual([code, stdout], [0, ""]);
  assert.match(stderr, /^<STDIN>:1:1: note: This include is skipped/);
});

Deno.test("--typecheck obeys the sandbox's rules for reading", async () => {
  using folder = new Folder({
    "in/t":
      '-<:include ../s.txt>--<.Mucgly.load("../s.json").x>--<import "../s.ts">--<:include link>-',
    "s.txt": "-<.hidden>-",
    "s.json": '{"hidden":1}',
    "s.ts": "export const a: string = 1 // hidden",
  });
  folder.link("in/link", "../s.txt");
  const { code, stderr } = await folder.mucgly(["--typecheck", "--sandbox", "in/t"]);
  assert.equal(code, 1);
  assert.equal(stderr.match(/the sandbox does not allow it/g)?.length, 4, stderr);
  assert.doesNotMatch(stderr, /hidden/);
  assert.equal((await folder.mucgly(["--typecheck", "--timeout", "1", "in/t"])).code, 2);
});

Deno.test("a plain run's module graph holds nothing of the checker", async () => {
  using folder = new Folder();
  const config = ["--config", join(ROOT, "deno.json"), join(ROOT, "main.ts")];
  const { stdout } = await folder.exec([Deno.execPath(), "info", "--json", ...config]);
  const modules = JSON.parse(stdout).modules.map(({ specifier }) => specifier).join("\n");
  assert.match(modules, /src\/cli\/main\.ts/);
  assert.doesNotMatch(modules, /\/src\/(?:cli\/)?editor\/|vscode-|@types\/deno/);
});
