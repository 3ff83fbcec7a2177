/** Stands for two packages, so that one name can be both a value and a type. */
import { Library } from "../../base/libraries.ts";

export default await new Library("npm:vscode-languageserver@11.0.2/node").load();
export const { TextDocument } = await new Library("npm:vscode-languageserver-textdocument@1.0.16")
  .load();
