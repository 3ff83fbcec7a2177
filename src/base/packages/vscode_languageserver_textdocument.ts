import "npm:vscode-languageserver-textdocument@1.0.16";
