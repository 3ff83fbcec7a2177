/**
 * Builds executables and their checksums: `deno task compile [--ruby] [--target T]... [--out DIR]`.
 * Without `--target` it builds for every system; `--target host` is this one.
 */
import { createHash } from "node:crypto";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

const EMBED_RUBY = "src/languages/ruby/embed.ts";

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

for (const given of values.target) {
  const target = given === "host" ? Deno.build.target : given;
  const name = `mucgly-${values.ruby ? "ruby-" : ""}${target}${
    /windows/.test(target) ? ".exe" : ""
  }`;
  // All of src/, since no literal import leads from main.ts to the editor or to any package.
  const files = ["--include", "src", ...values.ruby ? [] : ["--exclude", EMBED_RUBY]];
  const { success } = await new Deno.Command(Deno.execPath(), {
    args: ["compile", "-A", "--target", target, ...files, "--output", join(out, name), "main.ts"],
    cwd: ROOT,
  }).spawn().status;
  if (!success) Deno.exit(1);
  const sum = createHash("sha256").update(Deno.readFileSync(join(out, name))).digest("hex");
  Deno.writeTextFileSync(join(out, `${name}.sha256`), `${sum}  ${name}\n`);
}
