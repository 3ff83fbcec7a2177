import { equal, throws } from "node:assert/strict";
import { render } from "../../src/rdoc/mod.ts";
import { testParagraphs } from "./examples.ts";

testParagraphs({
  "added word pairs": ["~a~ ^b^ a~b~", "<del>a</del> <code>b</code> a~b~"],
  "added tags": ["<key>*a*</key> <v>*b*</v>", "<kbd><strong>a</strong></kbd> <code>*b*</code>"],
  "added patterns skip code and escapes": [
    "<b>#1</b> +#2+ \\#3 #0 😀 #4",
    '<strong><a href="bugs/1">#1</a></strong> <code>#2</code> #3 #0 😀 <a href="bugs/4">#4</a>',
  ],
  "links from patterns are vetted": ["EVIL", "&lt;x&gt;"],
}, {
  wordPairs: { "~": "del", "^": "code" },
  tags: { Key: "kbd", v: "code" },
  patterns: [{
    pattern: /#(\d+)|/u,
    replace: ([text, id]) =>
      id === "0"
        ? undefined
        : { type: "link", target: `bugs/${id}`, children: [{ type: "text", text }] },
  }, {
    pattern: /EVIL/,
    replace: () => ({
      type: "link",
      target: "javascript:x",
      children: [{ type: "text", text: "<x>" }],
    }),
  }],
});

Deno.test("an added directive gives markup at its own indentation, or nothing", () => {
  const markdown = render("* a\n  :steps: b\n:hidden: c", {
    format: "markdown",
    directives: { steps: (name, { line }) => `1. ${name}\n2. line ${line}`, hidden() {} },
  });
  equal(markdown, "- a\n  1. b\n  2. line 2\n");
});

Deno.test("wrong options are refused", () => {
  throws(() => render("", { wordPairs: { ab: "em" } }), /Cannot add the word pair "ab"/);
  throws(() => render("", { wordPairs: { "<": "em" } }), /Cannot add the word pair "<"/);
  throws(() => render("", { tags: { "a b": "em" } }), /Cannot add the tag "a b"/);
  throws(() => render("", { tags: { a: "script" as never } }), /Cannot show "a" as "script"/);
  throws(() => render("", { symbols: { A: 1 as never } }), /Cannot add the symbol "A"/);
  throws(() => render("", { format: "pdf" as never }), /Cannot render as "pdf"/);
});
