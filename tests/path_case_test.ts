import assert from "node:assert/strict";
import { expand, type FileSystem, MemoryFileSystem, type Permissions } from "../mod.ts";

const FILES = { "/p/in/a": "a", "/p/in/key": "key", "/p/in/caf\u00e9": "café", "/p/out/old": "" };

/** Like macOS's: any spelling finds a file, and a real path keeps the spelling that it was given. */
function ignoringCase(): FileSystem {
  const files = new MemoryFileSystem(FILES);
  const fold = (path: string) => path.normalize("NFC").toLowerCase();
  return {
    open: (path) => files.open(fold(path)),
    create: (path) => files.create(fold(path)),
    realPath: (path) => files.realPath(path),
    readFolder: (path) => files.readFolder(fold(path)),
  };
}

const permissions: Permissions = {
  read: ["/p/in"],
  denyRead: ["/p/in/key", "/p/in/caf\u00e9"],
  write: ["/p/out"],
  denyWrite: ["/p/out/new/deep"],
};

function outcome(fileSystem: FileSystem, macro: string): Promise<string> {
  return expand(`-<${macro}>-`, { fileSystem, permissions })
    .catch(({ reason }) => /forbids|does not allow|no such file/.exec(reason)![0]);
}

for (
  const [macro, ignoring, heeding] of [
    [":include /p/IN/a", "a", "does not allow"],
    [":include /p/in/KEY", "forbids", "no such file"],
    [":include /p/in/cafe\u0301", "forbids", "no such file"],
    [":output /p/out/NEW/Deep/x", "forbids", ""],
    [":output /p/Out/x", "", "does not allow"],
  ]
) {
  Deno.test(`path rules fold case where the file system does: ${macro}`, {
    // There, paths are always compared without case.
    ignore: Deno.build.os === "windows",
  }, async () => {
    assert.equal(await outcome(ignoringCase(), macro!), ignoring);
    assert.equal(await outcome(new MemoryFileSystem(FILES), macro!), heeding);
  });
}
