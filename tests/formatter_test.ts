/** `--formatter`, with the system's own small programs standing in for real formatters. */
import assert from "node:assert/strict";
import { command, listen, needs, until } from "./support/cli.ts";
import { Folder } from "./support/shared_cli.ts";

const test = (name: string, body: () => Promise<void>) =>
  Deno.test(`formatter: ${name}`, needs("sh", "tr", "sed"), body);

const UPPER = ["--formatter", "*.h=tr a-z A-Z"];
const TWO = { "t": "-<:file a.h>-a\n-<:file d/b.c>-b\n" };
const TO_O = ["t", "--out-dir", "o"];

test("all that match apply in order, by name or by path", async () => {
  using folder = new Folder(TWO);
  const flags = ["d/*=sed s/b/b1/", "o/d/*.c=sed s/1/2/", "*.{c,h}=tr a-z A-Z", "x/*=false"];
  const { code, stderr } = await folder.mucgly([
    ...TO_O,
    ...flags.flatMap((flag) => ["--formatter", flag]),
  ]);
  assert.deepEqual([code, stderr, folder.read("o/a.h"), folder.read("o/d/b.c")], [
    0,
    "",
    "A\n",
    "B2\n",
  ]);
});

test("the command is split as by a shell, and the path stays one word", async () => {
  using folder = new Folder({ t: "-<:file -a $(b) '.h>-" });
  const line = String.raw`*.h=printf [%s] {} 'x  y' "\$z \"q\" it's" a\ b '' $HOME | a{}`;
  await folder.mucgly(["t", "--formatter", line]);
  assert.equal(
    folder.read("-a $(b) '.h"),
    `[./-a $(b) '.h][x  y][$z "q" it's][a b][][$HOME][|][a{}]`,
  );
});

test("--check, --if-changed and the manifest see the formatted text, in the sandbox too", async () => {
  using folder = new Folder(TWO);
  const args = [...TO_O, ...UPPER, "--manifest", "o/sums", "--sandbox"];
  await folder.mucgly(args);
  assert.equal((await folder.exec(["sh", "-c", "cd o && sha256sum -c sums"])).code, 0);
  assert.equal((await folder.mucgly([...args, "--check"])).code, 0);
  assert.equal((await folder.mucgly([...TO_O, "--check"])).code, 3);
  Deno.utimeSync(folder.at("o/a.h"), 1, 1);
  await folder.mucgly([...args, "--if-changed"]);
  assert.deepEqual([folder.read("o/a.h"), Deno.statSync(folder.at("o/a.h")).mtime], [
    "A\n",
    new Date(1000),
  ]);
});

for (
  const [line, pattern] of [
    [
      "sh -c 'echo half; echo bad syntax >&2; exit 4'",
      /Cannot format "o\/a.h": .*status 4:\nbad syntax/,
    ],
    ["sh -c 'kill -9 $$'", /was ended by SIGKILL/],
    [
      "no-such-formatter",
      /Cannot format "o\/a.h". Cannot run "no-such-formatter": no such program/,
    ],
  ] as const
) {
  test(`a failure leaves the old output: ${line}`, async () => {
    using folder = new Folder({ ...TWO, "o/a.h": "old" });
    const { code, stderr } = await folder.mucgly([...TO_O, "--formatter", `*.h=${line}`]);
    assert.match(stderr, pattern);
    assert.deepEqual([code, folder.read("o/a.h"), folder.list()], [1, "old", ["o/a.h", "t"]]);
  });
}

test("a name that starts with @ does not pass for a file of flags", async () => {
  using folder = new Folder({ t: "-<:file @a.h>-" });
  await folder.mucgly(["t", "--formatter", "*.h=printf %s {}"]);
  assert.equal(folder.read("@a.h"), "./@a.h");
});

test("a sandboxed template cannot replace the program or its script", async () => {
  for (const line of ["*.h=./format", "*.h=sh format"]) {
    using folder = new Folder({ "t.rx": "-<:file format>-echo new-<:file a.h>-", format: "cat" });
    const flags = ["-g", ".rx", "--out-dir", ".", "--sandbox", "--formatter", line];
    const { code, stderr } = await folder.mucgly(["t.rx", ...flags]);
    assert.deepEqual([code, folder.read("format")], [1, "cat"]);
    assert.match(stderr, /"format": --formatter names it/);
  }
});

