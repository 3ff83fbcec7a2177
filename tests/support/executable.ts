/**
 * Given to `--preload`, this has the build take the branches of an executable. Like one, it has the large files at hand from
 * the start, and starts itself with no arguments for Deno.
 *
 * With MUCGLY_KEEP_READ=1 a confined process only pretends to give up Deno's read permission. Then
 * Deno checks no `import()` of a file, as it checks none in an executable.
 */
import { LARGE_FILES } from "../../src/base/large_files.ts";

const imports = Object.values(LARGE_FILES).map(({ from }) => `() => import("${from}");`).join("");
await import(`data:text/javascript,${encodeURIComponent(imports)}`);

Reflect.set(Deno, "build", { ...Deno.build, standalone: true });

const { Command } = Deno;
const flags = ["-q", "-A", "--no-config", "--node-modules-dir=none"];
const forDeno = ["run", ...flags, "--preload", import.meta.url, Deno.mainModule];
Deno.Command = class extends Command {
  constructor(program: string | URL, options: Deno.CommandOptions = {}) {
    const args = [...program === Deno.execPath() ? forDeno : [], ...options.args ?? []];
    super(program, { ...options, args });
  }
};

if (Deno.env.get("MUCGLY_KEEP_READ")) {
  const { revokeSync } = Deno.permissions;
  Deno.permissions.revokeSync = (permission) =>
    revokeSync.call(Deno.permissions, permission.name === "read" ? { name: "net" } : permission);
}
