/**
 * The `mucgly` command with the branches of an executable taken. Like one, it has every package at
 * hand from the start, and starts itself with no arguments for Deno.
 *
 * With MUCGLY_KEEP_READ=1 a confined process only pretends to give up Deno's read permission. Then
 * Deno checks no `import()` of a file, as it checks none in an executable.
 */
const own = (path: string) => new URL(`../../${path}`, import.meta.url);

const embedded = [...Deno.readDirSync(own("src/base/packages"))]
  .map(({ name }) => `src/base/packages/${name}`).concat("src/languages/ruby/embed.ts");
const imports = embedded.map((path) => `() => import("${own(path)}");`).join("");
await import(`data:text/javascript,${encodeURIComponent(imports)}`);

Reflect.set(Deno, "build", { ...Deno.build, standalone: true });

const { Command } = Deno;
const config = `${import.meta.dirname}/../../deno.json`;
const forDeno = ["run", "-q", "-A", "--config", config, import.meta.url];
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

const { Late } = await import("../../src/base/late.ts");
const { main } = await import("../../src/cli/main.ts");
await Late.prepare(false);
main(Deno.args);
