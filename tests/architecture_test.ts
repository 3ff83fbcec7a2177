import assert from "node:assert/strict";
import { join, posix } from "node:path";
import { mucgly, ROOT } from "./support/cli.ts";
import { readSources } from "./support/packages.ts";

/** Imports point only down this list. */
const LAYERS = ["cli", "editor", "engine", "languages", "syntax", "data", "files", "rdoc", "base"];

const sources = readSources();
const json = (name: string) => JSON.parse(Deno.readTextFileSync(join(ROOT, name)));

function importsOf(path: string): string[] {
  return [
    ...sources.get(path)!.matchAll(
      /^(?:import|export) [^;=]*?from "(\.[^"]*)"|import\("(\..*?)"\)/gm,
    ),
  ]
    .map(([, from, called]) => posix.join(posix.dirname(path), from ?? called));
}

Deno.test("architecture: imports point down", () => {
  const layer = (path: string) => LAYERS.indexOf(path.split("/")[0]);
  for (const path of sources.keys()) {
    for (const target of importsOf(path)) {
      assert(layer(target) >= layer(path), `${path} imports ${target}`);
    }
  }
});

Deno.test("architecture: there is no import cycle, even of types", () => {
  const cleared = new Set<string>();
  const visit = (path: string, way: string[]) => {
    assert(!way.includes(path), [...way, path].join(" imports "));
    if (cleared.has(path)) return;
    for (const target of importsOf(path)) visit(target, [...way, path]);
    cleared.add(path);
  };
  for (const path of sources.keys()) visit(path, []);
});

Deno.test("architecture: one file asks whether this is an executable", () => {
  const asking = [...sources].filter(([, text]) => text.includes("build.standalone"));
  assert.deepEqual(asking.map(([path]) => path), ["base/executable.ts"]);
});

Deno.test("architecture: there is one version number", async () => {
  const { version } = json("deno.json");
  assert.equal(json("package.json").version, version);
  assert.equal((await mucgly(["-V"])).stdout, `mucgly ${version}\n`);
  assert.equal((await mucgly([], { stdin: "-<.Mucgly.version>-" })).stdout, version);
});

Deno.test("architecture: each package has one exact version", () => {
  const named = [...sources.values(), ...Object.values<string>(json("deno.json").imports)];
  const versions = new Map<string, string>();
  for (const [, name, version] of named.join().matchAll(/npm:(@?[\w./-]+)@([^/"`,]+)/g)) {
    assert.match(version, /^\d+\.\d+\.\d+(?:-[\w.-]+)?$/, name);
    assert.equal(versions.get(name) ?? version, version, name);
    versions.set(name, version);
  }
  assert(versions.size > 0);
});
