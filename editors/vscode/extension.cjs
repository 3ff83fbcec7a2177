/** Starts Mucgly's language server for VS Code, and restarts it when its settings change. */
const { once } = require("node:events");
const spawn = require("cross-spawn");
const { languages, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

/** On Windows an installed `mucgly` is a .cmd file, which the client's own launcher cannot start. */
async function startServer([command, ...flags]) {
  const folder = workspace.workspaceFolders?.[0]?.uri;
  const cwd = folder?.scheme === "file" ? folder.fsPath : undefined;
  const child = spawn(command, [...flags, "--lsp"], { cwd });
  await once(child, "spawn");
  return child;
}

/** Starts the server, once a template is open. */
async function startIfNeeded() {
  const settings = workspace.getConfiguration("mucgly");
  const documentSelector = [
    { language: "mucgly" },
    ...settings.get("files").map((pattern) => ({ scheme: "file", pattern })),
  ];
  const isTemplate = (document) => languages.match(documentSelector, document) > 0;
  if (client || !workspace.textDocuments.some(isTemplate)) return;
  const server = () => startServer(settings.get("command"));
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
