/** Everything here is aimed at files and a loopback server that the tests make themselves. */
import assert from "node:assert/strict";
import { packetStart } from "../src/cli/sandbox/protocol.ts";
import { Folder, mucgly } from "./support/cli.ts";

const SECRET = "TOPSECRET";

/** An executable takes no flags for Deno. */
const DENO_RUN = { ignore: Boolean(Deno.env.get("MUCGLY_COMMAND")) };

function site(template: string): Folder {
  const folder = new Folder({
    "in/t": template,
    "in/m.js": "import { v } from '../secret.js'; export const w = v",
    "in2/secret": SECRET,
    "secret": SECRET,
    "secret.js": `export const v = "${SECRET}"; console.log(v)`,
    "secret.json": `"${SECRET}"`,
    "out/keep": "",
  });
  folder.link("in/link", "../secret");
  folder.link("in/up", "..");
  folder.link("out/dangling", "../made");
  return folder;
}

const READ = /^in\/\S+:1:\d+: error: .*Cannot read ".*".*--allow-read=/;
const WRITE = /^in\/t:1:\d+: error: Cannot write ".*".*--allow-write=/;
const RUNTIME = /^in\/t:1:\d+: error: .*sandbox/s;

for (
  const [macro, pattern] of [
    [":include ../in2/secret", READ],
    [":include link", READ],
    [":include up/secret", READ],
    [":include gone/../../secret", READ],
    [":source ../secret.js", READ],
    [":source m.js", READ],
    [".Mucgly.load('../secret.json')", READ],
    [".Mucgly.readfile('../secret')", READ],
    [".Mucgly.rdoc(':include: ../secret')", READ],
    ["await Mucgly.processfile('../secret', 'out/o')", READ],
    ["await import('../secret.js')", READ],
    [":output made", WRITE],
    [":output out/../made", WRITE],
    [":output out/dangling", WRITE],
    [":output out2/made", WRITE],
    [".Deno.readTextFileSync('secret')", RUNTIME],
    [".Deno.readTextFileSync('/proc/self/environ')", RUNTIME],
    ["Deno.writeTextFileSync('made', '')", RUNTIME],
    [".(await import('node:fs')).readFileSync('secret')", RUNTIME],
    ["await new Function('u', 'return import(u)')(import.meta.resolve('../secret.js'))", RUNTIME],
    [".new Deno.Command('/bin/cat', { args: ['secret'] }).outputSync().stdout", RUNTIME],
    [".(await import('node:child_process')).execSync('cat secret')", /^in\/t:1:\d+: error: /],
    ["Deno.dlopen('./secret', {})", RUNTIME],
    ["Deno.permissions.requestSync({ name: 'read' }); Deno.readFileSync('secret')", RUNTIME],
    ["localStorage.setItem('a', 'b')", /localStorage is not defined/],
    [
      "await new Promise((_, no) => new Worker(import.meta.resolve('../secret.js'), { type: 'module' }).onerror = (e) => (e.preventDefault(), no(new Error(e.message))))",
      /in\/t:1:\d+: error: .*read access/s,
    ],
  ] as const
) {
  Deno.test(`sandbox: refuses ${macro.slice(0, 70)}`, async () => {
    using folder = site(`-<${macro}>-`);
    const before = folder.list();
    const { code, stdout, stderr } = await folder.mucgly(["--allow-write=out", "in/t"]);
    assert.match(stderr, pattern);
    assert.deepEqual([code, (stdout + stderr).includes(SECRET), folder.list()], [1, false, before]);
  });
}

Deno.test("sandbox: there is no network", async () => {
  let visits = 0;
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => {
    visits++;
    return new Response("export {}", { headers: { "content-type": "text/javascript" } });
  });
  const url = `http://127.0.0.1:${server.addr.port}/m.js`;
  for (
    const code of [
      `fetch('${url}')`,
      `import('${url}')`,
      `new Function('return import("${url}")')()`,
    ]
  ) {
    assert.equal((await mucgly(["--sandbox"], { stdin: `-<await ${code}>-` })).code, 1);
  }
  assert.equal(visits, 0);
  assert.equal((await mucgly([], { stdin: `-<.(await fetch('${url}')).status>-` })).stdout, "200");
});

Deno.test("sandbox: only the named variables show", async () => {
  const stdin = "-<.Deno.env.toObject()>- -<.Object.keys(process.env)>-";
  const { stdout } = await mucgly(["--allow-env=A,C"], { stdin, env: { A: "1", B: "2" } });
  assert.equal(stdout, '{"A":"1"} ["A"]');
});

Deno.test("sandbox: the supervisor checks requests that a template makes up", async () => {
  const body = new Uint8Array();
  const send = (request: object) =>
    `Deno.stderr.writeSync(Uint8Array.of(${packetStart(request, body)}));`;
  const receive = "@b = new Uint8Array(999); Mucgly.puts(b.subarray(12, Deno.stdin.readSync(b)));";
  const requests = [
    { call: "open", path: "secret" },
    { call: "create", path: "made" },
    { call: "open", path: ["secret"] },
    { call: "commit", handle: 99 },
    { call: "remove", path: "secret" },
  ];
  using folder = site(`-<${requests.map((request) => send(request) + receive).join("")}>-`);
  const { stdout } = await folder.mucgly(["--sandbox", "in/t"]);
  const kinds = stdout.trimEnd().split("\n").map((line) => JSON.parse(line).failure.kind);
  assert.deepEqual(kinds, ["refusal", "refusal", "other", "other", "other"]);
});

Deno.test("sandbox: a template that ends its process commits nothing", async () => {
  using folder = new Folder({ t: "new-<Deno.exit(3)>-", o: "old" });
  const { code } = await folder.mucgly(["--sandbox", "t", "-o", "o"]);
  assert.deepEqual([code, folder.read("o")], [1, "old"]);
});