test("large and binary outputs pass whole, one after another", async () => {
  const large = Uint8Array.from({ length: 3e6 }, (_, n) => 128 + n % 100);
  using folder = new Folder({ "s/a.rx": large, "s/b.rx": "b", "s/c.rx": "" });
  const { stderr } = await folder.mucgly(["s", "-g", ".rx", "--formatter", "*=cat"]);
  assert.deepEqual([stderr, folder.read("s/b"), folder.read("s/c")], ["", "b", ""]);
  assert.deepEqual(Deno.readFileSync(folder.at("s/a")), large);
});

test("copies and standard output are left alone", async () => {
  using folder = new Folder({ "s/a.rx.h": "a", "s/b.h": "b" });
  await folder.mucgly(["s", "-g", ".rx", "--out-dir", "o", "--copy", ...UPPER]);
  assert.deepEqual([folder.read("o/a.h"), folder.read("o/b.h")], ["A", "b"]);
  assert.equal((await folder.mucgly(["s/b.h", "--formatter", "*=false"])).stdout, "b");
});

test("likely slips are warned of", async () => {
  using folder = new Folder({ ...TWO, "r.h": "// -<:gen .1>-\n// -<:endgen>-\n" });
  const said = async (...args: string[]) => (await folder.mucgly(args)).stderr;
  assert.match(await said(...TO_O, "--formatter", "*.h=true"), /warning: .*wrote nothing/);
  assert.match(await said(...TO_O, "--formatter", "*.h=echo --name={}"), /hint: write --name \{\}/);
  assert.match(await said("r.h", "--in-place", ...UPPER), /"r.h" is not formatted/);
  assert.equal(folder.read("r.h"), "// -<:gen .1>-\n1\n// -<:endgen>-\n");
});

test("wrong usage", async () => {
  using folder = new Folder(TWO);
  for (const value of ["gofmt", "=gofmt", "*.go=", "*.go=''", "*.go=a 'b"]) {
    assert.equal((await folder.mucgly(["t", "--formatter", value])).code, 2, value);
  }
});

test("a project's runs in the project's folder, and never in the sandbox", async () => {
  using folder = new Folder({
    "p/t": TWO.t,
    "p/name.sh": '#!/bin/sh\necho "$1"\n',
    "p/mucgly.json":
      '{"files":"t", "out-dir":"o", "depfile":"deps", "formatter":"o/*.h=./name.sh {}"}',
  });
  Deno.chmodSync(folder.at("p/name.sh"), 0o755);
  const args = ["--project", "p/mucgly.json"];
  const { code, stderr } = await folder.mucgly([...args, "--sandbox"]);
  assert.deepEqual([code, folder.list().length], [2, 3]);
  assert.match(
    stderr,
    /^p\/mucgly.json:1:\d+: error: In the sandbox, a project may name no formatter/,
  );
  assert.equal((await folder.mucgly(args)).stderr, "");
  assert.equal(folder.read("p/o/a.h"), "o/a.h\n");
  assert.match(folder.read("p/deps"), /^p\/name.sh:$/m);
});

const HANGS = ["--formatter", "*.h=sh -c 'echo > started; exec sleep 60'"];

test("--timeout stops one that hangs", async () => {
  using folder = new Folder(TWO);
  const { code, stderr } = await folder.mucgly([...TO_O, ...HANGS, "--timeout", "2"]);
  assert.match(stderr, /--timeout/);
  assert.deepEqual([code, folder.list().filter((name) => name.startsWith("o/"))], [1, []]);
});

test("a signal ends a sandboxed run that waits for one", async () => {
  using folder = new Folder(TWO);
  const child = folder.spawn([...command(), ...TO_O, ...HANGS, "--sandbox"]);
  const log = listen(child.stderr);
  await until("the formatter", () => folder.list().includes("started"));
  child.kill("SIGTERM");
  await Promise.all([log.ended, child.stdout.cancel(), child.stdin.close()]);
  assert.deepEqual([(await child.status).code, folder.list()], [143, ["started", "t"]]);
});
