import assert from "node:assert/strict";
import { needs } from "./support/cli.ts";
import { Folder } from "./support/shared_cli.ts";

/** Where a C compiler finds errors in what a.rx.c gives, each with the name that it misses. */
async function errors(folder: Folder): Promise<string[]> {
  assert.equal(
    (await folder.mucgly(["a.rx.c", "-g", ".rx", "--line-directives", "--no-warnings"])).stderr,
    "",
  );
  const cc = ["cc", "-fsyntax-only", "-pedantic-errors", "a.c"];
  const { stderr } = await folder.exec(cc, { env: { LC_ALL: "C" } });
  return [...stderr.matchAll(/^(.*:\d+):\d+: error: (?:.*?(bad\w+))?/gm)].map(([, at, name]) =>
    `${at} ${name}`
  );
}

Deno.test("line directives: a C compiler reports the templates' lines", needs("cc"), async () => {
  using folder = new Folder({
    "a.rx.c": [
      "-<+const n = 2;",
      ">-",
      "int a = bad3;",
      "-<:for i of [1, 2]>-",
      "int b-<.i>- = bad5_-<.i>-;",
      "-<:end>-",
      '-<+:include in "c".h>-',
      "#define M \\\\",
      "-<.'1 + \\\\\\n2'>-",
      "/* -<.'\\n\\n'>-",
      "*/",
      "#if 0",
      "-<.'\\n\\n'>-",
      "#endif",
      "int c = M + bad15;",
    ].join("\n"),
    'in "c".h': "\nint d = bad2;\n",
  });
  assert.deepEqual(
    await errors(folder),
    ["a.rx.c:3 bad3", "a.rx.c:5 bad5_1", "a.rx.c:5 bad5_2", 'in "c".h:2 bad2', "a.rx.c:15 bad15"],
  );
});

Deno.test("line directives: none within a macro call, and none lost", needs("cc"), async () => {
  using folder = new Folder({
    "a.rx.c": [
      "#define LIST(...) { __VA_ARGS__ }",
      "int a[] = LIST( /* ) */ ')',",
      "-<:for i of [1, 2]>-",
      "  (-<.i>-),",
      "-<:end>-",
      ");",
      "int b = bad7;",
      "int c[] = LIST",
      "-<+/ between the name and its arguments>-",
      "  -<.'(1);'>-",
      "#if 0",
      "-<.'prose(\\n\\n'>-",
      "/* off */ # /* again */ endif",
      "int d = bad14;",
      "#ifdef X",
      "int f(int x,",
      "#else",
      "int f(long x,",
      "#endif",
      "  int y);",
      "-<.'\\n\\n'>-",
      "int e = bad22;",
    ].join("\n"),
  });
  assert.deepEqual(
    await errors(folder),
    ["a.rx.c:7 bad7", "a.rx.c:14 bad14", "a.rx.c:22 bad22"],
  );
});
