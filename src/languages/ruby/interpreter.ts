/** Finds CRuby, compiled to WebAssembly. */
import { IS_EXECUTABLE } from "../../base/executable.ts";
import { Fault } from "../../base/fault.ts";
import { Wasm } from "../../base/libraries.ts";

/** Nothing names it in a way that Deno can see, so only those who use Ruby download it. */
const RUBY = new Wasm("npm:@ruby/3.4-wasm-wasi@2.10.1/dist/ruby+stdlib.wasm");

/** The interpreter's code. It holds no state, so all environments share it. */
export async function interpreter(): Promise<WebAssembly.Module> {
  try {
    return await RUBY.load();
  } catch (cause) {
    if (!IS_EXECUTABLE) throw cause;
    throw new Fault("Cannot run Ruby: this executable was built without it", {
      hint: "build one with `deno task compile --ruby`, or run Mucgly with Deno",
      cause,
    });
  }
}
