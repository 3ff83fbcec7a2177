/** Checks templates within the test's own process, so that TypeScript starts only once. */
import assert from "node:assert/strict";
import { jobOf } from "../../src/cli/editor/job.ts";
import { parseArgs } from "../../src/cli/options/parse_args.ts";
import { readSettings } from "../../src/cli/options/settings.ts";
import { analyse, Checker } from "../../src/editor/checker.ts";
import { MemoryFileSystem } from "../../src/files/memory_file_system.ts";

export const checker = new Checker();

/** Stands in a file before each place that has a finding. */
const MARK = "‸";

export async function analysed(files: Record<string, string>, args: string[] = [], cursor?) {
  const settings = readSettings(parseArgs([...args, "t"]), () => undefined);
  const plan = { steps: settings.inputs.map((input) => ({ input })), copies: [], shared: "-" };
  const sources = { files: new MemoryFileSystem(files), folder: ".", outputs: [] };
  return analyse(await jobOf(settings, plan, sources), cursor);
}

export async function check(files: Record<string, string>, args: string[] = []) {
  return checker.findings(await analysed(files, args));
}

/** The findings of the template `t` are at the marks, and each holds its words. */
export async function assertFindings(
  marked: Record<string, string>,
  words: string[],
  args: string[] = [],
) {
  const files: Record<string, string> = {};
  const places: string[] = [];
  for (const [name, text] of Object.entries(marked)) {
    files[name] = text.replaceAll(MARK, "");
    for (const { index } of text.matchAll(new RegExp(MARK, "g"))) {
      const lines = text.slice(0, index).replaceAll(MARK, "").split(/\r\n?|\n/);
      places.push(`${name}:${lines.length}:${[...lines.at(-1)!].length + 1}`);
    }
  }
  const found = (await check(files, args)).map(({ location, severity, message, hint }) => ({
    place: `${location?.file}:${location?.line}:${location?.column}`,
    text: `${severity}: ${message} (${hint})`,
  })).sort((a, b) => places.indexOf(a.place) - places.indexOf(b.place));
  const shown = `${marked.t}\n${found.map(({ place, text }) => `${place} ${text}`).join("\n")}`;
  assert.deepEqual(found.map(({ place }) => place), places, shown);
  assert.equal(words.length, places.length, shown);
  for (const [index, { text }] of found.entries()) {
    assert(text.includes(words[index]) && !text.includes("$mucgly"), shown);
  }
}

export const DATA = {
  "regs.json": JSON.stringify({
    chip: "x1",
    regs: [
      { name: "a", offset: 0, fields: [{ name: "en", bit: 0, ro: true }] },
      { name: "b", offset: 4, note: "rare", fields: [], reset: null },
    ],
    "odd key": 1,
  }),
  "hosts.yaml": "web: { image: a, port: 80, env: { A: 1 } }\njob: { image: b, env: { B: x } }\n",
  "pins.csv": "pin,bit,long name\nA,0,first\nB,0x10,second\n",
};

export const DATA_FLAGS = ["regs.json", "hosts=hosts.yaml", "pins=pins.csv"]
  .flatMap((data) => ["--data", data]);
