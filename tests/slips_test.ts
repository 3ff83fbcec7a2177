import assert from "node:assert/strict";
import { Folder, mucgly } from "./support/cli.ts";
import { expanded, fails, failure, type Setup } from "./support/library.ts";

const variables = { host: "h", i: 0, o: { k: 1 } };
const BLOCK = "-<:define f(a)>-[-<.a>-]-<:end>-";
const LATER = "-<:define f(a)>-[-<.await a>-]-<:end>-";

async function warnings(template: string, setup?: Setup): Promise<string[]> {
  const found: string[] = [];
  const onWarning = ({ message, hint }) => found.push(`${message} | ${hint}`);
  await expanded(template, { variables, onWarning, ...setup });
  return found;
}

const compiled = (template: string) => `-<:case 1>--<:when 1>-${template}-<:end>-`;

/** A template, its one warning, and whether it is a slip under strict too. */
const SLIPS: [string, RegExp, boolean?][] = [
  ['x\nputs("C:\\\\new\\\\old");', /^<TEXT>:2:9: .*written as one.*:strict/],
  ["a \\\nb", /:1:3: This escape is dropped/],
  ["My\\ Files -<.1>-", /:1:3: /],
  ["-<.1>- a\\\\.", /:1:9: /],
  ["-<:if 1>-\n\\\\\n-<:end>-", /:2:1: /],
  ["<td>-</td><td>-</td>", /:1:5: This is a comment.*:strict/],
  ["a -<host>-", /:1:3: .*no effect.*-<\.…>-/, true],
  ["-<@host>--<o.k>-", /:1:1: .*no effect/, true],
  ["-<i + 1>-", /no effect/, true],
  ["-<i ? 'a' : `${host}`>-", /no effect/, true],
  ["-<o?.['k'] as number\n>-", /no effect/, true],
  [`${BLOCK}-<f(1)>-`, /:1:33: The text of this defined block/, true],
  ["-<:define f>-a-<:end>--<f>-", /defined block/, true],
  [`${BLOCK}-<for (const x of [1]) f(x)>-`, /defined block/, true],
  [`${BLOCK}-<@f(1).trim()>-`, /defined block/, true],
  [`${BLOCK}-<host && (i ? 0 : f(1))>-`, /defined block/, true],
  [`${BLOCK}-<[1].map((n) => f(n)).join("")>-`, /defined block/, true],
  [`${BLOCK}-<[1].map(f)>-`, /defined block/, true],
  ["-<:if i>-1 && i<o.k>-a-<:end>-", /The macro ends/, true],
  ["-<+:if i>-1>-\n-<:end>-", /The macro ends/, true],
  ["-<:if i>- 1 && typeof i>-a-<:end>-", /The macro ends/, true],
  [`${LATER}-<await f(1)>-`, /defined block/, true],
  [`${LATER}-<f(1)>-`, /defined block/, true],
  ["-<:if i>-1>-\n-<:end>-", /:1:8: The macro ends at this ">-".*"\\>-"/, true],
  ["-<.i>-o.k ? 'a b' : 2>-", /:1:5: The macro ends/, true],
  ["// \udc95\\\nint a;", /:1:5: .*not UTF-8.*--encoding/],
  ["\udc95\\-<.1>-", /--encoding/, true],
];

for (const [template, pattern, alsoStrict] of SLIPS) {
  Deno.test(`slips: ${JSON.stringify(template)}`, async () => {
    const [warning, ...more] = await warnings(template);
    assert.match(warning, pattern);
    assert.deepEqual(more, []);
    assert.equal((await warnings(compiled(template))).length, 1);
    if (!alsoStrict) return assert.deepEqual(await warnings(template, { strict: true }), []);
    const { message, hint } = await failure(template, { variables, strict: true });
    assert.equal(`${message} | ${hint}`, warning);
  });
}

for (
  const template of [
    'printf("a\\n"); \\-<.1\\>- caf\udce9\\n',
    "-<let a>-\\\n\\\nb\\\n\\\\-<.1>-\\ c\\\\\\-<",
    "-<:raw>-\\\\ -</td>-<:end>-",
    "a-</note>-b-</ td> x>-",
    "-<>--<// note>--<i++>--<@a = 1>--<o.k ||= 2>--<delete o.z>--<new Map>--<i && Mucgly.write(1)>--<await i>--<debugger>-",
    "-<function g() {}>--<g>--<g()>--<Mucgly.block>-",
    `${BLOCK}-<const t = f(1); @u = f(2); [].push(f(3)); Mucgly.write(f(4))>--<.f(5)>-`,
    `${BLOCK}-<const keep = (t) => @t = t>--<keep(f(1))>--<keep([1].map(f).join())>--<!i && (@u = f(2))>--<host.trim()>-`,
    "-<:define quiet>-\n-<:divert d>-a-<:end>-\n-<:end>--<quiet>--<quiet()>--<:undivert d>-",
    "-<.host>-: >-\n  text\n-<.host>-_key: >-\n- -<.host>- >-",
    "<b>-<.i>-px</b>-<.i>-th<br>-\n-<.i>-1\\>- -<.host>-.c >-\n-<.i>-a b>-",
  ]
) {
  Deno.test(`no slip: ${JSON.stringify(template)}`, async () => {
    assert.deepEqual([...await warnings(template), ...await warnings(compiled(template))], []);
  });
}

