import { cpSync } from "node:fs";
import { join } from "node:path";
import { Folder, ROOT } from "../../tests/support/cli.ts";
import { exercise, succeed } from "./exercise.ts";

export async function fromNpm(): Promise<void> {
  using folder = new Folder();
  const [tarball] = await succeed(folder, ["npm", "pack", "--silent", ROOT]);
  const { files } = JSON.parse(Deno.readTextFileSync(join(ROOT, "package.json")));
  for (const name of [...files, "package.json"]) {
    cpSync(join(ROOT, name), folder.at(`repository/${name}`), { recursive: true });
  }
  const commit =
    "git init -q && git add . && git -c user.name=test -c user.email=test commit -qm test";
  await succeed(folder, ["sh", "-c", `cd repository && ${commit}`]);

  // Only Node is on the path.
  const [node] = await succeed(folder, ["node", "-p", "process.execPath"]);
  folder.link("path/node", node.trim());
  const sources = { tarball: `./${tarball.trim()}`, git: `git+file://${folder.at("repository")}` };
  for (const [prefix, source] of Object.entries(sources)) {
    await succeed(folder, ["npm", "install", "-g", "--prefix", prefix, source]);
    Deno.statSync(folder.at(`${prefix}/lib/node_modules/@mucgly/cli/mucgly.schema.json`));
    const project = { "package.json": "{}" };
    await exercise([folder.at(`${prefix}/bin/mucgly`)], { PATH: folder.at("path") }, project);
  }
}
