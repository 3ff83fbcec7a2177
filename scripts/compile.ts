/**
 * Builds executables and their checksums: `deno task compile [--ruby] [--target T]... [--out DIR]`.
 * Without `--target` it builds for every system; `--target host` is this one.
 */
import { createHash } from "node:crypto";
import { cpSync, readdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { LARGE_FILES, type LargeName, readLargeFile } from "../src/base/large_files.ts";
import { PACKAGE, ROOT } from "./build/places.ts";

const TARGETS = [
  "x86_64-unknown-linux-gnu",
  "aarch64-unknown-linux-gnu",
  "x86_64-apple-darwin",
  "aarch64-apple-darwin",
  "x86_64-pc-windows-msvc",
];

const { values } = parseArgs({
  args: Deno.args,
  options: {
    ruby: { type: "boolean", default: false },
    target: { type: "string", multiple: true, default: TARGETS },
    out: { type: "string", default: join(ROOT, "dist") },
  },
});
const out = resolve(values.out);
Deno.mkdirSync(out, { recursive: true });

// An executable is the build, with the large files beside it in large/.
const stage = join(ROOT, "dist", "executable");
rmSync(stage, { recursive: true, force: true });
cpSync(PACKAGE, stage, { recursive: true });
for (const name of Object.keys(LARGE_FILES) as LargeName[]) {
  if (name === "ruby" && !values.ruby) continue;
  const from = fileURLToPath(readLargeFile(name).url);
  const to = join(stage, "large", name, LARGE_FILES[name].path);
  cpSync(from, to);
  // TypeScript reads the declarations of the standard library from its own folder.
  for (const file of readdirSync(dirname(from)).filter((file) => /^lib\..*d\.ts$/.test(file))) {
    cpSync(join(dirname(from), file), join(dirname(to), file));
  }
}
const included = ["editor", "large", "THIRD_PARTY_LICENSES.txt"].map((path) => `--include=${path}`);

for (const given of values.target) {
  const target = given === "host" ? Deno.build.target : given;
  const name = `mucgly-${values.ruby ? "ruby-" : ""}${target}${
    /windows/.test(target) ? ".exe" : ""
  }`;
  const flags = ["-A", "--no-check", "--target", target, ...included];
  const { success } = await new Deno.Command(Deno.execPath(), {
    args: ["compile", ...flags, "--output", join(out, name), "main.js"],
    cwd: stage,
  }).spawn().status;
  if (!success) Deno.exit(1);
  const sum = createHash("sha256").update(Deno.readFileSync(join(out, name))).digest("hex");
  Deno.writeTextFileSync(join(out, `${name}.sha256`), `${sum}  ${name}\n`);
}
