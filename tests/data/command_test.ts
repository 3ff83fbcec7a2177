import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { ROOT } from "../support/cli.ts";
import { Folder } from "../support/shared_cli.ts";
import { workbook } from "./workbook.ts";

const FILES = {
  "t": "-<.a>-",
  "base.yaml": "a: {x: &s {p: 1, q: [1, 2]}, y: *s, z: !Ref b}",
  "over.json": '{"a": {"x": {"q": [3], "__proto__": {"r": 1}}, "z": {"!Sub": "c"}}}',
  "empty.yaml": "# nothing",
  "empty.json": "",
  "notes.jsonc": "// nothing",
  "flags.yaml": "a: {on: true, port: 80, tag: x}",
  "units": Buffer.from("u\n°C", "latin1"),
};

for (
  const [args, stdin, output] of [
    [
      "--data base.yaml --merge over.json",
      "",
      '{"x":{"p":1,"q":[3],"__proto__":{"r":1}},"y":{"p":1,"q":[1,2]},"z":{"!Sub":"c"}}',
    ],
    ["-D a.b=1 --merge a=- --merge a=empty.yaml", '{"c": 2}', '{"b":"1","c":2}'],
    ["-D a:=[1,{}] -D a.1.b:=true -D a.2=x=y", "", '[1,{"b":true},"x=y"]'],
    [
      "-D a.__proto__.b=1 -D a.k8s\\.io/name=x -D a.4=y",
      "",
      '{"__proto__":{"b":"1"},"k8s.io/name":"x","4":"y"}',
    ],
    ["-D a=1 --merge empty.json --merge a=notes.jsonc --merge -", " ", "1"],
    ['-D a:={"s":[{"p":[[]]}]} -D a.s[0].p[0][0]=x -D a.s[1]=y', "", '{"s":[{"p":[["x"]]},"y"]}'],
    ["-D a:=[[1]] -D a[0][1]:=2 -D a.0[2]:=3", "", "[[1,2,3]]"],
    ["-D a.s[0]=x", "", '{"s[0]":"x"}'],
    ["--data flags.yaml -D a.on:=false -D a.tag=2", "", '{"on":false,"port":80,"tag":"2"}'],
    ["--data-option format=csv --data-option header:=false --data a=-", "1,2", '[["1","2"]]'],
    [
      "--data-option text:=true --data b=flags.yaml --data flags.yaml",
      "",
      '{"on":true,"port":80,"tag":"x"}',
    ],
    ["--data-format yaml --data -", "a: 1", "1"],
    [
      "--data-format csv --data-encoding latin1 --data a=units --data b=over.json",
      "",
      '[{"u":"°C"}]',
    ],
    ["--sandbox --data-format toml --data a=-", "b = 1", '{"b":1}'],
  ]
) {
  Deno.test(`data: ${args}`, async () => {
    using folder = new Folder(FILES);
    const { stdout, stderr } = await folder.mucgly([...args.split(" "), "t"], { stdin });
    assert.deepEqual([stdout, stderr], [output, ""]);
  });
}

