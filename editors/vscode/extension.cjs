const { languages, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

/** Starts the server, once a template is open. */
async function startIfNeeded() {
  const settings = workspace.getConfiguration("mucgly");
  const documentSelector = [
    { language: "mucgly" },
    ...settings.get("files").map((pattern) => ({ scheme: "file", pattern })),
  ];
  const isTemplate = (document) => languages.match(documentSelector, document) > 0;
  if (client || !workspace.textDocuments.some(isTemplate)) return;
  const [command, ...flags] = settings.get("command");
  const server = { command, args: [...flags, "--lsp"] };
  client = new LanguageClient("mucgly", "Mucgly", server, { documentSelector });
  await client.start();
}

async function deactivate() {
  const old = client;
  client = undefined;
  if (old?.isRunning()) await old.stop();
}

function activate({ subscriptions }) {
  subscriptions.push(
    workspace.onDidOpenTextDocument(startIfNeeded),
    workspace.onDidChangeConfiguration(async (change) => {
      if (!change.affectsConfiguration("mucgly")) return;
      await deactivate();
      await startIfNeeded();
    }),
  );
  return startIfNeeded();
}

module.exports = { activate, deactivate };
