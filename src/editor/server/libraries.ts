/**
 * Names the packages of the language server protocol, so that their versions stand in one place.
 */

export * as lsp from "npm:vscode-languageserver@11.0.2/node";
export { TextDocument } from "npm:vscode-languageserver-textdocument@1.0.16";
