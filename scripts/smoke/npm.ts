/** Installs Mucgly with npm, from a tarball and from a git URL, and uses it. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { Folder, ROOT } from "../../tests/support/cli.ts";
import { exercise, succeed } from "./exercise.ts";

export async function fromNpm(): Promise<void> {
  using folder = new Folder();
  // The repository holds no build, so npm has to make one.
  const [tracked] = await succeed(folder, [
    "git",
    "-C",
    ROOT,
    "ls-files",
    "-z",
    ":!tests",
    ":!examples",
  ]);
  for (const name of tracked.split("\0").filter(Boolean)) {
    cpSync(join(ROOT, name), folder.at(`repository/${name}`));
  }
  const commit =
    "git init -q && git add . && git -c user.name=test -c user.email=test commit -qm test";
  await succeed(folder, ["sh", "-c", `cd repository && ${commit}`]);
  const [tarball] = await succeed(folder, ["npm", "pack", "--silent", "./repository"]);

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

  folder.write("git/lib/package.json", "{}");
  folder.write(
    "git/lib/use.mjs",
    'import { expand } from "@mucgly/cli"; console.log(await expand("-<.1 + 1>-"));',
  );
  assert.equal((await succeed(folder, [Deno.execPath(), "run", "git/lib/use.mjs"]))[0], "2\n");
  folder.write("git/lib/use.mjs", 'import "@mucgly/cli";');
  assert.match(
    (await folder.exec(["node", "git/lib/use.mjs"])).stderr,
    /Error: .* library is for Deno/,
  );
}
