/** The parts of the linker that most modules do without. */
import { Late } from "../../../base/late.ts";

export const TRANSPILER = new Late(
  import.meta.resolve("../parser/transpile.ts"),
  () => import("../parser/transpile.ts"),
);

export const PACKAGES = new Late(
  import.meta.resolve("./packages.ts"),
  () => import("./packages.ts"),
);

export const COMMONJS = new Late(
  import.meta.resolve("./commonjs.ts"),
  () => import("./commonjs.ts"),
);
