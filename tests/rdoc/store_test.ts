import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { itemsOf } from "../../scripts/compare_api.ts";
import { marshalDump } from "../../src/rdoc/store/marshal_dump.ts";
import { marshalLoad } from "../../src/rdoc/store/marshal_load.ts";
import { dumped, instance, symbol } from "../../src/rdoc/store/values.ts";
import { needs } from "../support/cli.ts";
import { Folder } from "../support/shared_cli.ts";
import { PROJECT } from "./project.ts";

const UTF8 = { env: { LC_ALL: "C.UTF-8" } };
const OWN = ["--no-standard-docs", "-d", "ri"];

async function store(folder: Folder, ...args: string[]) {
  const { code, stderr } = await folder.mucgly(["--rdoc", "--ri", "--op", "ri", ...args]);
  assert.deepEqual([code, stderr], [0, ""]);
}

async function rubyRi(folder: Folder, ...names: string[]) {
  const { code, stdout, stderr } = await folder.exec(
    ["ri", "-T", "-f", "rdoc", ...OWN, ...names],
    UTF8,
  );
  assert.equal(code, 0, stderr);
  return stdout;
}

Deno.test("store: values survive a dump and a load", () => {
  const value = [
    [0, 1, -1, 122, 123, -123, 256, 70_000, -70_000, 2 ** 30 - 1],
    new Map([[symbol("é"), "😀".repeat(100)], ["__proto__", null]]),
    dumped("A", [instance("B", { "@c": true }), instance("B", { d: false }, "struct")]),
    { kind: "class", name: "Kernel" },
  ];
  assert.deepEqual(marshalLoad(marshalDump(value), "f"), value);
});

