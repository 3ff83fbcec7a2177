/** Stands for the package, so that one name can be both its value and its namespace of types. */
import { loadTypeScript } from "../base/typescript.ts";

export default loadTypeScript();
