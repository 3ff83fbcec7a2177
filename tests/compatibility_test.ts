/**
 * Runs the examples, golden cases, library calls and stored regions of the releases against today's
 * code. What a later release or today's tests hold unchanged is run there, and not again here.
 */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import * as today from "../mod.ts";
import { command, Folder, readTree, ROOT } from "./support/cli.ts";
import { needsRelease, type Release, releaseFolder } from "./support/release.ts";

const latin1 = (tree: Record<string, Uint8Array>) =>
  Object.fromEntries(
    Object.entries(tree).map(([name, bytes]) => [name, Buffer.from(bytes).toString("latin1")]),
  );

/** One test for each release. It is given the folder with that release's files. */
function withReleases(name: string, test: (release: string, version: Release) => Promise<void>) {
  for (const version of ["1.0", "1.1"] as const) {
    Deno.test(
      `${version}: ${name}`,
      needsRelease(version),
      () => test(releaseFolder(version), version),
    );
  }
}

/** Whether a file or a folder of a release is the same, byte for byte, in a later one or today. */
function isKept(version: Release, path: string): boolean {
  const read = (root: string) => {
    const full = join(root, path);
    return existsSync(full) &&
      (Deno.statSync(full).isFile ? Deno.readFileSync(full) : readTree(full));
  };
  const later = version === "1.0" ? [releaseFolder("1.1"), ROOT] : [ROOT];
  const own = read(releaseFolder(version));
  return later.some((root) => isDeepStrictEqual(read(root), own));
}

withReleases("its examples give the same files", async (release, version) => {
  const table = Deno.readTextFileSync(join(release, "examples/README.md"));
  const rows = [...table.matchAll(/^\| `(\w+)`.*`mucgly (.*)`/gm)];
  assert.equal(rows.length, { "1.0": 6, "1.1": 8 }[version]);
  for (const [, name, args] of rows) {
    using folder = new Folder(readTree(join(release, "examples", name)));
    const { code, stderr } = await folder.mucgly(args.split(" "));
    assert.deepEqual([code, stderr], [0, ""], name);
    for (const [path, text] of Object.entries(latin1(readTree(folder.at("expected"))))) {
      const made = Buffer.from(Deno.readFileSync(folder.at(path))).toString("latin1");
      // Standalone pages have gained a menu round their content.
      const content = (page: string) => name === "site" ? /<main>.*<\/main>/s.exec(page)![0] : page;
      assert.equal(content(made), content(text), `${name}: ${path}`);
    }
  }
});

/** What a golden case of a release wrote to its two streams, and has since been corrected. */
const CORRECTED: Record<string, (text: string) => string> = {
  // `patch` needs a tab after a name with a space.
  "1.0 diff": (text) => text.replace(/^(?:---|\+\+\+) .* .*/gm, "$&\t"),
  "1.1 data_footer": (text) =>
    text.replace("of Mucgly.load", "$& or --data-option").replace(
      "start it with the line sep=,",
      "put its cells in quotes",
    ),
};

/** A warning of a slip, which 1.0 did not give. */
const SLIP = /^.*: warning: .*\n.*\n.*\n {2}hint: .*(?::strict|put a dot).*\n/gm;

withReleases(
  "its golden cases give the same bytes, messages and status",
  async (release, version) => {
    const golden = join(release, "tests/golden");
    const names = [...Deno.readDirSync(golden)].map(({ name }) => name);
    assert(names.length > 40);
    for (const name of names.filter((name) => !isKept(version, `tests/golden/${name}`))) {
      const { args, env, status = 0 } = JSON.parse(
        Deno.readTextFileSync(join(golden, name, "case.json")),
      );
      const { STDIN: stdin, ...files } = readTree(join(golden, name, "input"));
      const expected = join(golden, name, "expected");
      const { STDOUT = "", STDERR = "", ...changed } = existsSync(expected)
        ? latin1(readTree(expected))
        : {};
      using folder = new Folder(files);
      const { code, bytes, stderr } = await folder.mucgly(args, { stdin, env });
      const messages = Buffer.from(version === "1.0" ? stderr.replace(SLIP, "") : stderr);
      const corrected = CORRECTED[`${version} ${name}`] ?? String;
      assert.deepEqual(
        [code, latin1({ bytes, stderr: messages }), latin1(readTree(folder.path))],
        [
          status,
          { bytes: corrected(STDOUT), stderr: corrected(STDERR) },
          { ...latin1(files), ...changed },
        ],
        name,
      );
    }
  },
);

/** Tests of a release that expected something to be missing or refused, which has since been added. */
const OUTGROWN = {
  "1.0": ["blocks: a stray :else", "library: the exports are these"],
  "1.1": [
    "compile: code may change the hooks",
    "modules: assigning to a global",
    "readfile: a misspelt option",
  ],
};

/** The tests of a release that use nothing but its library and its command. */
const LIBRARY_TESTS = {
  "1.0": "blocks javascript library syntax",
  "1.1": "auto_escape blocks compile javascript library strict syntax templating",
};