for (
  const [args, status, message] of [
    ["--data a=-", 2, /cannot both come from standard input/],
    ["--data a=- t -", 2, /cannot both/],
    ["--data a=- --merge b=- t", 2, /Only one/],
    ["--data a=- --watch t", 2, /--watch needs data in files/],
    ["--data base.yaml --data-format csv t", 2, /must come before/],
    ["--data-format xls --data units t", 2, /Unknown data format/],
    ["--data-encoding x --data units t", 2, /Unknown encoding/],
    ["--data-option all --data units t", 2, /takes KEY=TEXT or KEY:=JSON/],
    ["--data-option shet=A --data units t", 2, /no option "shet"[^]*did you mean "sheet"/],
    ["--data-option header=2 --data units t", 2, /"header" of --data-option takes[^]*header:=2/],
    ["--data-option lists=a --data units t", 2, /lists:=\["a"\]/],
    ["--data-option sheet:=A --data units t", 2, /not JSON/],
    ["--data-option format=xls --data units t", 2, /Unknown data format/],
    ["--data units --data-option all:=true t", 2, /must come before/],
    ["--data empty.json t", 1, /^empty.json:1:1: /],
    ["-D a[0]=1 t", 1, /Cannot set a\[0\]: a is not a list/],
    ['-D a:={"s":[]} -D a.s[1]=1 t', 1, /Cannot set a.s\[1\]: a.s is a list/],
    ["--fatal-warnings --data flags.yaml -D a.on=false t", 1, /^<-D>:1:6: [^]*a.on:=false/],
    ["--fatal-warnings --data flags.yaml -D a.port=81 t", 1, /number[^]*a.port:=81/],
    ["--fatal-warnings --data flags.yaml -D a.on=it's t", 1, /-D 'a.on:="it'\\''s"'/],
    ["-D a..b=1 t", 2, /-D takes/],
    ["-D a=1 -D a.b=2 t", 1, /Cannot set a.b: a is not an object/],
    ["-D a:=[] -D a.b=2 t", 1, /a is a list/],
    ["--data a=- t", 1, /^<STDIN>:1:1: [^]*--data-format/],
  ] as const
) {
  Deno.test(`data: refuses ${args}`, async () => {
    using folder = new Folder(FILES);
    const { code, stderr } = await folder.mucgly(args.split(" "), { stdin: "a: 1" });
    assert.equal(code, status);
    assert.match(stderr, message);
  });
}

Deno.test("data: a project's options reach a run and the type checker", async () => {
  using folder = new Folder({
    "p.json": '{ "files": "t", "data-option": "ordered:=true", "data": "a=d.xml" }',
    "d.xml": '<a>x<b k="1">y</b></a>',
    "t": "-<:for c of a.children>--<.c.attributes?.k ?? c>--<:end>-" +
      '-<.a.children.filter((c) => c.name === "b")[0].children.map((c) => c.name ?? c)>-',
    "slip": "-<:for c of a.children>--<:if c.name>--<.c.childern>--<:end>--<:end>-",
  });
  const [run, checked, slip] = await Promise.all(
    [[], ["--typecheck"], ["--typecheck", "slip"]].map((more) =>
      folder.mucgly(["--project", "p.json", ...more])
    ),
  );
  assert.deepEqual([run.stdout, run.stderr], ['x1["y"]', ""]);
  assert.deepEqual([checked.code, checked.stdout, checked.stderr], [0, "", ""]);
  assert.match(slip.stdout + slip.stderr, /childern[^]*children/);
});

const EVERY_FORMAT = {
  "d.jsonc": '{"a": "1",}',
  "d.jsonl": '{"a": "1"}',
  "d.yaml": "a: '1'",
  "d.toml": "a = '1'",
  "d.csv": "a\n1",
  "d.xlsx": workbook({
    sheets: { A: '<row><c t="str"><v>a</v></c></row><row><c><v>1</v></c></row>' },
    formats: ["0;@"],
  }),
  "d.xml": "<a>1</a>",
  "d.env": "a=1",
  "d.ini": "a=1",
};
const NAMES = Object.keys(EVERY_FORMAT);
const LOAD_ALL = NAMES.map((name) => `-<.[Mucgly.load("${name}", {})].flat()[0].a>-`).join("");
const ONES = "1".repeat(NAMES.length);

Deno.test("data: every format loads in the sandbox, and under narrow permissions", async () => {
  const flagged = NAMES.map((_, n) => `-<.[d${n}].flat()[0].a>-`).join("");
  using folder = new Folder({ ...EVERY_FORMAT, loads: LOAD_ALL, flagged });
  const flags = NAMES.flatMap((name, n) => ["--data", `d${n}=${name}`]);
  for (const args of [["loads"], ["flagged", ...flags]]) {
    const results = await Promise.all([
      folder.mucgly(["--sandbox", ...args]),
      folder.mucgly(args, { permissions: ["--allow-read=."] }),
    ]);
    for (const { stdout, stderr } of results) assert.deepEqual([stdout, stderr], [ONES, ""]);
  }
});

Deno.test("data: every format loads from memory, without any permission", async () => {
  const files = Object.entries(EVERY_FORMAT).map(([name, content]) =>
    `"${name}": Uint8Array.of(${[...Buffer.from(content)]})`
  );
  using folder = new Folder({
    "host.js": `import { expand, MemoryFileSystem } from "${import.meta.resolve("../../mod.ts")}";
      console.log(await expand(\`${LOAD_ALL}\`, { fileSystem: new MemoryFileSystem({ ${files} }) }));`,
  });
  const deno = [Deno.execPath(), "run", "-q", "--no-prompt", "--config", join(ROOT, "deno.json")];
  const { stdout, stderr } = await folder.exec([...deno, "host.js"]);
  assert.deepEqual([stdout, stderr], [`${ONES}\n`, ""]);
});
