import { doesNotThrow, equal, notEqual } from "node:assert/strict";
import { findInjection, fuzzRdoc, markdownToHtml } from "../../scripts/fuzz/rdoc.ts";
import { type Document, render, toHtml, toMarkdown } from "../../src/rdoc/mod.ts";
import { testParagraphs } from "./examples.ts";
import { seededRandom } from "../../scripts/seeded_random.ts";

const SCRIPT_URLS = [
  "javascript:alert(1)",
  "JaVaScRiPt:alert(1)",
  "\x01javascript:alert(1)",
  "java\x1fscript:alert(1)",
  "java\u200bscript:alert(1)",
  "vbscript:x",
  "data:text/html,x",
];

testParagraphs({
  "raw HTML is text": [
    "<script>x</script> <b onclick=x>&lt;",
    "&lt;script&gt;x&lt;/script&gt; &lt;b onclick=x&gt;&amp;lt;",
  ],
  "a quote cannot end an attribute": [
    '{a}[b"onclick="c] {\\"<}[d.png] {e}[rdoc-label:f:"g]',
    '<a href="b%22onclick=%22c">a</a> <img src="d.png" alt="&quot;&lt;"> ' +
    '<a id="&quot;g" href="#f">e</a>',
  ],
  "a badge gives only its source and text": [
    '{<img src="a" onerror="b">}[c]',
    '<a href="c"><img src="a" alt=""></a>',
  ],
});

Deno.test("a script URL is never a link or an image", () => {
  for (const url of SCRIPT_URLS) {
    for (const target of [url, `link:${url}`, `rdoc-image:${url}`, `${url}//.png`]) {
      equal(render(`{go}[${target}]`), "<p>go</p>\n");
      equal(render(`{go}[${target}]`, { format: "markdown" }), "go\n");
    }
  }
});

Deno.test("symbols, resolvers and made-up trees cannot bring in a script URL", () => {
  for (const url of [...SCRIPT_URLS, " javascript:x", "java\tscript:x", "java\nscript :x"]) {
    equal(render("Go +Go+", { symbols: { Go: url } }), "<p>Go <code>Go</code></p>\n");
    equal(render("Go rdoc-ref:Go", { references: { resolve: () => ({ url }) } }), "<p>Go Go</p>\n");
    const document: Document = {
      blocks: [{
        type: "paragraph",
        children: [{ type: "link", target: url, children: [{ type: "text", text: "go" }] }],
      }],
    };
    equal(toHtml(document), "<p>go</p>\n");
    equal(toMarkdown(document), "go\n");
  }
});

Deno.test("an entity cannot spell a scheme", () => {
  const input = "{a}[java&#115;cript&colon;x]";
  const html = '<p><a href="java&amp;#115;cript&amp;colon;x">a</a></p>\n';
  equal(render(input), html);
  equal(markdownToHtml(render(input, { format: "markdown" })), html);
});

Deno.test("the fuzzer's check sees injections", () => {
  const bad = [
    "<script>",
    '<a href="a" onclick="b">',
    '<a href=" Java\tscript:x">',
    '<img src="&#1;">',
  ];
  for (const html of bad) notEqual(findInjection(html), undefined, html);
});

Deno.test("random input neither crashes nor injects", () => {
  const random = seededRandom(2);
  for (let run = 0; run < 500; run++) doesNotThrow(() => fuzzRdoc(random));
});
