/** Names the folders that the build uses. */
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../../", import.meta.url));

/** Holds the files that are shipped. */
export const PACKAGE: string = join(ROOT, "dist", "package");

/** Holds the `node_modules` in which the bundler finds the libraries. */
export const LIBRARIES: string = join(ROOT, "dist", "libraries");