Deno.test("no slip: a dash in a cell, under strict", async () => {
  assert.equal(
    await expanded("<td class=c-<.1>-x>-</td>", { strict: true }),
    "<td class=c1x>-</td>",
  );
});

Deno.test("slips: once for each file and kind, and no escape under classic", async () => {
  const files = { p: "a\\\\b\\\\-<.1>- -<host>-" };
  const found = await warnings("\\\\. -<:include p>--<:include p>--<host>--<host>- \\ .", {
    files,
  });
  assert.deepEqual(found.map((text) => text.split(": ")[0]), [
    "<TEXT>:1:1",
    "p:1:2",
    "p:1:14",
    "<TEXT>:1:33",
  ]);
  assert.deepEqual(await warnings("a\\\\b\\ c", { classic: true }), []);
});

Deno.test("slips: --no-warnings and --fatal-warnings", async () => {
  using folder = new Folder({ o: "old" });
  const quiet = await folder.mucgly(["--no-warnings"], { stdin: "a\\\\b-<Mucgly.warn('x')>-" });
  assert.deepEqual([quiet.code, quiet.stdout, quiet.stderr], [0, "a\\b", ""]);
  for (
    const stdin of ["a\\\\b", "-<try { Mucgly.warn('x') } catch {}>-", "-<:divert d>-a-<:end>-"]
  ) {
    const { code, stderr } = await folder.mucgly(["--fatal-warnings", "-o", "o"], { stdin });
    assert.match(stderr, /^<STDIN>:1:\d+: error: /);
    assert.deepEqual([code, folder.read("o")], [1, "old"]);
  }
});

fails("a promise as text", {
  "joined": [`${LATER}\n-<.[1].map(f).join()>-`, /^<TEXT>:2:1: .*a promise.*await/],
  "added": [`${LATER}-<.f(1) + "a">-`, /a promise/],
  "in a template literal": [LATER + "-<.`${f(1)}`>-", /a promise/],
  "in JSON": [`${LATER}-<.JSON.stringify([f(1)])>-`, /a promise/],
  "from expand": ["-<.Mucgly.expand('a') + 1>-", /a promise/],
  "from capture": ["-<.String(Mucgly.capture(async () => {}))>-", /a promise/],
});

fails("hints", {
  "an end hook in a string": ["-<.'k: >-'>-", /first end hook/],
  "an end hook in a template literal": ["-<.`then >-`>-", /first end hook/],
  "an end hook after an arrow": ["-<.[1].map(x=>-x)>-", /first end hook/],
  "an end hook after an arrow's parentheses": ["-<const f = ()=>-1>-", /first end hook/],
  "an end hook in a loop's header": ["-<:for x of [1].map((x)=>-x)>--<:end>-", /first end hook/],
  "a reserved word": ["-<.package>-", /@package/],
  "a reserved word's member": ["-<.1 + interface.name>-", /@interface/],
  "a reserved word in a condition": ["-<:if default>--<:end>-", /@default/],
  "a keyword as a variable": ["-<.class>-", /@class/],
  "no such hint for other errors": ["-<const = 1 +>-", /^[^@]*$/],
});

for (const flags of [[], ["--sandbox"]]) {
  Deno.test(`a write at the end of the run is an error ${flags}`, async () => {
    using folder = new Folder({ o: "old" });
    const stdin = "\n-<setTimeout(() => Mucgly.write(1), 50)>-ok";
    const { code, stderr } = await folder.mucgly([...flags, "-o", "o"], { stdin });
    assert.match(stderr, /^<STDIN>:2:\d+: error: .*the output is closed/);
    assert.deepEqual([code, folder.read("o")], [1, "old"]);
  });
}

Deno.test("a timer that is left running does not hold the run up for good", async () => {
  const { code, stdout, stderr } = await mucgly([], { stdin: "-<setInterval(() => {}, 1e6)>-ok" });
  assert.deepEqual([code, stdout], [0, "ok"]);
  assert.match(stderr, /warning: .*still running/);
});
