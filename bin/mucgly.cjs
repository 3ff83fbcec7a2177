#!/usr/bin/env node
/** The command that npm installs: it runs Mucgly on Deno, and passes signals and the status on. */
const { spawn } = require("node:child_process");
const { join } = require("node:path");
const process = require("node:process");

/** Finds Deno's binary. The `deno` package's own command would not pass signals on to it. */
function findDeno() {
  try {
    return require("deno/install_api.cjs").runInstall();
  } catch {
    return "deno";
  }
}

const build = join(__dirname, "..", "dist", "package");
const program = ["--config", join(build, "deno.json"), join(build, "main.js")];
const child = spawn(findDeno(), ["run", "-A", "--quiet", ...program, ...process.argv.slice(2)], {
  stdio: "inherit",
  env: { DENO_NO_UPDATE_CHECK: "1", ...process.env },
});

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));

child.on("error", ({ message }) => {
  console.error(`mucgly: error: Cannot start Deno: ${message}\n  hint: npm install -g deno`);
  process.exit(1);
});

child.on("exit", (code, signal) => {
  if (signal === null) process.exit(code);
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
