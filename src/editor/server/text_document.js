/** Stands for the package, so that one name can be both a value and a type. */
import { Library } from "../../base/libraries.ts";

export const { TextDocument } = await new Library("npm:vscode-languageserver-textdocument@1.0.16")
  .load();
