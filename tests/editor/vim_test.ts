import assert from "node:assert/strict";
import { join } from "node:path";
import { command, Folder, needs, ROOT } from "../support/cli.ts";

Deno.test("Neovim shows findings, completes, hovers and jumps", needs("nvim"), async () => {
  using folder = new Folder({
    "bin/mucgly": `#!/bin/sh\nexec '${command().join("' '")}' "$@"\n`,
    "mucgly.json": '{ "files": "uart.rx.h", "data": "regs.json" }',
    "regs.json": '{ "regs": [{ "name": "a", "offset": 0 }] }',
    "uart.rx.h":
      "-<:for r of regs>-\r\n/* 😀 é */ -<.r.nmae>-\r\n-<:include tail.h>-\r\n-<:end>-\r\n",
    "tail.h": "",
  });
  Deno.chmodSync(folder.at("bin/mucgly"), 0o755);
  const session = join(ROOT, "tests/editor/neovim_session.lua");
  const { stdout, stderr } = await folder.exec(
    [
      "nvim",
      "--headless",
      "-n",
      "-i",
      "NONE",
      "-u",
      join(ROOT, "editors/neovim.lua"),
      "-S",
      session,
    ],
    { env: { PATH: `${folder.at("bin")}:${Deno.env.get("PATH")}` } },
  );
  assert.deepEqual(JSON.parse(stdout), {
    underlined: "nmae",
    message:
      "Property 'nmae' does not exist on type '{ name: string; offset: number; }'\nhint: did you mean name?",
    completions: ["name", "offset"],
    hover: "```ts\n(property) name: string\n```",
    after_data: "Property 'name' does not exist on type '{ title: string; }'",
    jumped_to: "tail.h",
  }, stderr);
});

/** The lines of a C template. In each, some text and the group that it must have. */
const LINES: [string, Record<string, string>][] = [
  ["-<:for r of regs>- int a;", { ":for": "mucglyCommand", "of": "mucglyKeyword", "int": "cType" }],
  ['f("x -<.r.name>- y", of);', { "x": "cString", "name": "mucglyCode", "y": "cString", "of": "" }],
  ["#define A -<.'\"' + @n>- 1", { '"': "mucglyString", "@n": "mucglyVariable", " 1": "cDefine" }],
  ["/* -<:include a.h>- b */", { "a.h": "mucglyArgument", "b": "cComment" }],
  ["-</ x -<.y>- z>- int", { "z": "mucglyComment", "int": "cType" }],
  ["\\-<.a>- int -</td> char", { "-<": "mucglyEscape", "int": "cType", "char": "cType" }],
  ["-<:raw>- -<.a>- -<:end>- int", { ".a": "mucglyRaw", "int": "cType" }],
  ["-<const a = 'x\\>-' // y>- int", {
    "const": "mucglyKeyword",
    "y": "mucglyRemark",
    "int": "cType",
  }],
];

for (
  const [name, program, ...flags] of [
    ["a.rx.c", "nvim", "--headless"],
    ["a.rx.c", "vim", "-N", "-es"],
    ["a.inc", "vim", "-N", "-es", "--cmd", "let filetype_inc = 'c'"],
  ]
) {
  Deno.test(`${program} highlights macros within the C of ${name}`, needs(program), async () => {
    const places = LINES.flatMap(([line, groups], row) =>
      Object.keys(groups).map((text) => `[${row + 1},${line.indexOf(text) + 1}]`)
    );
    using folder = new Folder({
      [name]: LINES.map(([line]) => `${line}\n`).join(""),
      "vimrc": `set runtimepath^=${join(ROOT, "editors/vim")}\nsyntax on\n`,
    });
    const groups = `map([${places}], 'synIDattr(synID(v:val[0], v:val[1], 1), "name")')`;
    const commands = [`edit ${name}`, `call writefile(${groups}, "groups")`, "qall!"];
    await folder.exec([
      program,
      ...flags,
      "-n",
      "-i",
      "NONE",
      "-u",
      "vimrc",
      ...commands.flatMap((c) => ["-c", c]),
    ]);
    assert.deepEqual(
      folder.read("groups").split("\n").slice(0, -1),
      LINES.flatMap(([, groups]) => Object.values(groups)),
    );
  });
}
