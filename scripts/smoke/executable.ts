/** With Deno itself standing in for its runtime an executable does not run, but holds the same files. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Folder, readTree, ROOT } from "../../tests/support/cli.ts";
import { declaredPackages, isForLibrary, isRuby } from "../../tests/support/packages.ts";
import { succeed } from "./exercise.ts";

const DENO = Deno.execPath();

export async function executable(): Promise<void> {
  const packages = await packageFiles();
  for (const ruby of [false, true]) {
    using folder = new Folder();
    const compile = [DENO, "run", "-A", join(ROOT, "scripts/compile.ts"), "--target", "host"];
    const [, listing] = await succeed(
      folder,
      [...compile, "--out", ".", ...ruby ? ["--ruby"] : []],
      {
        env: { DENORT_BIN: DENO },
      },
    );
    await succeed(folder, ["sh", "-c", "sha256sum --check *.sha256"]);
    const holds = searchIn(folder.at(folder.list()[0]!));

    for (const [path, content] of Object.entries(readTree(join(ROOT, "src")))) {
      if (!path.endsWith("ruby/embed.ts")) assert(holds(content), `It lacks ${path}`);
    }
    for (const [specifier, content] of packages) {
      assert.equal(holds(content), ruby || !isRuby(specifier), specifier);
    }
    assert.doesNotMatch(listing, / (?:tests|scripts|docs|eta|fast-check)\b/);
  }

  using folder = new Folder({ "own.ts": `import "${pathToFileURL(join(ROOT, "mod.ts"))}";` });
  await succeed(folder, [DENO, "compile", "-o", "own", "own.ts"], { env: { DENORT_BIN: DENO } });
  const holds = searchIn(folder.at("own"));
  for (const [specifier, content] of packages) {
    if (isForLibrary(specifier)) assert(holds(content), `A user's program lacks ${specifier}`);
  }
}

function searchIn(executable: string): (content: Uint8Array) => boolean {
  const embedded = asText(Deno.readFileSync(executable).subarray(Deno.statSync(DENO).size));
  return (content) => embedded.includes(asText(content));
}

/** The content of every file that the program declares as coming from a package. */
async function packageFiles(): Promise<Map<string, Uint8Array>> {
  const specifiers = declaredPackages();
  assert(specifiers.some(isRuby) && specifiers.length > 1);
  const code = specifiers.map((specifier) => `() => import("${specifier}");`).join("");
  await import(`data:text/javascript,${encodeURIComponent(code)}`);
  return new Map(
    specifiers.map((name) => [name, Deno.readFileSync(new URL(import.meta.resolve(name)))]),
  );
}

/** One character for each byte, since text is searched far more quickly. */
function asText(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("latin1");
}
