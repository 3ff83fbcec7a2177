import assert from "node:assert/strict";
import { join } from "node:path";
import { Ajv } from "npm:ajv@8.20.0";
import { MemoryFileSystem } from "../mod.ts";
import { schemaText } from "../scripts/schema.ts";
import { parseArgs } from "../src/cli/options/parse_args.ts";
import { readProject } from "../src/cli/options/project.ts";
import { UsageError } from "../src/cli/status.ts";
import { ROOT } from "./support/cli.ts";
import { Folder } from "./support/shared_cli.ts";

const WAYS = { "plainly": [], "in the sandbox": ["--sandbox"] };
const PROJECT = ["--project", "p/mucgly.json"];

function jobsOf(text: string, path = "p/mucgly.json", args: string[] = []) {
  return readProject(path, parseArgs(args), undefined, new MemoryFileSystem({ [path]: text }));
}

Deno.test("project: paths start from the file's folder, and the command line's do not", async () => {
  const [job] = await jobsOf(
    `\ufeff{ // a comment
      "$schema": "any", "files": ["a", "-", "/b"], "output": "o", "include_dir": "-", "configs": "c",
      "depfile": "d", "dep-target": "t", "render": "html", "symbols": "s", "module": false,
      "data": ["x=x.json", "y=y.csv"], "define": "f=g", "data": "z.json", "beg-sep": "[", }`,
    "p/mucgly.json",
    ["-I", "lib", "-b", "{"],
  );
  const { inputs, outputs, includeDirs, configs, depfile, depTarget, symbols } = job;
  assert.deepEqual(
    [...inputs, ...outputs, ...includeDirs, ...configs, depfile, depTarget, symbols].join(" "),
    "p/a - /b p/o p/- lib p/c p/d p/t p/s",
  );
  assert.deepEqual(job.definitions.map(({ value }) => value), [
    "p/x.json",
    "p/y.csv",
    "g",
    "p/z.json",
  ]);
  assert.deepEqual([job.bareNames, job.hooks.beg], [false, "{"]);
  const [odd] = await jobsOf('{"data": "x.json"}', "a=b/m.json");
  assert.equal(odd.definitions[0].value, "./a=b/x.json");
});

const REFUSED = {
  '{"strikt": true}': /^2 Unknown key "strikt" did you mean "strict"/,
  '{"--strict": true}': /did you mean "strict"/,
  '{"o": "a"}': /did you mean "output"/,
  '{"strict": "yes"}': /^12 "strict" takes true or false/,
  '{"genout": [".rx"]}': /takes a string/,
  '{"define": {"a": 1}}': /takes a string, or a list/,
  '{"lang": "perl"}': /takes js or ruby/,
  '{"files": []}': /names no input/,
  '{"allow-read": "/"}': /cannot hold the permission flag/,
  '{"timeout": "9"}': /cannot hold the permission flag/,
  '{"sandbox": false}': /cannot hold the permission flag/,
  '{"project": "q"}': /cannot hold "project"/,
  '{"rdoc": true}': /cannot hold "rdoc"/,
  '["a"]': /^2 A job is an object/,
};

Deno.test("project: a slip is wrong usage, with its place", async () => {
  const more = {
    "": /not JSON/,
    '{"a" 1}': /^6 .*colon expected/,
    '[{}, {"force": true}]': /^6 --force needs/,
  };
  for (const [text, pattern] of Object.entries({ ...REFUSED, ...more })) {
    const error = await Promise.try(jobsOf, text).catch((error) => error);
    assert(error instanceof UsageError, text);
    assert.match(`${error.location?.column} ${error.message} ${error.hint}`, pattern);
  }
});

Deno.test("project: the schema is current, and agrees with the reader", async () => {
  const text = Deno.readTextFileSync(join(ROOT, "mucgly.schema.json"));
  assert.equal(text, schemaText(), "run: deno run -A scripts/schema.ts");
  const accepts = new Ajv({ allowUnionTypes: true, allowMatchingProperties: true }).compile(
    JSON.parse(text),
  );
  for (const slip of Object.keys(REFUSED)) assert(!accepts(JSON.parse(slip)), slip);
  const good = [{
    $schema: "s",
    files: ["a"],
    out_dir: "o",
    "no-init": true,
    lang: "js",
    define: "a=1",
  }];
  assert(accepts(good) && accepts(good[0]));
  assert.equal((await jobsOf(JSON.stringify(good))).length, 1);
});

