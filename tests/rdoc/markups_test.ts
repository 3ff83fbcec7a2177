import { deepEqual, equal, throws } from "node:assert/strict";
import { CrossReferences, parse, render, toHtml } from "../../src/rdoc/mod.ts";
import { testDocuments, testParagraphs } from "./examples.ts";

testDocuments({
  "Markdown: blocks": [
    "# A\n\n3. b\n   > c\n\n```make\n\td\n:include: e\n```\n---",
    '<h1 id="a">A</h1>\n<ol start="3">\n<li>\n<p>b</p>\n<blockquote>\n<p>c</p>\n</blockquote>\n</li>\n</ol>\n' +
    '<pre><code class="language-make">\td\n:include: e\n</code></pre>\n<hr>\n',
  ],
  "Markdown: a table": [
    "a | b\n:-: | -\n`1` | <",
    '<table>\n<thead>\n<tr><th align="center">a</th><th>b</th></tr>\n</thead>\n<tbody>\n' +
    '<tr><td align="center"><code>1</code></td><td>&lt;</td></tr>\n</tbody>\n</table>\n',
  ],
  "Markdown: a definition list, with markup in its label": [
    "`a`\n: one\n: two",
    '<dl class="note-list">\n<dt><code>a</code></dt>\n<dd>\n<p>one</p>\n<p>two</p>\n</dd>\n</dl>\n',
  ],
  "Markdown: a footnote, named twice": [
    "a[^n] b[^n]\n\n[^n]: Note.",
    '<p>a<sup><a id="footmark-1" href="#footnote-1">1</a></sup> b<sup><a href="#footnote-1">1</a></sup></p>\n<hr>\n' +
    '<ol>\n<li>\n<p><a id="footnote-1" href="#footmark-1">↑</a> Note.</p>\n</li>\n</ol>\n',
  ],
  "Markdown: two dashes hide nothing": ["a\n--\nb", '<h2 id="a">a</h2>\n<p>b</p>\n'],
}, { markup: "markdown" });

testParagraphs({
  "Markdown: spans": [
    "*a* **b** ~~c~~ [d](e.png) ![f *g*](h) https://i.org &amp; +j+ --k",
    '<em>a</em> <strong>b</strong> <del>c</del> <a href="e.png">d</a> <img src="h" alt="f g"> ' +
    '<a href="https://i.org">https://i.org</a> &amp; +j+ --k',
  ],
  "Markdown: harmless tags count, without their attributes, and all others are text": [
    '<kbd onclick="x">a</kbd><!-- b --><script>c</script> <a href="javascript:d">e</a> [f](javascript:g) <img src="h" onerror="i">',
    '<kbd>a</kbd>&lt;script&gt;c&lt;/script&gt; e f <img src="h" alt="">',
  ],
  "Markdown: references": [
    "Box#[] \\Box `Box` [a](rdoc-ref:Box)",
    '<a href="at">Box#[]</a> Box <a href="box"><code>Box</code></a> <a href="box">a</a>',
  ],
}, { markup: "markdown", symbols: { "Box": "box", "Box#[]": "at" } });

testDocuments({
  "Markdown: a table is written back": [
    "a | b\n-: | :-:\n`x\\|y` | long one",
    "|      a | b        |\n| -----: | :------: |\n| `x\\|y` | long one |\n",
  ],
  "TomDoc": [
    ":markup: tomdoc\nPublic: Says *it*\nagain.\n\ntext - The text,\n       as is.\nopts - Options:\n       :n - Times.\n\n" +
    "Examples\n\n  say(1)\n\nReturns the text\n  twice.\nRaises an error.",
    "Says **it**\nagain.\n\n- **text**\n\n  The text,\n  as is.\n\n- **opts**\n\n  Options:\n\n  - **:n**\n\n    Times.\n\n" +
    "### Examples\n\n```\nsay(1)\n```\n\n### Returns\n\nReturns the text\ntwice.\n\nRaises an error.\n",
  ],
  "RD: blocks": [
    ":markup: rd\nno\n=begin\n= A\n+ B\n# no\na:: b\n\n  code\n* c\n  (2) d\n:e\n  f\n--- G#h(i)\n    j\n=end\nno",
    "# A\n\n##### B\n\na:: b\n\n```\ncode\n```\n\n- c\n\n  2. d\n\n* **e**\n\n  f\n\n- **`G#h(i)`**\n\n  j\n",
  ],
  "RD: spans": [
    ":markup: rd\n= Top\n((*a (({b}))*)) ((|c|)) ((%d%)) (('((*e*))')) ((<Top>)) ((<\"f\"|URL:http://g/>)) *h* ((*i",
    "# Top\n\n_a `b`_ <var>c</var> <kbd>d</kbd> ((\\*e\\*)) [Top](#top) [f](http://g/) \\*h\\* ((\\*i\n",
  ],
}, { markup: "markdown", format: "markdown" });

testDocuments({
  "directives for code say nothing in a page": [
    "a\n:nodoc: all\n:section: S\n:call-seq:\n  b\n\\:doc:\n:markup: unknown",
    "a\n\n```\nb\n```\n\n:doc:\n:markup: unknown\n",
  ],
  "an include that is all comment loses its marks": [":include: a", "one\n\n```\ntwo\n```\n"],
  "operators link, and the sentence keeps its punctuation": [
    "Box#[]=, Box#<<. #<< Box#[] Box#+",
    "[Box#\\[\\]=](set), [Box#\\<\\<](add). [#\\<\\<](add) [Box](box)#\\[\\] [Box](box)#+\n",
  ],
}, {
  format: "markdown",
  include: (name) => ({ name, text: "# coding: utf-8\n# one\n#--\n# no\n#++\n#   two\n" }),
  symbols: { "Box": "box", "Box#[]=": "set", "Box#<<": "add" },
});

Deno.test("Markdown beyond the limit of nesting is an error, and an unknown markup too", () => {
  throws(() => parse(`a\n${">".repeat(500)} b`, { markup: "markdown" }), {
    name: "RdocError",
    line: 2,
  });
  throws(() => render("", { markup: "pod" }), /Cannot read "pod"/);
});

Deno.test("link: starts from the site's root, and Markdown's links lead to pages", () => {
  const site = new CrossReferences();
  for (const path of ["o/top.html", "o/deep/low.html"]) site.addPage(path, parse("= Top"));
  const references = site.from("o/deep/low.html");
  equal(
    render("link:a.html link:b.png link:/c", { references }),
    '<p><a href="../a.html">a.html</a> <img src="../b.png" alt=""> <a href="/c">/c</a></p>\n',
  );
  equal(
    render("[a](../top.md#top)", { references, markup: "markdown" }),
    '<p><a href="../top.html#top">a</a></p>\n',
  );
});

Deno.test("the menu of a standalone page is bounded, and still leads to every page", () => {
  const site = new CrossReferences();
  const paths = Array.from({ length: 500 }, (_, n) => `p${1000 + n}.html`);
  for (const path of paths) site.addPage(path, parse(""));
  const reached = new Set([paths[0]]);
  for (const path of reached) {
    const links = [
      ...toHtml(parse(""), { standalone: true, references: site.from(path) }).matchAll(
        /href="(.*?)"/g,
      ),
    ];
    equal(links.length <= 122, true);
    for (const [, link] of links) reached.add(link);
  }
  deepEqual([...reached].sort(), paths);
});
