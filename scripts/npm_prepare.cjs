/** Makes the build for npm, before it packs a checkout or installs from a git URL. Node runs this. */
const { execSync } = require("node:child_process");
const { existsSync, mkdirSync, realpathSync, unlinkSync } = require("node:fs");
const { basename, join } = require("node:path");
const process = require("node:process");
const { name, peerDependencies } = require("../package.json");

const { npm_config_global: isGlobal, ...env } = process.env;
const here = realpathSync(".");

const run = (command, cwd) => execSync(command, { cwd, env, stdio: ["ignore", 2, 2] });

run("npx -y deno@2.9.6 task --quiet build", here);

// For `npm install -g git+URL`, an inner npm replaces the half-installed package, and its Deno, with
// a link to the temporary clone. The outer npm would unpack into that link, and delete the clone.
const isOuterNpm = realpathSync(env.npm_config_local_prefix ?? here) !== here;
if (isGlobal && isOuterNpm && basename(here).startsWith("git-clone")) {
  const lib = process.platform === "win32" ? "" : "lib";
  const installed = join(env.npm_config_global_prefix, lib, "node_modules", name);
  if (existsSync(installed) && realpathSync(installed) === here) {
    unlinkSync(installed);
    mkdirSync(installed);
    run(
      `npm install --prefix . --no-save --ignore-scripts "deno@${peerDependencies.deno}"`,
      installed,
    );
  }
}
