import { Late } from "../base/late.ts";
import { quietly } from "../files/os.ts";
import type { Host } from "../languages/language.ts";
import { loadLanguage } from "../languages/load.ts";
import { createMembers } from "./members.ts";
import { Session, type SessionOptions } from "./session.ts";

/** A fresh environment, with its language loaded and joined to it. */
export async function createSession(options: SessionOptions): Promise<Session> {
  await Late.prepare(options.confined === true);
  const session = new Session(options);
  session.language = await loadLanguage(options.language, hostOf(session));
  return session;
}

function hostOf(session: Session): Host {
  const { workspace, options } = session;
  return {
    members: createMembers(session),
    bareNames: options.bareNames === true,
    confined: options.confined === true,
    keepsScopes: options.multipass === true,
    currentFile: () => session.current.input.name,
    readCode: (path) => workspace.text(workspace.open(path)),
    noteRead: (path) => quietly(() => workspace.files.open(path)?.close()),
    realPath: (path) => workspace.files.realPath(path),
    expectAnything: () => session.expectAnything(),
    leftBehind: (promise) => session.noteLeftBehind(promise),
  };
}
