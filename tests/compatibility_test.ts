/** Runs the examples, golden cases, library calls and stored regions of the releases against today's code. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as today from "../mod.ts";
import { command, Folder, readTree, ROOT } from "./support/cli.ts";
import { extractRelease, needsRelease, type Release } from "./support/release.ts";

const latin1 = (tree: Record<string, Uint8Array>) =>
  Object.fromEntries(
    Object.entries(tree).map(([name, bytes]) => [name, Buffer.from(bytes).toString("latin1")]),
  );

/** One test for each release. It is given the folder with that release's files. */
function withReleases(
  name: string,
  test: (release: string, folder: Folder, version: Release) => Promise<void>,
): void {
  for (const version of ["1.0", "1.1"] as const) {
    Deno.test(`${version}: ${name}`, needsRelease(version), async () => {
      using folder = new Folder();
      await test(extractRelease(folder.path, version), folder, version);
    });
  }
}

withReleases("its examples give the same files", async (release, _, version) => {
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

/** What was wrong in a release, and has been corrected. */
const CORRECTED: Record<string, (stdout: string) => string> = {
  // `patch` needs a tab after a name with a space.
  "1.0 diff": (stdout) => stdout.replace(/^(?:---|\+\+\+) .* .*/gm, "$&\t"),
};

/** A hint is advice, and may be improved. */
const HINT = /^ {2}hint: .*\n/gm;

/** A warning of a slip, which 1.0 did not give. */
const SLIP = /^.*: warning: .*\n.*\n.*\n {2}hint: .*(?::strict|put a dot).*\n/gm;

withReleases(
  "its golden cases give the same bytes, messages and status",
  async (release, _, version) => {
    const golden = join(release, "tests/golden");
    const names = [...Deno.readDirSync(golden)].map(({ name }) => name);
    assert(names.length > 40);
    for (const name of names) {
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
      const messages = version === "1.0" ? stderr.replace(SLIP, "") : stderr;
      assert.deepEqual(
        [code, latin1({ bytes }).bytes, messages.replace(HINT, ""), latin1(readTree(folder.path))],
        [
          status,
          CORRECTED[`${version} ${name}`]?.(STDOUT) ?? STDOUT,
          Buffer.from(STDERR, "latin1").toString().replace(HINT, ""),
          {
            ...latin1(files),
            ...changed,
          },
        ],
        name,
      );
    }
  },
);

/** Tests of a release that expected something to be missing or refused, which has since been added. */
const OUTGROWN = {
  "1.0": ["blocks: a stray :else", "library: the exports are these"],
  "1.1": ["compile: code may change the hooks"],
};

/** The tests of a release that use nothing but its library and its command. */
const LIBRARY_TESTS = {
  "1.0": "blocks javascript library syntax",
  "1.1": "auto_escape blocks compile javascript library strict syntax templating",
};

withReleases(
  "the tests of its library pass, and the examples of its library page",
  async (release, folder, version) => {
    rmSync(join(release, "src"), { recursive: true });
    const from = (path: string) =>
      `export * from ${JSON.stringify(pathToFileURL(join(ROOT, path)))};`;
    for (const path of ["main.ts", "mod.ts", "src/rdoc/mod.ts"]) folder.write(path, from(path));
    const files = [
      ...LIBRARY_TESTS[version].split(" ").map((name) => `tests/${name}_test.ts`),
      ..."blocks directives inline markdown references".split(" ").map((name) =>
        `tests/rdoc/${name}_test.ts`
      ),
      "docs/library.md",
    ];
    const { stdout } = await folder.exec([
      Deno.execPath(),
      "test",
      "-A",
      "--no-check",
      "--doc",
      "--reporter=tap",
      ...files,
    ], { env: { MUCGLY_COMMAND: JSON.stringify(command()) } });
    assert.deepEqual(
      [...stdout.matchAll(/^not ok \d+ - (.*)/gm)].map(([, name]) => name),
      OUTGROWN[version],
    );
    assert(stdout.match(/^ok /gm)!.length > 200, stdout);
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
  ...['{ encoding: "utf8" }', '() => "f"'],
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
      join(extractRelease(folder.at("old"), "1.1"), "main.ts"),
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
