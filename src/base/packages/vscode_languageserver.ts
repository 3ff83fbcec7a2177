import "npm:vscode-languageserver@11.0.2/node";
