/**
 * Checks which files the executables hold. They are compiled with Deno itself in place of its
 * runtime, so they cannot run.
 */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { LARGE_FILES, type LargeName, readLargeFile } from "../../src/base/large_files.ts";
import { BUILD, Folder, ROOT } from "../../tests/support/cli.ts";
import { PACKAGE } from "../build/places.ts";
import { succeed } from "./exercise.ts";

const DENO = Deno.execPath();

export async function executable(): Promise<void> {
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
    const path = folder.at(folder.list()[0]!);
    const holds = searchIn(path);
    assert.equal(folder.read(`${folder.list()[0]}.licenses.txt`).includes("Matsumoto"), ruby);

    for (const name of ["main.js", "editor/main.js"]) {
      assert(holds(Deno.readFileSync(join(PACKAGE, name))), `It lacks ${name}`);
    }
    for (const name of Object.keys(LARGE_FILES) as LargeName[]) {
      assert.equal(holds(readLargeFile(name).bytes), ruby || name !== "ruby", name);
    }
    assert(holds(Deno.readFileSync(new URL("lib.es5.d.ts", readLargeFile("typescript").url))));
    assert.doesNotMatch(listing, /node_modules/);
    const mebibytes = (Deno.statSync(path).size - Deno.statSync(DENO).size) / 2 ** 20;
    assert(mebibytes < (ruby ? 55 : 22), `It embeds ${mebibytes} MiB`);
  }

  using folder = new Folder({ "own.ts": `import "${pathToFileURL(BUILD)}";` });
  const compile = [DENO, "compile", "--include", LARGE_FILES.prism.from, "-o", "own", "own.ts"];
  await succeed(folder, compile, { env: { DENORT_BIN: DENO } });
  assert(searchIn(folder.at("own"))(readLargeFile("prism").bytes), "A user's program lacks Prism");
}

function searchIn(executable: string): (content: Uint8Array) => boolean {
  const embedded = asText(Deno.readFileSync(executable).subarray(Deno.statSync(DENO).size));
  return (content) => embedded.includes(asText(content));
}

/** One character for each byte, since text is searched far more quickly. */
function asText(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("latin1");
}
