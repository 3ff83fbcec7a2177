import assert from "node:assert/strict";
import { command, Folder } from "../support/cli.ts";
import { Client } from "./client.ts";
import { DATA } from "./support.ts";

const span = ({ start, end }) => `${start.line}:${start.character}-${end.line}:${end.character}`;

Deno.test("--lsp", async (test) => {
  using folder = new Folder({
    ...DATA,
    "mucgly.json": JSON.stringify([
      { files: "src", genout: ".rx", data: ["regs.json", "pins=pins.csv"], configs: "c.js" },
      { files: "other.txt", beg_sep: "{{", end_sep: "}}", define: "only=1" },
    ]),
    "c.js": 'Deno.writeTextFileSync("ran", "");\n/** In hex. */\nfunction hex(n) { return `${n}` }',
    "other.txt": "",
    "a.xml": '<a id="1" name="n"/>',
    "src/t.rx": "",
    "src/list.rx": "-<:for r of regs>--<:include parts/row.txt>--<:end>-",
    "src/parts/row.txt": "-<.r.name>-",
    "src/parts/lib.ts": "\nexport const two = 2;",
    "unsaved/mucgly.json": '{ "files": "src", "genout": ".rx", "define": "n=1", "watch": true }',
    "broken/mucgly.json": '{ "strickt": true }',
  });
  await using client = await Client.start(command(), folder.path);
  const T = "src/t.rx";

  await test.step("findings follow the keys, with emoji and CRLF", async () => {
    await client.type(T, "😀\r\n😀 -<.regs[0].nmae>- -<chip>-\r\n");
    const [error, slip] = await client.findings(T, 2);
    assert.deepEqual([span(error.range), error.severity, slip.severity], ["1:14-1:18", 1, 2]);
    assert.match(error.message, /'nmae' does not exist[^]*did you mean name/);
    await client.type(T, "name", error.range);
    assert.equal(span((await client.findings(T, 1))[0].range), "1:21-1:29");
  });

  await test.step("a half-written template is checked to its end", async () => {
    await client.type(T, "-<:for r of regs>-\n-<.r.\n-<.r.nmae>-\n");
    const found = await client.findings(T, 3);
    assert.deepEqual(found.map(({ range }) => range.start.line), [0, 1, 2]);
  });

  await test.step("each template has the flags of its job", async () => {
    await client.type("other.txt", "-<.a>- {{.only}} {{.chip}}");
    assert.match((await client.findings("other.txt", 1))[0].message, /^chip is not defined/);
    await client.close("other.txt");
    await client.findings("other.txt", 0);
    await client.type("broken/t.rx", "-<.any>-");
    assert.match(
      (await client.findings("broken/t.rx", 1))[0].message,
      /^mucgly.json:1:3: Unknown key/,
    );
    await client.close("broken/t.rx");
    await client.type("unsaved/src/t.rx", "-<.n.x>-");
    assert.match((await client.findings("unsaved/src/t.rx", 1))[0].message, /type 'string'/);
    await client.close("unsaved/src/t.rx");
  });

  await test.step("a document without text, or with an impossible name, stops no other", async () => {
    await client.type("no_text.rx", undefined);
    await client.type("\0.rx", "-<.a>-");
    await client.findings("\0.rx", 1);
    await client.close("no_text.rx");
    await client.close("\0.rx");
  });

  await test.step("completion", async () => {
    const offers = (text: string) =>
      client.ask("completion", T, text).then((items) => items.map(({ label }) => label));
    const has = async (text: string, ...wanted: string[]) => {
      const labels = await offers(text);
      assert.deepEqual(wanted.filter((label) => !labels.includes(label)), [], text);
      assert.deepEqual(
        labels.filter((label) => /mucgly|^postMessage$/.test(label) && label !== "mucgly.json"),
        [],
      );
    };
    const keys = ["fields", "name", "note", "offset", "reset"];
    for (
      const macro of [
        ".r.‸>-",
        ".r.‸",
        ".r.na‸>-",
        ":if hex(r.‸>-",
        ".`${r.‸>-",
        ":for f of r.‸",
        ":call hex(r.‸)>--<:end>-",
        ":define f(a)>--<.a.‸>--<:end>--<.f(r)>-",
        "if (r.‸) {>-",
        "const { ‸ } = r>-",
        "const a = r.‸\nconst b = 1>-",
      ]
    ) {
      assert.deepEqual(
        (await offers(`😀-<:for r of regs>-\r\n-<${macro}\n-<.1>-`)).sort(),
        keys,
        macro,
      );
    }
    await has(
      "-<const n = 1>--<const n = 2>--<:for r of regs>--<.‸>-",
      "n",
      "r",
      "regs",
      "hex",
      "Mucgly",
      "Math",
    );
    await has("-<.ch‸>-", "chip");
    await has("-<@mine = 1>--<.@‸>-", "chip", "mine");
    await has("-<Mucgly.‸>-", "puts", "load");
    await has("-<.Mucgly.load('../hosts.yaml').‸>-", "web", "job");
    await has("-<.pins[0]['‸']>-", "long name");
    await has("-<Mucgly.command('own', () => 1)>--<:‸", "include", "for", "own");
    await has("-<import a from './parts/‸'>-", "lib.ts");
    await has("-<:include ‸>-", "parts/", "list.rx", "regs.json");
    assert.deepEqual((await offers("-<:include parts/r‸>-")).sort(), ["lib.ts", "row.txt"]);
    for (const typed of ['["@‸"]>-', '["@‸', "['@i‸']>-"]) {
      const text = `-<const xml = Mucgly.load("../a.xml")>--<.xml.a${typed}`;
      assert.deepEqual((await offers(text)).sort(), ["@id", "@name"], typed);
    }
    assert.deepEqual(await offers("text.‸ -<.1>-"), []);
    const items = await client.ask("completion", T, "😀-<.pins[0].lo‸>-");
    const { range, newText } = items.find(({ label }) => label === "long name").textEdit;
    assert.deepEqual([span(range), newText], ["0:12-0:15", '["long name"]']);
  });

  await test.step("hover", async () => {
    const hover = async (text: string) => (await client.ask("hover", T, text))?.contents.value;
    assert.match(await hover("-<:for r of regs>--<.‸r.name>-"), /^```ts\nr: \{\s+name: string;/);
    assert.match(await hover("-<const n = 1>--<const n = [1]>--<.‸n>-"), /const n: number\[\]/);
    assert.match(await hover("-<.pins[0].b‸it>-"), /bit: string/);
    assert.match(await hover("-<.h‸ex(1)>-"), /function hex\(n: any\): string\n```\nIn hex./);
    assert.match(await hover("-<Mucgly.pu‸ts()>-"), /line ending/);
    assert.match(await hover("-<.ch‸ip.\n"), /chip: string/);
    assert.equal(await hover("te‸xt -<.1>-"), undefined);
    assert.equal(span((await client.ask("hover", T, "\r\n😀-<.ch‸ip>-")).range), "1:5-1:9");
  });

  await test.step("go to definition", async () => {
    const target = async (text: string) => {
      const [{ uri, range }] = await client.ask("definition", T, text);
      return `${uri.slice(client.uri("").length)} ${span(range)}`;
    };
    assert.equal(await target("-<const n = 1>-\r\n😀-<const n = 2>--<.‸n>-"), "src/t.rx 1:10-1:11");
    assert.equal(await target("-<:for { name } of regs>--<.na‸me>-"), "src/t.rx 0:9-0:13");
    assert.equal(
      await target("-<:if 1>--<:define f>--<:end>--<:end>--<.‸f()>-"),
      "src/t.rx 0:19-0:20",
    );
    assert.equal(await target("-<.h‸ex(1)>-"), "c.js 2:9-2:12");
    assert.equal(await target("-<:include parts/r‸ow.txt>-"), "src/parts/row.txt 0:0-0:0");
    assert.equal(await target("-<:source parts/lib.ts>--<.t‸wo>-"), "src/parts/lib.ts 1:13-1:16");
    assert.equal(await target("-<.ch‸ip>-"), "regs.json 0:2-0:6");
    assert.equal(await target("-<.regs[0].fields[0].na‸me>-"), "regs.json 0:56-0:60");
    assert.equal(
      await target("-<.Mucgly.load('../hosts.yaml').job.im‸age>-"),
      "hosts.yaml 1:7-1:12",
    );
    assert.equal(
      await target("-<.Mucgly.readfile('parts/r‸ow.txt')>-"),
      "src/parts/row.txt 0:0-0:0",
    );
    assert.equal(await target("-<const n = 1>--<.‸n +>-"), "src/t.rx 0:8-0:9");
    assert.equal(await target("-<.pins[0].b‸it>-"), "pins.csv 0:4-0:7");
  });

  await test.step("a change to data or to an included file refreshes the findings", async () => {
    await client.type(
      T,
      "-<.pins[0].speed>-\n-<:for r of regs>--<:include parts/row.txt>--<:end>-",
    );
    await client.findings(T, 1);
    folder.write("pins.csv", "pin,speed\nA,1\n");
    await client.findings(T, 0);
    folder.write("src/parts/row.txt", "\n-<.r.nmae>-");
    const [pointer] = await client.findings(T, 1);
    assert.deepEqual([pointer.range.start, pointer.message.slice(0, 12)], [{
      line: 1,
      character: 18,
    }, "row.txt:2:6:"]);
    assert.equal(span((await client.findings("src/parts/row.txt", 1))[0].range), "1:5-1:9");
    await client.type("regs.json", '{"regs":[{"nmae":"\\\\"}]}');
    await client.findings(T, 0);
    await client.findings("src/parts/row.txt", 0);
    await client.findings("regs.json", 0);
    await client.close("regs.json");
    await client.findings(T, 1);
    await client.close(T);
  });

  await test.step("so does a project file, or an included one, that is made", async () => {
    await client.type("new/t.rx", "-<.n>--<:include row>-");
    await client.findings("new/t.rx", 2);
    folder.write("new/mucgly.json", '{ "define": "n=1" }');
    await client.findings("new/t.rx", 1);
    folder.write("new/row", "");
    await client.findings("new/t.rx", 0);
    await client.close("new/t.rx");
  });

  await test.step("an included file is checked with its includer's names", async () => {
    await client.type("src/parts/row.txt", "-<.r.name>- -<.r.ofset>-");
    assert.match((await client.findings("src/parts/row.txt", 1))[0].message, /did you mean offset/);
  });

  await test.step("an .inc file that nothing includes shows errors, but no slips", async () => {
    await client.type("src/other.inc", "a\\\\b -<.nope>-");
    assert.match((await client.findings("src/other.inc", 1))[0].message, /nope is not defined/);
  });

  assert(!folder.list().includes("ran"));
});

Deno.test("--lsp takes the project that --project names", async () => {
  using folder = new Folder({ "p/jobs.json": '{ "files": "t", "define": "n=1" }' });
  await using client = await Client.start([...command(), "--project", "p/jobs.json"], folder.path);
  await client.type("p/t", "-<.n.x>-");
  assert.match((await client.findings("p/t", 1))[0].message, /type 'string'/);
});