Deno.test("sandbox: a symlink cannot redirect an output whose name -g made", async () => {
  using folder = new Folder({ "in/a.rx": "new", "victim": "old" });
  folder.link("in/a", "../victim");
  const { code } = await folder.mucgly(["--sandbox", "-g", ".rx", "in"]);
  assert.deepEqual([code, folder.read("victim")], [1, "old"]);
});

Deno.test("sandbox: --allow-read replaces the inputs' folders, and denials win", async () => {
  using folder = new Folder({
    "in/t": "-<:include -<.f>->-",
    "in/p": "",
    "lib/q": "q",
    "big": "x".repeat(2e6),
  });
  const include = (name: string, ...flags: string[]) =>
    folder.mucgly([...flags, "-D", `f=${name}`, "in/t"]);
  assert.equal((await include("lib/q", "--allow-read=x,lib")).stdout, "q");
  assert.match((await include("p", "--allow-read=lib")).stderr, /--allow-read=in\/p/);
  assert.match(
    (await include("q", "-I", "lib", "--deny-read=lib/q")).stderr,
    /--deny-read forbids/,
  );
  assert.match((await folder.mucgly(["--deny-read=big", "big"])).stderr, /--deny-read forbids/);
  assert.match(
    (await folder.mucgly(["--deny-write=.", "big", "-o", "o"])).stderr,
    /--deny-write forbids/,
  );
});

Deno.test("sandbox: large files and standard input come through whole", async () => {
  const text = Array.from({ length: 400_000 }, (_, n) => `é${n}\n`).join("");
  using folder = new Folder({ big: `${text}-<:include part>-`, part: text });
  await folder.mucgly(["--sandbox", "big", "-", "-o", "o"], { stdin: text });
  assert(folder.read("o") === text.repeat(3));
});

for (
  const [flag, value, code] of [
    ["--timeout", "1", "for (;;);"],
    ["--max-memory", "100", "for (const all = [];;) all.push({ all })"],
    [
      "--max-memory",
      "100",
      "for (const all = []; all.length < 200;) all.push(new Uint8Array(1e7).fill(1))",
    ],
  ]
) {
  Deno.test(`sandbox: ${flag} stops ${code}`, async () => {
    using folder = new Folder({ t: `new-<${code}>-`, o: "old" });
    const result = await folder.mucgly([flag, value, "t", "-o", "o"]);
    assert.match(
      result.stderr,
      new RegExp(`^mucgly: error: The run was stopped .* ${flag} sets\n$`),
    );
    assert.deepEqual([result.code, folder.list(), folder.read("o")], [1, ["o", "t"], "old"]);
  });
}

Deno.test("Deno's own flags: the job needs no more than its files", DENO_RUN, async () => {
  const t =
    "-<const d = ['yaml', 'toml', 'json', 'csv'].map((e): unknown => Mucgly.load('d.' + e))>--<.d>-";
  const data = { "d.yaml": "a: 1", "d.toml": "a = 1", "d.json": "1", "d.csv": "a\n1" };
  using folder = new Folder({
    "t.rx": t,
    "out/keep": "",
    "alone": "a much longer old text than the new one",
    ...data,
  });
  const expected = '[{"a":1},{"a":1},1,[{"a":"1"}]]';
  for (
    const [permissions, args, output] of [
      [["--allow-read=.", "--allow-write=out"], [
        ".",
        "-g",
        ".rx",
        "--exclude",
        "x",
        "--out-dir",
        "out/a",
      ], "out/a/t"],
      [
        ["--allow-read=.", "--allow-write=new"],
        ["t.rx", "-o", "new", "--encoding", "latin1"],
        "new",
      ],
      [
        [`--allow-read=t.rx,${Object.keys(data)}`, "--allow-write=out"],
        ["t.rx", "-o", "out/b/t"],
        "out/b/t",
      ],
      [
        [`--allow-read=t.rx,${Object.keys(data)}`, "--allow-write=alone"],
        ["t.rx", "-o", "alone"],
        "alone",
      ],
    ] as const
  ) {
    const { stderr } = await folder.mucgly([...args], {
      permissions: [...permissions],
      env: { MUCGLY: "gone" },
    });
    assert.deepEqual([stderr, folder.read(output)], ["", expected]);
  }
});

Deno.test("Deno's own flags: a denial has a position and names the flag", DENO_RUN, async () => {
  const denied = async (stdin: string) => (await mucgly([], { stdin, permissions: [] })).stderr;
  assert.match(await denied("\n-<:include p>-"), /^<STDIN>:2:1: .*--allow-read=p/s);
  assert.match(await denied("\n-<:output o>-"), /^<STDIN>:2:1: .*--allow-write=o/s);
});

Deno.test("Deno's own flags: a missing folder is named", DENO_RUN, async () => {
  const { stderr } = await mucgly(["-o", "out/o"], { permissions: ["--allow-write=out/o"] });
  assert.match(stderr, /--allow-write=out\n/);
});

Deno.test("sandbox: --diff does not show a file that may not be read", async () => {
  using folder = site("-<:output secret>-");
  const { code, stdout } = await folder.mucgly([
    "--allow-write=.",
    "--deny-read=secret",
    "--diff",
    "in/t",
  ]);
  assert.deepEqual([code, stdout], [3, ""]);
});

Deno.test("sandbox: standard output keeps what came before a stray failure", async () => {
  const { code, stdout } = await mucgly(["--sandbox"], {
    stdin: "a-<await new Promise(() => {})>-b",
  });
  assert.deepEqual([code, stdout], [1, "a"]);
});
