/** The flags for builds, against real `make`, `ninja`, `patch`, `cc` and shells. */
import assert from "node:assert/strict";
import { command, needs } from "./support/cli.ts";
import { Folder, mucgly } from "./support/shared_cli.ts";

const WAYS = { "plainly": [], "in the sandbox": ["--allow-read=.", "--allow-write=."] };
const ODD = "a b#c$d%e.h";

/** Makes a file newer than anything that was just written, without waiting. */
function touch(folder: Folder, name: string): void {
  const soon = new Date(Date.now() + 5000);
  Deno.utimeSync(folder.at(name), soon, soon);
}

for (const [way, flags] of Object.entries(WAYS)) {
  const line = [...command(), ...flags, "t", "-o", "o", "--depfile", "o.d"].join(" ");
  const builders = {
    make: { Makefile: `o: t\n\t${line}\n-include o.d\n` },
    ninja: {
      "build.ninja": `rule r\n  command = ${line}\n  depfile = o.d\n  deps = gcc\nbuild o: r t\n`,
    },
  };
  for (const [builder, files] of Object.entries(builders)) {
    Deno.test(
      `depfile: ${builder} rebuilds exactly when it should, ${way}`,
      needs(builder),
      async () => {
        using folder = new Folder({
          ...files,
          "t": `-<:include ${ODD}>--<:source m.js>--<console.log("RAN")>-`,
          [ODD]: "1",
          "m.js": "import './n.js'",
          "n.js": "",
        });
        const builds = async () => {
          const { code, stdout, stderr } = await folder.exec([builder]);
          assert.equal(code, 0, stdout + stderr);
          return (stdout + stderr).includes("RAN");
        };
        assert.deepEqual([await builds(), await builds()], [true, false]);
        for (const name of [ODD, "n.js"]) {
          touch(folder, name);
          assert(await builds(), name);
          Deno.utimeSync(folder.at(name), 1, 1);
          assert(!await builds(), name);
        }
        folder.write("t", "no include");
        Deno.utimeSync(folder.at("t"), 1, 1);
        Deno.removeSync(folder.at(ODD));
        await builds();
        assert.equal(folder.read("o"), "no include");
      },
    );
  }

  Deno.test(`if-changed: only an identical file is left alone, ${way}`, async () => {
    const text = "x".repeat(200_000);
    const olds = {
      same: text,
      shorter: text.slice(1),
      longer: `${text}x`,
      other: `${text.slice(1)}y`,
    };
    const names = Object.keys(olds);
    using folder = new Folder({ t: text, ...olds });
    for (const name of names) Deno.utimeSync(folder.at(name), 1, 1);
    await folder.mucgly([...flags, "--if-changed", ...names.flatMap((name) => ["t", "-o", name])]);
    assert.deepEqual(
      names.filter((name) => Deno.statSync(folder.at(name)).mtime!.getTime() === 1000),
      ["same"],
    );
    assert(names.every((name) => folder.read(name) === text));
  });
}

Deno.test("depfile: a name that would be Make's syntax is refused", async () => {
  const files = { "t": "-<:include a;b>-", "a;b": "" };
  const { code, stderr } = await mucgly(["t", "-o", "o", "--depfile", "d"], { files });
  assert.deepEqual([code, stderr.includes('"a;b"')], [1, true]);
});

Deno.test("diff: patch turns the old file into the new one", needs("patch"), async () => {
  const lines = (word: string) => Array.from({ length: 3000 }, (_, n) => `${word} ${n}\n`).join("");
  for (
    const [old, fresh] of [["\ufeffa\r\nb", "\ufeffa\r\nc\r\n"], [lines("old"), lines("new")], [
      "a\n",
      "",
    ]]
  ) {
    using folder = new Folder({ t: fresh, o: old });
    const { code, bytes } = await folder.mucgly(["t", "-o", "o", "--diff"]);
    await folder.exec(["patch", "--binary", "o"], { stdin: bytes });
    assert.deepEqual([code, folder.read("o")], [3, fresh]);
  }
});

Deno.test("folders: links are followed, but not in circles or where excluded", async () => {
  using folder = new Folder({ "src/a.rx": "", "common/b.rx": "", "other/c.rx": "-<.boom>-" });
  folder.link("src/loop", "..//src");
  folder.link("src/common", "../common");
  folder.link("src/vendor", "../other");
  folder.link("src/.#a.rx", "nowhere");
  const { stderr } = await folder.mucgly([
    "src",
    "-g",
    ".rx",
    "--out-dir",
    "out",
    "--exclude",
    "vendor",
  ]);
  assert.deepEqual([stderr, folder.list().filter((name) => name.startsWith("out/"))], ["", [
    "out/a",
    "out/common/b",
  ]]);
});

Deno.test("completions: each shell accepts its script", needs("zsh", "fish"), async () => {
  using folder = new Folder();
  for (const shell of ["bash", "zsh", "fish"]) {
    folder.write(shell, (await folder.mucgly(["--completions", shell])).stdout);
  }
  const bash = (words: string) =>
    `COMP_WORDS=(${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _mucgly; echo "\${COMPREPLY[@]}"`;
  for (
    const [words, expected] of [
      [
        ["bash", "-c", `. ./bash; ${bash("mucgly --dep")}; ${bash("mucgly --render m")}`],
        "--depfile --dep-target\nmarkdown\n",
      ],
      [
        ["bash", "-c", `. ./bash; ${bash("mucgly --rd")}; ${bash("mucgly --rdoc --dep")}`],
        "--rdoc\n\n",
      ],
      [["fish", "-N", "-c", "source fish; complete -C 'mucgly --ri --dep'"], ""],
      [
        ["fish", "-N", "-c", "source fish; complete -C 'mucgly --lang r'"],
        "ruby\tthe macros' language\n",
      ],
      [
        ["zsh", "-fc", "autoload compinit; compinit -uD; . ./zsh; echo $_comps[mucgly]"],
        "_mucgly\n",
      ],
    ] as const
  ) {
    const { stdout, stderr } = await folder.exec([...words]);
    assert.deepEqual([stdout, stderr], [expected, ""]);
  }
});
