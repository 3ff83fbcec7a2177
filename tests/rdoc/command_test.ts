import assert from "node:assert/strict";
import { api } from "../../src/rdoc/mod.ts";
import { command, needs } from "../support/cli.ts";
import { Folder, mucgly } from "../support/shared_cli.ts";
import { PROJECT } from "./project.ts";

const JSON_OUT = ["--rdoc", "--format", "json"];
const apiIn = (folder: Folder, path = "doc") => JSON.parse(folder.read(`${path}/api.json`));

Deno.test("--rdoc: the command, the macro and the export give the same data", async () => {
  using folder = new Folder({
    "lib/shed.rb": PROJECT["lib/shed.rb"],
    "t.rx": "-<.JSON.stringify(Mucgly.api('lib'))>-",
  });
  await folder.mucgly([...JSON_OUT, "lib"]);
  assert.equal(apiIn(folder).classes.length, 4);
  assert.deepEqual(JSON.parse((await folder.mucgly(["t.rx"])).stdout), apiIn(folder));
  const exported = JSON.stringify(await api(folder.at("lib"))).replaceAll(`${folder.path}/`, "");
  assert.deepEqual(JSON.parse(exported), apiIn(folder));
});

Deno.test("Mucgly.api: paths start from the template, and count for a depfile", async () => {
  using folder = new Folder({
    "p/lib/a.rb": "class A; end",
    "p/t.rx": "-<.Mucgly.api(['lib']).classes[0].definitions[0].file>-",
  });
  await folder.mucgly(["p/t.rx", "-o", "out", "--depfile", "out.d"]);
  assert.equal(folder.read("out"), "lib/a.rb");
  assert.match(folder.read("out.d"), /p\/lib\/a\.rb/);
});

Deno.test("--rdoc: .rdoc_options, then RDOCOPT, then the arguments", async () => {
  using folder = new Folder({
    "a.rb": "# *A*\nclass A\n private def a; end\nend",
    "b.rb": "class B; end",
    "c.rb": "class C; end",
    ".rdoc_options":
      "--- !ruby/object:RDoc::Options\nencoding: UTF-8\nstatic_path: []\ncharset: UTF-8\n" +
      "exclude: !ruby/regexp /~\\z|(?-mix:b\\.rb)/\nline_numbers: false\nlocale:\nmain_page: A\nmarkup: markdown\n" +
      "tab_width: 8\ntitle: Saved\nvisibility: :private\nop_dir: saved\n",
  });
  const env = { RDOCOPT: "--title 'From the variable' -x c.rb --op lost" };
  const { stderr } = await folder.mucgly([...JSON_OUT, "--out=typed"], { env });
  assert.equal(stderr, "");
  const { title, main, classes } = apiIn(folder, "typed");
  assert.deepEqual([title, main, classes.length], ["From the variable", "A", 1]);
  assert.equal(classes[0].methods[0].markup, "markdown");
});

