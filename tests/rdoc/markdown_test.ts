import { equal } from "node:assert/strict";
import { markdownToHtml } from "../../scripts/fuzz/rdoc.ts";
import { render } from "../../src/rdoc/mod.ts";
import { testDocuments } from "./examples.ts";

testDocuments({
  "a small README": [
    "== Use\n\n* +a+ and *b*\n* {site}[https://example.com]\n\n---\n>>>\n  _c_\n\n  d",
    "## Use\n\n- `a` and **b**\n- [site](https://example.com)\n\n---\n\n> _c_\n>\n> d\n",
  ],
  "a list with long items is loose": ["9. a\n\n   b\n1. c", "9. a\n\n   b\n\n10. c\n"],
  "neighbouring lists stay apart": [
    "1. a\na. b\n* c\n[d] e",
    "1. a\n\n1) b\n\n- c\n\n* **d**\n\n  e\n",
  ],
  "fences outgrow their content": ["<tt>`a`</tt>\n  ```", "`` `a` ``\n\n````\n```\n````\n"],
  "harmless punctuation is left alone": ["a_b & c > d #1 2.5 (e)!", "a_b & c > d #1 2.5 (e)!\n"],
  "tags stand in where marks would not work": [
    "a<b>b</b> <i>c </i><tt>d</tt><tt>e</tt>",
    "a<strong>b</strong> <em>c </em>`d`<code>e</code>\n",
  ],
  "images and anchors": [
    "{a]}[b(1).png] {c}[rdoc-label:d:e]",
    '![a\\]](b\\(1\\).png) <a id="e"></a>[c](#d)\n',
  ],
}, { format: "markdown" });

Deno.test("text that looks like Markdown reads back as text", () => {
  const lines = ["# a", "> a", "+ a", "1) a", "`a`", "~~~", "*a b*", "__a__", "![a](b)", "[a]: b"];
  for (const line of [...lines, "<a@b.c>", "&copy;", "a|b\n-|-", "a\\\nb", "a\n-", "= a #"]) {
    const html = markdownToHtml(render(line, { format: "markdown" }));
    equal(html, render(line).replace(/ id=".*"/, ""));
  }
});