withReleases(
  "the tests of its library pass, and the examples of its library page",
  async (release, version) => {
    const files = [
      ...LIBRARY_TESTS[version].split(" ").map((name) => `tests/${name}_test.ts`),
      ..."blocks directives inline markdown references".split(" ").map((name) =>
        `tests/rdoc/${name}_test.ts`
      ),
      "docs/library.md",
    ].filter((path) => !isKept(version, path));
    using folder = new Folder();
    for (const path of ["deno.json", "tests/support", "tests/rdoc", ...files]) {
      cpSync(join(release, path), folder.at(path), { recursive: true });
    }
    const from = (path: string) =>
      `export * from ${JSON.stringify(pathToFileURL(join(ROOT, path)))};`;
    for (const path of ["main.ts", "mod.ts", "src/rdoc/mod.ts"]) folder.write(path, from(path));
    const { stdout } = await folder.exec([
      Deno.execPath(),
      "test",
      "-A",
      "--no-check",
      "--doc",
      "--reporter=tap",
      ...files,
    ], { env: { MUCGLY_COMMAND: JSON.stringify(command()) } });
    const failed = [...stdout.matchAll(/^not ok \d+ - (.*)/gm)].map(([, name]) => name);
    assert.deepEqual(failed.filter((name) => !OUTGROWN[version].includes(name)), []);
    assert(stdout.match(/^ok /gm)!.length > 20, stdout);
  },
);

withReleases("the regions that it stores are fresh", async (release) => {
  const region = (open: string, sign: string, close: string) =>
    `  ${open} -<:gen\n  ${sign} for (const n of [1, 2])\n  ${sign}   Mucgly.puts(\`é\${n}\\n\`)\n  ${sign} >- ${close}\n` +
    `  ${open} -<:endgen>- ${close}\n`;
  const all = [["//", "//", ""], ["#", "#", ""], ["--", "--", ""], ["REM", "REM", ""], [
    "/*",
    "*",
    "*/",
  ], ["<!--", "", "-->"]]
    .map(([open, sign, close]) => region(open, sign, close)).join("text\n");
  using folder = new Folder({
    lf: all,
    crlf: all.replaceAll("\n", "\r\n"),
    marked: `\ufeff${all}`,
  });
  const names = folder.list();
  await folder.exec([
    Deno.execPath(),
    "run",
    "-A",
    join(release, "main.ts"),
    "--in-place",
    "--checksum",
    ...names,
  ]);
  assert.equal(folder.read("lf").match(/é2\n\n.*:endgen v1:/g)?.length, 6);
  const { code, stderr } = await folder.mucgly(["--in-place", "--check", ...names]);
  assert.deepEqual([code, stderr], [0, ""]);
});

const ARGUMENTS = [
  ...['"a.json"', '"utf8"', '"while"', '""', "0", "null", "undefined", "true", '["[", "]"]', "{}"],
  ...['{ encoding: "utf8" }', "{ unknown: 1 }", '() => "f"'],
];

withReleases("its members take the arguments that they took", async (release) => {
  const old = await import(pathToFileURL(join(release, "mod.ts")).href);
  const run = ({ expand, MemoryFileSystem }, call: string): Promise<string> =>
    expand(`-<.JSON.stringify(await Mucgly.${call}) ?? "nothing">- text`, {
      fileSystem: new MemoryFileSystem({ "a.json": "[1]\n" }),
      onWarning() {},
    });
  const lists = [
    "",
    ...ARGUMENTS,
    ...ARGUMENTS.map((second) => `"a.json", ${second}`),
    '"a.json", 0, ["a.json"]',
  ];
  // `run` would start programs.
  const members = JSON.parse(await old.expand("-<.Object.keys(Mucgly)>-"))
    .filter((name) => name !== "run");
  let compared = 0;
  for (const call of members.flatMap((name) => lists.map((list) => `${name}(${list})`))) {
    const expected = await run(old, call).catch(() => undefined);
    if (expected === undefined) continue;
    assert.equal(await run(today, call).catch(String), expected, call);
    compared++;
  }
  assert(compared > 300, `${compared}`);
});

Deno.test(
  "1.1: its ri store is read, and its pages are replaced",
  needsRelease("1.1"),
  async () => {
    using folder = new Folder({
      "lib/box.rb": "# Holds things.\nclass Box\n  # Adds +thing+.\n  def add(thing) = 1\nend\n",
    });
    const old = [
      Deno.execPath(),
      "run",
      "-A",
      join(releaseFolder("1.1"), "main.ts"),
    ];
    for (const flags of [["--ri", "--op", "store"], ["--op", "pages"]]) {
      assert.equal((await folder.exec([...old, "--rdoc", ...flags, "lib"])).code, 0);
    }
    const { stdout } = await folder.mucgly(["--ri", "-d", "store", "Box#add"]);
    assert.match(stdout, /add\(thing\).*Adds thing\./s);
    const { code, stderr } = await folder.mucgly(["--rdoc", "--op", "pages", "lib"]);
    assert.equal(code, 0, stderr);
  },
);
