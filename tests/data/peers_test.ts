/** Holds the readers and the YAML writer against other programs, on files that those make. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { dumpData } from "../../src/data/load.ts";
import { Folder, needs } from "../support/cli.ts";
import { assertSame, load } from "./support.ts";

/** Debian's packages are for its own Python, which need not be the first on the path. */
const PYTHON = ["/usr/bin/python3", "python3"].find((python) =>
  spawnSync(python, ["-c", "import openpyxl, xlsxwriter"]).status === 0
);
const NEEDS_PYTHON = { outside: true, ignore: !PYTHON && !Deno.env.get("CI") };

async function outputOf(folder: Folder, command: string[]): Promise<string> {
  const { code, stdout, stderr } = await folder.exec(command);
  assert.equal(code, 0, stderr);
  return stdout;
}

async function madeBy(script: string, folder: Folder) {
  const path = fileURLToPath(new URL(`peers/${script}`, import.meta.url));
  return JSON.parse(await outputOf(folder, [PYTHON ?? "python3", path]));
}

Deno.test("data: workbooks from openpyxl and XlsxWriter", NEEDS_PYTHON, async () => {
  using folder = new Folder({});
  const workbooks = Object.entries<string[][]>(await madeBy("workbooks.py", folder));
  assert.equal(workbooks.length, 8);
  for (const [name, grid] of workbooks) {
    const bytes = Deno.readFileSync(join(folder.path, name));
    for (const fill of [false, true]) {
      // The cells from B2 to C3 are merged.
      grid[1][2] = grid[2][1] = grid[2][2] = fill ? grid[1][1] : "";
      const loaded = load(name, bytes, { header: false, fill });
      assert.deepEqual({ name, ...loaded }, { name, data: grid, warnings: [] });
    }
  }
});

Deno.test("data: INI is read as configparser reads it", NEEDS_PYTHON, async () => {
  using folder = new Folder({});
  const cases = await madeBy("settings.py", folder);
  assert.equal(cases.length, 200);
  for (const [text, data] of cases) {
    assert.deepEqual({ text, data: load("d.ini", text).data }, { text, data });
  }
});

Deno.test("data: ordered XML is read as ElementTree reads it", NEEDS_PYTHON, async () => {
  using folder = new Folder({});
  const cases = await madeBy("documents.py", folder);
  assert.equal(cases.length, 200);
  for (const [text, tree] of cases) assertSame(load("d.xml", text, { ordered: true }).data, tree);
});

Deno.test("data: INI as git writes it", needs("git"), async () => {
  using folder = new Folder({});
  const values = ["+refs/*:refs/o/*", "a = b", " padded ", "#1", '!f() { echo "a\\b" ; }; f', ""];
  for (const value of values) {
    await outputOf(folder, ["git", "config", "--file", "config", "--add", "remote.o.key", value]);
  }
  const bytes = Deno.readFileSync(join(folder.path, "config"));
  assertSame(load("config", bytes, { format: "ini" }).data, { 'remote "o"': { key: values } });
});

Deno.test("dump: Ruby reads text in YAML as that text", needs("ruby"), async () => {
  const pieces = [
    ..."0189,,..::_-+ e'\n\0",
    "0x",
    "0b",
    "yEs",
    "nULL",
    "oN",
    "iNf",
    "nAn",
    "2024-1-2",
  ];
  const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 5 });
  const texts = ["80,443", ":8080", "1,000.5", "-2024-1-2 3:04:05 +0100", "09:30"]
    .concat(fc.sample(text, { seed: 26, numRuns: 5000 }));
  const value = texts.map((text) => ({ [text]: text }));
  const yaml = dumpData(value, "yaml");
  using folder = new Folder({ "d.yaml": yaml });
  const script = 'puts YAML.safe_load_file("d.yaml").to_json';
  const read = JSON.parse(await outputOf(folder, ["ruby", "-ryaml", "-rjson", "-e", script]));
  assert.deepEqual(read, value);
  assert.deepEqual(load("d.yaml", yaml).data, value);
});
