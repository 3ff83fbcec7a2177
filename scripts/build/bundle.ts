/** Bundles one entry point into one file that imports nothing, and evaluates each module when needed. */
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { build, type Plugin } from "npm:esbuild@0.28.2";
import { LIBRARIES, ROOT } from "./places.ts";

export interface Bundle {
  readonly code: string;
  /** The files that went into it, as paths from the project's root. */
  readonly inputs: string[];
}

export async function bundle(entry: string): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
    // An older Deno must be able to parse the file, to be told that it is too old.
    supported: { using: false },
    tsconfigRaw: {},
    // Deno reads and hashes the file at each start. Names are kept, for stack traces.
    minifyWhitespace: true,
    lineLimit: 500,
    legalComments: "none",
    banner: { js: DEFER },
    plugins: [npmPackages, nodeModules, sourceFiles],
    metafile: true,
    write: false,
    logLevel: "warning",
    // The import of a template's own module is meant to stay as it is.
    logOverride: { "unsupported-dynamic-import": "silent" },
  });
  // One character beyond ASCII would make V8 store the whole file with two bytes a character.
  // esbuild escapes such characters in strings, but not in regular expressions.
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const code = outputFiles[0]!.text.replace(/[\x80-\uffff]/g, escape);
  return { code, inputs: Object.keys(metafile.inputs) };
}

/** Finds `npm:name@version/path` among the installed libraries. */
const npmPackages: Plugin = {
  name: "npm",
  setup({ onResolve, resolve }) {
    onResolve({ filter: /^npm:/ }, ({ path, kind }) => {
      const bare = path.replace(/^npm:(@?[^@]+)@[^/]+/, "$1");
      return resolve(bare, {
        kind: kind === "require-call" ? "import-statement" : kind,
        resolveDir: LIBRARIES,
      });
    });
  },
};

/** Gets each `node:` module when the code that imports it runs, and not at the start. */
const nodeModules: Plugin = {
  name: "node",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[\w:/]+$/ }, ({ path }) => {
      if (isBuiltin(path)) return { path: path.replace(/^node:/, ""), namespace: "node" };
    });
    onLoad({ filter: /./, namespace: "node" }, ({ path }) => ({
      contents: `module.exports = require("./builtin.ts").builtin("node:${path}");`,
      resolveDir: join(ROOT, "src", "base"),
    }));
  },
};

/** Defines `__defer`, which makes a namespace that evaluates its module when a name is first read. */
const DEFER = "const __defer = (load, module) => " +
  "new Proxy({}, { get: (_, name) => (module ??= load())[name] });";

/**
 * Handles what esbuild cannot: imports of text, and `import defer`. The latter becomes a call of
 * `require`, because esbuild evaluates a required module only at that call.
 */
const sourceFiles: Plugin = {
  name: "source",
  setup({ onLoad }) {
    onLoad({ filter: /./, namespace: "file" }, ({ path, with: { type } }) => {
      if (type !== "text" && !path.endsWith(".ts")) return;
      const text = readFileSync(path, "utf8");
      if (type === "text") return { contents: text, loader: "text" };
      const contents = text.replace(
        /^import defer \* as (\w+) from (".*");$/gm,
        "const $1 = __defer(() => require($2));",
      );
      return { contents, loader: "ts" };
    });
  },
};
