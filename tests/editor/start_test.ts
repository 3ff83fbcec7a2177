/** How editors start the language server. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { command, Folder, fromSource, needs, ROOT } from "../support/cli.ts";
import { Client } from "./client.ts";

Deno.test("--lsp lives on when Deno allows it only to read files and variables", async () => {
  using folder = new Folder();
  const serve = async (words) => {
    await using client = await Client.start(words, folder.path, Deno.pid);
    // The protocol's library would look for the editor's process after three seconds.
    await new Promise((resolve) => setTimeout(resolve, 3500));
    await client.type("a.rx", "-<.'a'.b>-");
    assert.match(String((await client.findings("a.rx", 1))[0].message), /does not exist/);
  };
  const permissions = ["--allow-read", "--allow-env"];
  await Promise.all([serve(command(permissions)), serve(fromSource(permissions))]);
});

/** Activates the extension with a stand-in for VS Code, and prints what the server prints. */
const ACTIVATE = `
  Object.defineProperty(process, "platform", { value: process.argv[2] });
  const settings = { files: [], command: ["mucgly", "-D", "a=b c"] };
  const stand = {
    vscode: {
      languages: { match: () => 1 },
      workspace: {
        getConfiguration: () => ({ get: (key) => settings[key] }),
        textDocuments: [{}],
        onDidOpenTextDocument() {},
        onDidChangeConfiguration() {},
      },
    },
    "vscode-languageclient/node": {
      LanguageClient: function (_id, _name, server) {
        this.start = async () => (await server()).stdout.pipe(process.stdout);
      },
    },
  };
  const Module = require("node:module"), load = Module._load;
  Module._load = (name, ...rest) => stand[name] ?? load(name, ...rest);
  require("./extension.cjs").activate({ subscriptions: [] });`;

Deno.test("the VS Code extension starts a .cmd file through cmd", needs("npm", "sh"), async () => {
  const read = (name) => Deno.readTextFileSync(join(ROOT, "editors/vscode", name));
  const version = JSON.parse(read("package.json")).dependencies["cross-spawn"];
  using folder = new Folder({
    "extension.cjs": read("extension.cjs"),
    "activate.cjs": ACTIVATE,
    "package.json": JSON.stringify({ dependencies: { "cross-spawn": version } }),
  });
  for (const name of ["mucgly", "cmd"]) {
    folder.write(name, `#!/bin/sh\nprintf '%s\\n' ${name} "$@"`);
    Deno.chmodSync(folder.at(name), 0o755);
  }
  assert.equal((await folder.exec(["npm", "install", "--prefer-offline", "--no-audit"])).code, 0);
  const env = { PATH: `${folder.path}:${Deno.env.get("PATH")}`, comspec: "cmd" };
  const started = async (system) =>
    (await folder.exec(["node", "activate.cjs", system], { env })).stdout;
  assert.equal(await started("linux"), "mucgly\n-D\na=b c\n--lsp\n");
  assert.equal(await started("win32"), 'cmd\n/d\n/s\n/c\n"mucgly ^"-D^" ^"a=b^ c^" ^"--lsp^""\n');
});
