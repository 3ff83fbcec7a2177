// @ts-types="npm:vscode-languageserver@11.0.2/node"
export { default as lsp } from "./protocol.js";
// @ts-types="npm:vscode-languageserver-textdocument@1.0.16"
export { TextDocument } from "./text_document.js";
