/** Builds examples/build_systems with the real CMake, Meson and Bazel, and then changes its inputs. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { BUILD, command, Folder, needs, readTree, ROOT } from "./support/cli.ts";

interface Builder {
  /** The commands of a first build, of which the last builds again. */
  commands: string[][];
  /** The folder that gets the program and the generated headers. */
  products: string;
}

/** A copy of the example, with `mucgly` on its path. */
class Example {
  readonly folder = new Folder({
    "bin/mucgly": `#!/bin/sh\nexec '${command().join("' '")}' "$@"\n`,
  });

  constructor(readonly name: string) {
    Deno.chmodSync(this.folder.at("bin/mucgly"), 0o755);
    for (const [path, bytes] of Object.entries(readTree(join(ROOT, "examples/build_systems")))) {
      if (!path.startsWith("expected/")) this.folder.write(`${name}/${path}`, bytes);
    }
  }

  at(path: string): string {
    return this.folder.at(`${this.name}/${path}`);
  }

  exec(words: string[]) {
    const env = { PATH: this.folder.at("bin") + delimiter + Deno.env.get("PATH"), MAKEFLAGS: "" };
    return this.folder.exec(["sh", "-c", 'cd "$0" && exec "$@"', this.name, ...words], { env });
  }

  async run(words: string[]): Promise<string> {
    const { code, stdout, stderr } = await this.exec(words);
    assert.equal(code, 0, stdout + stderr);
    return stdout;
  }

  edit(path: string, from: string, to: string): void {
    const text = Deno.readTextFileSync(this.at(path));
    assert(text.includes(from), from);
    Deno.writeTextFileSync(this.at(path), text.replace(from, to));
  }

  [Symbol.dispose](): void {
    this.folder[Symbol.dispose]();
  }
}

async function followsItsInputs(example: Example, { commands, products }: Builder): Promise<void> {
  const times = () =>
    ["enums.h", "app"].map((name) => Deno.statSync(example.at(`${products}/${name}`)).mtime);
  const printed = () => example.run([example.at(`${products}/app`)]);
  const build = () => example.run(commands.at(-1)!);
  const expectIdle = async () => {
    const before = times();
    await build();
    assert.deepEqual(times(), before);
  };

  for (const words of commands) await example.run(words);
  assert.equal(await printed(), "COLOR_RED\n");
  await expectIdle();

  example.edit("enums.yaml", "[red, green]\n  shape", "[teal]\n  size");
  await build();
  assert.equal(await printed(), "COLOR_TEAL\n");
  const has = (name: string) => existsSync(example.at(`${products}/enums/${name}.h`));
  assert.deepEqual([has("size"), has("shape")], [true, false]);

  example.edit("enum.h.in", "names[value]", "names[value] + 1");
  await build();
  assert.equal(await printed(), "OLOR_TEAL\n");

  example.edit("names.ts", "${type}_", "${type}_is_");
  await build();
  assert.equal(await printed(), "OLOR_IS_TEAL\n");
  await expectIdle();
}

for (const [generator, program] of [["Ninja", "ninja"], ["Unix Makefiles", "make"]]) {
  Deno.test(`build systems: CMake with ${program}`, needs("cmake", program, "cc"), async () => {
    using example = new Example("my project");
    await followsItsInputs(example, {
      commands: [["cmake", "-B", "out", "-G", generator], ["cmake", "--build", "out"]],
      products: "out",
    });
  });
}

Deno.test("build systems: Meson", needs("meson", "ninja", "cc"), async () => {
  using example = new Example("my project");
  await followsItsInputs(example, {
    commands: [["meson", "setup", "out"], ["meson", "compile", "-C", "out"]],
    products: "out",
  });
});

Deno.test("build systems: Bazel", needs("bazel", "cc"), async () => {
  // Bazel refuses a workspace whose path has a space.
  using example = new Example("project");
  example.folder.link("project/tools/deno", Deno.execPath());
  example.folder.write("project/tools/main.js", Deno.readFileSync(BUILD));
  const bazel = [
    "bazel",
    "--batch",
    "--nohome_rc",
    `--output_user_root=${example.folder.at("cache")}`,
  ];
  const build = [...bazel, "build", "--experimental_repository_disable_download", "//:app"];
  try {
    await followsItsInputs(example, { commands: [build], products: "bazel-bin" });

    // The action sees only what is declared, as it would on a remote executor.
    example.edit("BUILD.bazel", '"enum.h.in",', "");
    const { code, stderr } = await example.exec(build);
    assert.notEqual(code, 0);
    assert.match(stderr, /Cannot include "enum.h.in": no such file/);
  } finally {
    // Bazel leaves folders that cannot be written, and so cannot be emptied.
    await example.exec(["chmod", "-R", "u+w", example.folder.at("cache")]);
  }
});
