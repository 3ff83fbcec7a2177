/**
 * Runs the manual. A `console` block is a shell session: lines after `$ ` are run, and the others
 * are what they print. A block marked `file=NAME` is a file that the page's later commands use.
 * `ts` blocks are run by `deno test --doc`.
 */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { LARGE_FILES } from "../src/base/large_files.ts";
import { OLDEST_DENO } from "../src/base/supported_deno.ts";
import { command, Folder, mucgly, needs, ROOT } from "./support/cli.ts";

const pages = [
  "README.md",
  ...[...Deno.readDirSync(join(ROOT, "docs"))].map(({ name }) => `docs/${name}`),
];
const read = (page: string) => Deno.readTextFileSync(join(ROOT, page));

for (const page of pages.filter((page) => read(page).includes("```console"))) {
  Deno.test(
    `docs: ${page} prints what it shows`,
    needs(
      ...["make", "ninja", "fmt"].filter((name) =>
        new RegExp(`[$;"] ?${name}\\b`).test(read(page))
      ),
    ),
    async () => {
      using folder = new Folder({
        "bin/mucgly": `#!/bin/sh\nexec '${command().join("' '")}' "$@"\n`,
      });
      Deno.chmodSync(folder.at("bin/mucgly"), 0o755);
      const env = {
        PATH: `${folder.at("bin")}:${Deno.env.get("PATH")}`,
        MAKEFLAGS: "",
        MAKELEVEL: "",
      };
      for (const [, info, body] of read(page).matchAll(/^```(.*)\n([^]*?)^```$/gm)) {
        const file = /file=(\S+)/.exec(info)?.[1];
        if (file) folder.write(file, body);
        if (info !== "console") continue;
        for (const [, line, shown] of body.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
          const { stdout } = await folder.exec(["bash", "-c", `exec 2>&1; ${line}`], { env });
          assert.equal(stdout, shown, line);
        }
      }
    },
  );
}

Deno.test("docs: the README's first command expands its example", async () => {
  const example = /^deno run -A main.ts (\S+)/m.exec(read("README.md"))![1];
  const { stdout } = await mucgly([join(ROOT, example)]);
  assert.equal(stdout, read("examples/registers/expected/uart.h"));
});

Deno.test("docs: the reference of flags is current", async () => {
  const { code, stdout, stderr } = await mucgly([
    "--in-place",
    "--diff",
    join(ROOT, "docs/cli.md"),
  ]);
  assert.equal(code, 0, stdout + stderr);
});

Deno.test("docs: links lead somewhere, and the README lists every page", () => {
  for (const page of pages) {
    const prose = read(page).replace(/^```[^]*?^```$|`.*?`/gm, "");
    for (const [, path] of prose.matchAll(/\]\(([^):#]+)(?:#[\w-]*)?\)/g)) {
      assert(existsSync(join(ROOT, dirname(page), path)), `${page}: ${path}`);
    }
    assert(page === "README.md" || read("README.md").includes(`(${page})`), page);
  }
});

Deno.test("docs: the manual names the large packages and the oldest Deno as the code does", () => {
  const page = read("docs/install.md");
  for (const { from } of Object.values(LARGE_FILES)) assert(page.includes(`\`${from}\``), from);
  assert(page.includes(`Deno ${OLDEST_DENO} `));
  assert.equal(JSON.parse(read("package.json")).peerDependencies.deno, `^${OLDEST_DENO}`);
});