for (const [way, flags] of Object.entries(WAYS)) {
  Deno.test(`project: jobs run in order, each in its own environment, ${way}`, async () => {
    using folder = new Folder({
      "p/mucgly.json": JSON.stringify([
        { files: "src", genout: ".1", "out-dir": "mid", exclude: "src/no.*", define: "n=job" },
        { files: "mid", genout: ".2", "out-dir": "out", beg_sep: "[", end_sep: "]" },
      ]),
      "p/src/a.2.1": "-<@seen = 1>--<.n + all>- [.typeof n] [.@seen ?? 0] [.all]",
      "p/src/no.1": "-<.boom>-",
    });
    const args = [...flags, ...PROJECT, "-D", "all=!"];
    const checked = await folder.mucgly([...args, "--check"]);
    assert.match(
      checked.stderr,
      /^p\/mid\/a.2: missing\np\/out\/a: missing\n2 outputs .*--project/,
    );
    assert.deepEqual([checked.code, folder.list().length], [3, 3]);
    assert.equal((await folder.mucgly([...args, "--depfile", "d"])).stderr, "");
    assert.equal(folder.read("p/out/a"), "job! undefined 0 !");
    assert.match(
      folder.read("d"),
      /^p\/mid\/a.2 p\/out\/a: \\\n +p\/mucgly.json \\\n +p\/src\/a.2.1\n/,
    );
    assert.equal((await folder.mucgly([...args, "--check"])).code, 0);
  });

  Deno.test(`project: data keeps its order, and may be standard input, ${way}`, async () => {
    using folder = new Folder({
      "p/mucgly.json": `[{"files": "t", "data-format": "yaml", "data": "v=base", "define": "v.b:=1",
        "data-format": "toml", "merge": "v=more"}, {"files": "t", "data": "v=-"}]`,
      "p/base": "{a: 0, b: 0, c: 0}",
      "p/more": "c = 2",
      "p/t": "-<.v>-",
    });
    const { stdout, stderr } = await folder.mucgly([...flags, ...PROJECT], { stdin: "3" });
    assert.equal(stdout + stderr, '{"a":0,"b":1,"c":2}3');
  });

  Deno.test(`project: no module state passes from job to job, ${way}`, async () => {
    using folder = new Folder({
      "p/mucgly.json": '[{"files": "t"}, {"files": "t"}]',
      "p/m.js": "let n = 0; export const next = () => ++n",
      "p/t": '-<import { next } from "./m.js">--<.next()>-',
    });
    assert.equal((await folder.mucgly([...flags, ...PROJECT])).stdout, "11");
  });

  Deno.test(`project: every job gets standard input, ${way}`, async () => {
    using folder = new Folder({ "p/mucgly.json": '[{"define": "n=1"}, {"define": "n=2"}]' });
    assert.equal(
      (await folder.mucgly([...flags, ...PROJECT], { stdin: "-<.n>-;" })).stdout,
      "1;2;",
    );
  });
}

Deno.test("project: a failure ends the run, and no job replaces another's output", async () => {
  const job = (files: string, output: string) => ({ files, output });
  for (
    const [second, message] of [
      [job("bad", "2"), /^p\/bad:1:4: /],
      [job("b", "1"), /"p\/1": it is an output of job 1, and also an output of job 2/],
      [job("b", "mucgly.json"), /it is an input/],
    ] as const
  ) {
    const text = JSON.stringify([job("a", "1"), second, job("a", "3")]);
    using folder = new Folder({
      "p/mucgly.json": text,
      "p/a": "a",
      "p/b": "b",
      "p/bad": "-<.boom>-",
    });
    const { code, stderr } = await folder.mucgly(PROJECT);
    assert.match(stderr, message);
    assert.deepEqual([code, folder.read("p/1"), folder.list().length], [1, "a", 5]);
  }
});

Deno.test("project: it is never read unasked", async () => {
  using folder = new Folder({ "mucgly.json": '{"define": "n=1"}', t: "-<.typeof n>-" });
  assert.equal((await folder.mucgly(["t"])).stdout, "undefined");
});

Deno.test("project: in the sandbox it may name nothing outside its folder", async () => {
  using folder = new Folder({ "p/t": "", "p/.x./a": "", "other/s": "", "p2/t": "" });
  folder.link("p/link", "../other");
  folder.link("other/back", "../p/t");
  for (
    const job of [
      { files: "../p2/t" },
      { files: "link/s" },
      { files: "../other/back" },
      { files: "t", output: folder.at("o") },
      { files: "t", "out-dir": ".." },
      { files: "t", "include-dir": "link" },
      { files: "t", data: "x=../other/s" },
      { files: "t", configs: "../other/s" },
      { files: "t", output: "o", depfile: "../d" },
      { files: ".x./a", genout: "x" },
      { files: ".y./later", genout: "y" },
    ]
  ) {
    folder.write("p/mucgly.json", JSON.stringify([{ files: "t", output: "first" }, job]));
    const before = folder.list();
    const { code, stderr } = await folder.mucgly(["--sandbox", ...PROJECT]);
    assert.match(stderr, /^p\/mucgly.json:1:\d+: error: .*outside its folder/, JSON.stringify(job));
    assert.deepEqual([code, folder.list()], [2, before]);
  }
  folder.write("p/mucgly.json", '{"files": "../p2/t"}');
  assert.equal((await folder.mucgly(PROJECT)).code, 0);
});