Deno.test("--rdoc: what is not supported is named", async () => {
  const refusals: [string[], RegExp, object?][] = [
    [["-qp"], /rdoc's option -p is unsupported/],
    [["--webcvs=x"], /rdoc's option --webcvs is unsupported/],
    [["-f", "pot"], /-f "pot" is not supported/],
    [["--titel", "x"], /Unknown option --titel\n {2}hint: did you mean --title\?/],
    [["--ma", "x"], /--ma could be --main or --markup/],
    [["--op"], /--op needs a value/],
    [["-e", "klingon"], /Unknown encoding "klingon"/],
    [[], /--pipe in RDOCOPT is unsupported/, { env: { RDOCOPT: "--pipe" } }],
  ];
  await Promise.all(refusals.map(async ([args, message, options]) => {
    const { code, stderr } = await mucgly(["--rdoc", ...args], options);
    assert.equal(code, 2, stderr);
    assert.match(stderr, message);
  }));
});

Deno.test("--rdoc: options without effect are accepted, and unknown keys are warnings", async () => {
  using folder = new Folder({
    "a.rb": "# A Box.\nclass Box; end",
    ".rdoc_options":
      "generator_name: aliki\nshow_hash: true\ntitel: X\nautolink_excluded_words:\n- Box\n" +
      "locale: !ruby/object:RDoc::I18n::Locale\n  name: fr\n",
  });
  const { code, stderr } = await folder.mucgly(["--rdoc", "-SdU", "--charset=UTF-8", "-w2"]);
  assert.equal(code, 0);
  assert.deepEqual(stderr.match(/^.*(?:warning|hint): .*/gm), [
    '.rdoc_options:3:1: warning: The key "titel" is unknown or unsupported, and has no effect',
    '  hint: did you mean "title"?',
    '.rdoc_options:6:1: warning: The key "locale" is unknown or unsupported, and has no effect',
    "mucgly: warning: The tab width has no effect: tabs stop every eight columns",
  ]);
  assert.match(folder.read("doc/Box.html"), /<p>A Box.<\/p>/);
});

Deno.test("--rdoc: --root, --page-dir, --copy-files and --force-output", async () => {
  using folder = new Folder({
    "gem/README.md": "[a](guides/a.md) ![](logo.png)",
    "gem/guides/a.md": "# A",
    "gem/logo.png": "\0",
    "static/css/x.css": "x",
    "CNAME": "c",
    "doc/mine": "mine",
  });
  const args =
    "-O --root gem --page-dir gem/guides --copy-files static --copy-files CNAME -f markdown";
  const { code, stderr } = await folder.mucgly(["--rdoc", ...args.split(" ")]);
  assert.deepEqual([code, stderr], [0, ""]);
  assert.equal(
    folder.list().filter((name) => name.startsWith("doc/")).join(" ").replaceAll("doc/", ""),
    ".mucgly-rdoc CNAME README_md.md a_md.md created.rid css/x.css index.md logo.png mine",
  );
  assert.equal(folder.read("doc/README_md.md"), "[a](a_md.md) ![](logo.png)\n");
  assert.match((await folder.mucgly(["--rdoc", "--copy-files=no"])).stderr, /Cannot copy "no"/);
});

Deno.test("--rdoc: a folder that it did not make is never written to", async () => {
  using folder = new Folder({ "a.rb": "class A; end", "doc/index.html": "mine" });
  for (const args of [[], ["--ri", "--op", "doc"], ["--op", "."], ["--op", "a.rb"]]) {
    const { code, stderr } = await folder.mucgly(["--rdoc", ...args, "a.rb"]);
    assert.equal(code, 1);
    assert.match(stderr, /Cannot write to ".*": it (?:holds files|is not a folder)/);
  }
  assert.deepEqual([folder.list(), folder.read("doc/index.html")], [
    ["a.rb", "doc/index.html"],
    "mine",
  ]);
});

Deno.test("--rdoc: a second run removes its stale pages, keeps other files, and does not read its own", async () => {
  using folder = new Folder({ "a.rb": "class A; class Old; end; end" });
  await folder.mucgly(["--rdoc", "-f", "markdown"]);
  folder.write("a.rb", "class A; end");
  folder.write("doc/CNAME", "mine");
  await folder.mucgly(["--rdoc", "-f", "markdown"]);
  assert.deepEqual(folder.list(), [
    "a.rb",
    "doc/.mucgly-rdoc",
    "doc/A.md",
    "doc/CNAME",
    "doc/created.rid",
    "doc/index.md",
  ]);
});

Deno.test("--rdoc: encodings, by option and by magic comment, and a warning for bad bytes", async () => {
  const latin = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));
  using folder = new Folder({
    "a.rb": latin("# Café\nclass A; end"),
    "b.rb": latin("# coding: iso-8859-15\n# 5 \xa4\nclass B; end"),
  });
  await folder.mucgly([...JSON_OUT, "--encoding", "windows-1252"]);
  assert.deepEqual(apiIn(folder).classes.map(({ comment }) => comment), ["Café", "5 €"]);
  const { code, stderr } = await folder.mucgly(JSON_OUT);
  assert.equal(code, 0);
  assert.match(stderr, /^a\.rb:1:6: warning: .*byte 0xE9[^]*--encoding/);
});

