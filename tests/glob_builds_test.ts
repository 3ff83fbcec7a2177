/** A new match of `Mucgly.glob` starts a run, in real `make` and `ninja`. */
import assert from "node:assert/strict";
import { command, Folder, needs } from "./support/cli.ts";

const line = (...flags: string[]) => [...command(), "t", "-o", "o", ...flags].join(" ");
const make = (command: string) => ({
  Makefile: `o: t\n\t${command} --depfile o.d\n-include o.d\n.PHONY: parts\nparts:\n\tfalse\n`,
});
const ninja = (depfile: string, more: string) => ({
  "build.ninja": `rule r\n  command = ${
    line("--depfile", depfile)
  }\n  depfile = ${depfile}\n${more}build o: r t\n`,
});

const BUILDS = {
  "make": make(line()),
  "make, in the sandbox": make(line("--sandbox")),
  "ninja": ninja("o.d", ""),
  "ninja, with deps": ninja("deps/o.d", "  deps = gcc\n"),
};

for (const [way, files] of Object.entries(BUILDS)) {
  const builder = way.split(",")[0];
  Deno.test(`glob: a new match rebuilds once with ${way}`, needs(builder), async () => {
    using folder = new Folder({
      ...files,
      t: `-<console.log("RAN")>--<.Mucgly.glob("{,parts/**/}*.h").join()>-`,
      "a.h": "",
    });
    const builds = async () => {
      const { code, stdout, stderr } = await folder.exec([builder]);
      assert.equal(code, 0, stdout + stderr);
      return (stdout + stderr).includes("RAN");
    };
    // Ninja's first run leaves its logs in the folder, which counts as a change.
    await builds();
    await builds();
    for (
      const [change, expected] of [
        [() => folder.write("b.h", ""), "a.h,b.h"],
        [() => folder.write("parts/deep/c.h", ""), "a.h,b.h,parts/deep/c.h"],
        [() => folder.write("parts/deep/d.h", ""), "a.h,b.h,parts/deep/c.h,parts/deep/d.h"],
        [() => Deno.removeSync(folder.at("parts"), { recursive: true }), "a.h,b.h"],
      ] as const
    ) {
      await new Promise((resolve) => setTimeout(resolve, 20));
      change();
      assert.deepEqual([await builds(), await builds(), folder.read("o")], [true, false, expected]);
    }
  });
}
