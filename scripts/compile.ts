/**
 * Builds executables, each with its checksum and the licences of what it holds:
 * `deno task compile [--ruby] [--target T]... [--out DIR]`.
 * Without `--target` it builds for every system; `--target host` is this one.
 */
import { createHash } from "node:crypto";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { stageExecutable } from "./build/executable.ts";
import { LICENCES } from "./build/licences.ts";
import { ROOT } from "./build/places.ts";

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

const stage = join(ROOT, "dist", "executable");
stageExecutable(stage, values.ruby ? ["prism", "typescript", "ruby"] : ["prism", "typescript"]);
const included = ["editor", "large", LICENCES].map((path) => `--include=${path}`);

for (const given of values.target) {
  const target = given === "host" ? Deno.build.target : given;
  const stem = `mucgly-${values.ruby ? "ruby-" : ""}${target}`;
  const name = target.includes("windows") ? `${stem}.exe` : stem;
  const flags = ["-A", "--no-check", "--target", target, ...included];
  const { success } = await new Deno.Command(Deno.execPath(), {
    args: ["compile", ...flags, "--output", join(out, name), "main.js"],
    cwd: stage,
  }).spawn().status;
  if (!success) Deno.exit(1);
  const sum = createHash("sha256").update(Deno.readFileSync(join(out, name))).digest("hex");
  Deno.writeTextFileSync(join(out, `${name}.sha256`), `${sum}  ${name}\n`);
  Deno.copyFileSync(join(stage, LICENCES), join(out, `${stem}.licenses.txt`));
}