Deno.test("store: a damaged file is refused, by name", () => {
  const refuses = (text: string, why: RegExp) =>
    assert.throws(() => marshalLoad(Uint8Array.from(text, (c) => c.charCodeAt(0)), "f.ri"), why);
  refuses("{}", /Cannot read "f.ri": it is not in Ruby's Marshal format/);
  refuses("\x04\x08[\x04\xff\xff\xff\x3f", /cut short/);
  refuses("\x04\x08[\x06@\x00", /loops/);
  refuses(`\x04\x08${"[\x06".repeat(5000)}0`, /nests over 1000 deep/);
  refuses("\x04\x08/\x06a\x00", /a kind that no store has/);
  const doubling = Array.from(
    { length: 40 },
    (_, n) => `[\x07${`@${String.fromCharCode(n + 6)}`.repeat(2)}`,
  );
  refuses(`\x04\x08[\x2e[\x00${doubling.join("")}`, /links make it over 200 times as large/);
});

Deno.test("store: Ruby's ri reads ours", needs("ri"), async () => {
  using folder = new Folder(PROJECT);
  await store(folder);
  const text = await rubyRi(
    folder,
    "Shed::Box#<<",
    "Shed::Lid#shut?",
    "Shed::Box#label",
    `${folder.at("ri")}:README`,
  );
  for (
    const part of [
      "alias for Shed::Box#add",
      "Adds <tt>thing</tt>",
      "Whether it is shut.",
      "written on it",
      "small | 3",
    ]
  ) {
    assert(text.includes(part), part);
  }
  assert.match(
    await rubyRi(folder, "--all", "Shed::Box"),
    /^= Shed::Box < Shed::Holder[^]*add\(thing\) \{ \|thing\| \.\.\. \}/,
  );
});

Deno.test("store: ours says what rdoc's does", needs("rdoc"), async () => {
  using folder = new Folder({ "shed.rb": PROJECT["lib/shed.rb"] });
  await store(folder, "--all", "shed.rb");
  await folder.exec(["rdoc", "--all", "--ri", "--op", "theirs", "shed.rb"], UTF8);
  assert.equal(itemsOf(folder.at("ri")).size, 15);
  assert.deepEqual(itemsOf(folder.at("ri")), itemsOf(folder.at("theirs")));
});

for (const first of ["mucgly", "rdoc"]) {
  Deno.test(`store: a run merges into what ${first} wrote`, needs("rdoc", "ri"), async () => {
    using folder = new Folder({
      "a.rb":
        "# From é.\nclass A < Base\n include M\n K = 1\n # Stays.\n def a; end\nend\nclass Other; end",
      "b.rb": "# Old.\nclass A\n def gone; end\nend",
    });
    if (first === "rdoc") await folder.exec(["rdoc", "--ri", "--op", "ri"], UTF8);
    else await store(folder);
    folder.write("b.rb", "# New.\nclass A\n attr_reader :b\nend");
    await store(folder, "b.rb");
    await store(folder, "b.rb");
    assert.deepEqual(Object.fromEntries(itemsOf(folder.at("ri"))), {
      "A": "class: Paragraph(From é.) Paragraph(New.)",
      "A::K =": "public: ",
      "A#a": "public method: Paragraph(Stays.)",
      "A#b": "public R: ",
      "Other": "class: ",
    });
    assert(!folder.list().includes("ri/A/gone-i.ri"));
    assert.match(
      await rubyRi(folder, "A", "A#a"),
      /^= A < Base[^]*Includes[^]*From é[^]*New[^]*Stays/,
    );
  });
}

Deno.test("ri: methods of ancestors, short names, constants, pages and lists", async () => {
  using folder = new Folder(PROJECT);
  await store(folder);
  const ri = async (...args: string[]) => (await folder.mucgly(["--ri", ...OWN, ...args])).stdout;
  const rule = "-".repeat(40);
  assert.equal(
    await ri("-w40", "Sh::B.size"),
    `= Shed::Box.size\n\n(from ri)\n\n== Implementation from Shed::Counted\n${rule}\n  size()\n${rule}\nHow many there are.\n`,
  );
  assert.match(await ri("add"), /Use --all to\ssee more/);
  assert.match(await ri("Shed::Box#label="), /attr_accessor :label/);
  assert.match(await ri("Shed::MAX"), /The most that fits/);
  assert.match(await ri("ri:use"), /^= Use\n/);
  assert.match(await ri("-f", "markdown", "Shed::Box#[]"), /The thing at `index`/);
  assert.equal(await ri("--list", "Shed::"), "Shed::Box\nShed::Counted\nShed::Holder\nShed::Lid\n");
  const { code, stderr } = await folder.mucgly(["--ri", ...OWN, "Shed::Box#ad"]);
  assert.equal(code, 1);
  assert.match(
    stderr,
    /Nothing known about Shed::Box#ad\n {2}hint: did you mean Shed::Box#add, Shed::Box#add_all\?/,
  );
});

Deno.test("ri: without --op the store is the user's own, and text cannot steer a terminal", async () => {
  using folder = new Folder({ "a.rb": "# Red \x1b[31m.\nclass Mine; end" });
  const env = { HOME: folder.at("home"), XDG_DATA_HOME: "" };
  await folder.mucgly(["--rdoc", "--ri", "a.rb"], { env });
  assert(folder.list().includes("home/.local/share/rdoc/cache.ri"));
  assert.match((await folder.mucgly(["--ri", "Mine"], { env })).stdout, /Red \uFFFD\[31m\./);
});

Deno.test("ri: the documentation of Ruby itself", {
  outside: true,
  ignore: !existsSync("/usr/share/ri") && !Deno.env.get("CI"),
}, async () => {
  using folder = new Folder();
  const { stdout } = await folder.mucgly(["--ri", "Array#first", "String#then"]);
  assert.match(
    stdout,
    /^= Array#first\n\n\(from ruby core\)[^]*array\.first\(n\)[^]*Implementation from Kernel/,
  );
});

Deno.test("store: comments are spelled as RDoc spells them", async () => {
  using folder = new Folder({
    "a.rb": "# :markup: markdown\n\n# *One*, **two words**, a*b*c and <https://example.com>.\n" +
      "module A\n # Real.\n class B; end\n C = B\nend",
  });
  await store(folder);
  const items = itemsOf(folder.at("ri"));
  assert.equal(
    items.get("A"),
    "module: Paragraph(_One_, <b>two words</b>, a<em>b</em>c and https://example.com.)",
  );
  assert.equal(items.get("A::C ="), "public: Paragraph(Real.)");
});

Deno.test("store: merging into another program's store does not make the folder ours", async () => {
  using folder = new Folder({ "a.rb": "class A; end" });
  await store(folder);
  Deno.removeSync(folder.at("ri/.mucgly-rdoc"));
  await store(folder);
  assert.match((await folder.mucgly(["--rdoc", "--op", "ri"])).stderr, /did not make it/);
});
