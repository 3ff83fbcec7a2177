/** Finds CRuby, compiled to WebAssembly. */
import { Fault, messageOf } from "../../base/fault.ts";

/** Deno downloads and embeds whatever a literal `import()` names. It cannot see through this. */
const PACKAGE = "npm:@ruby/3.4-wasm-wasi@2.10.1";

let compiled: Promise<WebAssembly.Module> | undefined;

/** The interpreter's code. It holds no state, so all environments share it. */
export function interpreter(): Promise<WebAssembly.Module> {
  return compiled ??= compile().catch((cause) => {
    compiled = undefined;
    throw unavailable(cause);
  });
}

/** Puts the package into Deno's cache, for a process that may not download it. */
export async function download(): Promise<void> {
  if (Deno.build.standalone) return;
  // Any small module would do, but the package's main one prints a warning.
  await import(`${PACKAGE}/dist/browser`).catch((cause) => Promise.reject(unavailable(cause)));
}

async function compile(): Promise<WebAssembly.Module> {
  const specifier = `${PACKAGE}/dist/ruby+stdlib.wasm`;
  // Unlike a read of Deno's cache, an import needs no permission.
  // @ts-ignore: TypeScript does not know of source-phase imports.
  if (!Deno.build.standalone) return await import.source(specifier);
  return new WebAssembly.Module(Deno.readFileSync(new URL(import.meta.resolve(specifier))));
}

function unavailable(cause: unknown): Fault {
  return Deno.build.standalone
    ? new Fault("Cannot run Ruby: this executable was built without it", {
      hint: "build one with `deno task compile --ruby`, or run Mucgly with Deno",
      cause,
    })
    : new Fault(`Cannot load Ruby: ${messageOf(cause)}`, {
      hint: `the first run downloads it; to do that beforehand, run \`deno cache ${PACKAGE}\``,
      cause,
    });
}
