/** Holds the reading of comment signs in regions equal to that of the releases, which stored them. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { ROOT } from "./support/cli.ts";
import { needsRelease, releaseFolder } from "./support/release.ts";

/** A function that refreshes a text with the code in `root`. It gives `undefined` for a failure. */
async function refresher(root: string, module: string, factory: string) {
  const load = (path: string) => import(pathToFileURL(join(root, path)).href);
  const { MemoryFileSystem } = await load("mod.ts");
  const { refreshFile } = await load("src/engine/in_place.ts");
  const create = (await load(`src/engine/${module}`))[factory];
  return async (text: string): Promise<string | undefined> => {
    const files = new MemoryFileSystem({ f: text });
    const environment = await create({ files, language: "js", includeDirs: [], warn() {} });
    return await refreshFile(environment, "f", { checksum: true, force: false })
      .then(() => files.readText("f"), () => undefined);
  };
}

/** What stands before the marker, and a sign that people would put on the lines below it. */
const COMMENTS = [
  ...["#", "##", "//", "///", "--", ";", ";;", "%", "'", "!", "REM", "dnl"].flatMap((sign) => [
    [`${sign} `, sign],
    [`  ${sign}`, sign],
    [`x = [ ${sign} `, sign],
    [`x = [${sign} `, sign],
  ]),
  ["/* ", "*"],
  ["/**", "*"],
  ["(* ", "*"],
  ["<!-- ", ""],
  ["//gen: ", "//"],
  ["", "#"],
];

/** The lines of a macro. Each writes "made" if it runs as it was meant to. */
const BODIES = [
  [" .`made", "one", "two`"],
  [" Mucgly.puts(`made", "a", "", "  b`)"],
  ["", "const n = 'made'", "Mucgly.puts(n)"],
  ["", "Mucgly.puts('made')", "Mucgly.puts(2)", ""],
  ["", ".'made'"],
  [" const n = 'made'", "Mucgly.puts(n)"],
  [" Mucgly.puts('made');", "Mucgly.puts(2)"],
  [" .'made' + JSON.parse(`", "[1]`)"],
];

const regions = fc.record({
  comment: fc.constantFrom(...COMMENTS),
  body: fc.constantFrom(...BODIES),
  suffix: fc.constantFrom("", "", "again", "again", "!", "'", "gen:", "import:", "#", "/"),
  lastHasSuffix: fc.constantFrom(true, true, true, false),
  gap: fc.constantFrom("", " ", " ", "\t", "   "),
  newline: fc.constantFrom("\n", "\r\n"),
}).map(({ comment: [lead, sign], body: [first, ...rest], suffix, lastHasSuffix, gap, newline }) => {
  const added = suffix === "again" ? sign.slice(-1) : suffix;
  const lines = rest.map((line, index) =>
    sign + (lastHasSuffix || index < rest.length - 1 ? added : "") + gap + line
  );
  return [`${lead}-<:gen${first}`, ...lines].join(newline) +
    [">-", "old", "-<:endgen>-", ""].join(newline);
});

/** Whether the code ran. Release 1.0 took some for a comment or deferred it, and still succeeded. */
function ran(stored: string | undefined): stored is string {
  return /^\s*made/m.test(stored?.slice(stored.indexOf(">-")) ?? "");
}

Deno.test(
  "regions read as in 1.0, and as in 1.1 where 1.0 failed",
  needsRelease("1.1"),
  async () => {
    const [first, second] = ["1.0", "1.1"].map(releaseFolder);
    const oldest = await refresher(first, "create_session.ts", "createSession");
    const later = await refresher(second, "create_environment.ts", "createEnvironment");
    const today = await refresher(ROOT, "create_environment.ts", "createEnvironment");
    const seen = { releasesDiffer: 0, onlyLater: 0 };
    await fc.assert(
      fc.asyncProperty(regions, async (text) => {
        const [old, newer] = [await oldest(text), await later(text)];
        const stored = ran(old) ? old : newer;
        if (!ran(stored)) return;
        if (old !== newer) seen[ran(old) ? "releasesDiffer" : "onlyLater"]++;
        assert.equal(await today(text), stored);
        assert.equal(await today(stored), stored);
      }),
      { seed: 24, numRuns: 1000 },
    );
    assert(seen.releasesDiffer > 50 && seen.onlyLater > 50, JSON.stringify(seen));
  },
);
