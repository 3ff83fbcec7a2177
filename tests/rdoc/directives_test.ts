import { deepEqual, equal, throws } from "node:assert/strict";
import { parse, type ParseOptions, render } from "../../src/rdoc/mod.ts";
import { testDocuments } from "./examples.ts";

function filesOf(files: Record<string, string>): ParseOptions {
  const include = (name: string) => {
    if (!(name in files)) throw new Error("no such file");
    return { name, text: files[name] };
  };
  return { file: "main", include };
}

testDocuments({
  "a private section": ["a\n--\n:include: secret\n++\nb\n--\nc", "a\nb\n"],
  "indented dashes are not private": ["  --\n  a", "```\n--\na\n```\n"],
  "stopdoc, startdoc and enddoc": [
    "a\n:stopdoc:\nb\n:startdoc:\nc\n:enddoc:\n:startdoc:\nd",
    "a\nc\n",
  ],
  "unknown directives are text": [":other: a\n:constructor:", ":other: a\n:constructor:\n"],
  "an escaped directive is text": ["  \\:include: a", "```\n:include: a\n```\n"],
  "an include is indented like its directive": [
    "* a\n  :include: list\n\nb\n  :include: list",
    "- a\n  - x\n  - y\n\nb\n\n```\n* x\n* y\n```\n",
  ],
  "names ignore case, and need no space after them": [
    ":INCLUDE:list\n:StopDoc:\nb\n:StartDoc:\n:doc:: c",
    "- x\n- y\n\n* **:doc**\n\n  c\n",
  ],
  "an include loses its coding line, and may be followed by a remark": [
    "a\n:include: coded (see there)",
    "a\nb\n",
  ],
  "enddoc ends only its own file": [":include: short\nc", "a\nc\n"],
}, {
  format: "markdown",
  ...filesOf({
    list: "\uFEFF* x\r\n* y\r\n",
    coded: "# Encoding: UTF-8\nb",
    short: "a\n:enddoc:\nb",
  }),
});

Deno.test("include is told which file asks, and warnings name the included file", () => {
  const calls: unknown[] = [];
  render(":include: a", {
    file: "main",
    include(name, from) {
      calls.push([name, from]);
      return { name: `dir/${name}`, text: name === "a" ? ":include:  b " : "\nrdoc-ref:x" };
    },
    warn: (_, line, file) => calls.push([file, line]),
  });
  deepEqual(calls, [["a", "main"], ["b", "dir/a"], ["dir/b", 2]]);
});

Deno.test("a failed include is an error at its line", () => {
  throws(() => parse("\n:include: a"), {
    name: "RdocError",
    message: 'Cannot include "a": no include option was given',
    file: undefined,
    line: 2,
  });
  throws(() => parse(":include:"), { message: ":include: needs a file name" });
  const cause = new Error("no such file");
  const include = (): never => {
    throw cause;
  };
  throws(() => parse(":include: a", { include }), {
    message: 'Cannot include "a": no such file',
    cause,
  });
});

Deno.test("includes that would never end are refused", () => {
  throws(() => parse(":include: a", filesOf({ a: ":include: b", b: "\n:include: a" })), {
    message: 'Cannot include "a": it includes itself',
    file: "b",
    line: 2,
  });
  const chain = (copies: number, last: number): ParseOptions => ({
    include: (name) => ({
      name,
      text: +name < last ? `:include: ${+name + 1}\n`.repeat(copies) : "end",
    }),
  });
  equal(render(":include: 1", chain(1, 200)), "<p>end</p>\n");
  throws(() => parse(":include: 1", chain(1, 201)), /includes nest over 200 deep/);
  throws(() => parse(":include: 1", chain(2, 60)), /over 10000 includes/);
});

Deno.test("directives: a first line that only speaks of encodings stays", () => {
  const markdown = (text: string) => render(text, { markup: "markdown" });
  equal(
    markdown("# Text encoding: UTF-8\n"),
    '<h1 id="text-encoding-utf-8">Text encoding: UTF-8</h1>\n',
  );
  equal(render("Write -*- and -*- there.\n"), "<p>Write -*- and -*- there.</p>\n");
  for (const line of ["# vim: set fileencoding=utf-8 :", "<!-- -*- mode: gfm -*- -->"]) {
    equal(markdown(`${line}\nText`), "<p>Text</p>\n");
  }
});
