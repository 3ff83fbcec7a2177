/** Stands for the package, so that one name can be both its value and its namespace of types. */
import { Library } from "../../base/libraries.ts";

export default await new Library("npm:vscode-languageserver@11.0.2/node").load();
