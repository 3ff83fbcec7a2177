/**
 * Writes dist/package/, which JSR, npm and the executables all ship: `deno task build`.
 * With `--no-types` it leaves out the type declarations, which take most of the time.
 */
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import "../src/base/supported_deno.ts";
import { bundle } from "./build/bundle.ts";
import { installLibraries } from "./build/libraries.ts";
import { LICENCES, licencesOf } from "./build/licences.ts";
import { PACKAGE, ROOT } from "./build/places.ts";
import project from "../deno.json" with { type: "json" };

/** For each export: the name of its built files, and the modules that have its code and its types. */
const ENTRIES = {
  ".": { name: "main", code: project.exports["."], types: "mod.ts" },
  "./rdoc": { name: "rdoc", code: project.exports["./rdoc"], types: project.exports["./rdoc"] },
};

const write = (name: string, text: string) => writeFileSync(join(PACKAGE, name), text);
const withTypes = !Deno.args.includes("--no-types");

installLibraries();
rmSync(PACKAGE, { recursive: true, force: true });
mkdirSync(join(PACKAGE, "editor"), { recursive: true });

const inputs: string[] = [];
for (const { name, code, types } of Object.values(ENTRIES)) {
  const bundled = await bundle(code);
  inputs.push(...bundled.inputs);
  write(`${name}.js`, `${withTypes ? `// @ts-self-types="./${name}.d.ts"\n` : ""}${bundled.code}`);
  if (!withTypes) continue;
  const { declarationsOf } = await import("./build/declarations.ts");
  write(`${name}.d.ts`, await declarationsOf(types));
}

const editor = await bundle("src/cli/editor/main.ts");
inputs.push(...editor.inputs);
write("editor/main.js", editor.code);

write(LICENCES, licencesOf(inputs));
for (const name of ["LICENSE", "README.md", "mucgly.schema.json"]) {
  copyFileSync(join(ROOT, name), join(PACKAGE, name));
}
const { name, version, license, nodeModulesDir, lock } = project;
const exports = Object.fromEntries(
  Object.entries(ENTRIES).map(([path, { name }]) => [path, `./${name}.js`]),
);
// Git ignores this folder, and `deno publish` would too, were it not told otherwise.
const publish = { exclude: ["!."] };
const config = { name, version, license, exports, nodeModulesDir, lock, publish };
write("deno.json", `${JSON.stringify(config, null, 2)}\n`);
