/** Stands for the package, so that one name can be both its value and its namespace of types. */
import { TYPESCRIPT } from "../languages/javascript/libraries.ts";

const module = await TYPESCRIPT.load();
export default module.default ?? module;