Deno.test("--rdoc: a missing path is an error, and needs only leave to read and write", async () => {
  using folder = new Folder(PROJECT);
  assert.match(
    (await folder.mucgly(["--rdoc", "nowhere"])).stderr,
    /Cannot read "nowhere": no such file/,
  );
  const { code, stderr } = await folder.mucgly(["--rdoc"], {
    permissions: ["--allow-read=.", "--allow-write=doc"],
  });
  assert.deepEqual([code, stderr], [0, ""]);
});

Deno.test(
  "--rdoc: on a terminal it says what it did, unless --quiet",
  needs("script"),
  async () => {
    using folder = new Folder({ "a.rb": "class A; def a; end; end" });
    const shown = async (flag: string) =>
      (await folder.exec([
        "script",
        "-qec",
        `'${command().join("' '")}' --rdoc -f json ${flag}`,
        "/dev/null",
      ])).stdout;
    assert.match(
      await shown(""),
      /Files: 1\. Classes and modules: 1\. Methods: 1\. Written to doc/,
    );
    assert.equal(await shown("-q"), "");
  },
);

Deno.test("--rdoc: coverage asks no comment of what is hidden, or has one in an ancestor", async () => {
  const source =
    "module A # :nodoc:\n # B.\n class B\n  # M.\n  def m; end\n end\n # C.\n class C < B; def m; end; end\nend";
  const { code, stdout } = await mucgly(["--rdoc", "--coverage-report"], {
    files: { "a.rb": source },
  });
  assert.equal(code, 0);
  assert.match(stdout, /^100% documentation!\n[^]*Methods: +2 \(0 undocumented\)/);
});

Deno.test("Mucgly.api: options that are wrong are named", async () => {
  using folder = new Folder({ "a.rb": "class A; end" });
  for (
    const [options, message] of [
      ["{ visibilty: 'private' }", /Unknown option "visibilty"[^]*did you mean "visibility"/],
      ["{ exclude: 'x' }", /"exclude" must be a list/],
      ["{ include: 'x' }", /"include" must be a list/],
      ["'b.rb'", /several paths go in one list/],
    ]
  ) {
    folder.write("t.rx", `-<.Mucgly.api("a.rb", ${options})>-`);
    assert.match((await folder.mucgly(["t.rx"])).stderr, message);
  }
});

Deno.test("--rdoc: a pipe and UTF-32 in a folder are passed over", needs("mkfifo"), async () => {
  using folder = new Folder({ "a.rb": "class A; end" });
  Deno.writeFileSync(folder.at("wide"), Uint8Array.of(0xff, 0xfe, 0, 0, 97, 0, 0, 0));
  await folder.exec(["mkfifo", "pipe"]);
  const { code, stderr } = await folder.mucgly(JSON_OUT);
  assert.deepEqual([code, stderr, apiIn(folder).pages], [0, "", []]);
});

Deno.test("--rdoc: a file that is already in its place is never taken for a stale one", async () => {
  const svg = "<svg><a/></svg>";
  using folder = new Folder({ "docs/a.md": "![](a.svg)", "docs/a.svg": svg, "docs/CNAME": "c" });
  const args = "--rdoc -O --root docs --op docs docs/a.md".split(" ");
  assert.equal((await folder.mucgly([...args, "--copy-files", "docs/CNAME"])).stderr, "");
  folder.write("docs/a.md", "No image.");
  assert.equal((await folder.mucgly(args)).stderr, "");
  assert.deepEqual([folder.read("docs/a.svg"), folder.read("docs/CNAME")], [svg, "c"]);
});
