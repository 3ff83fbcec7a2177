/** HTML within Markdown. */
import { equal } from "node:assert/strict";
import { findInjection, markdownToHtml } from "../../scripts/fuzz/rdoc.ts";
import { PAINTS, toTerminal } from "../../src/rdoc/markup/write/terminal.ts";
import { parse, render, toHtml } from "../../src/rdoc/mod.ts";
import { testDocuments } from "./examples.ts";

const MARKDOWN = { markup: "markdown" };

testDocuments({
  "HTML: a centred logo keeps its harmless attributes": [
    '<p align=center style=\'x\' onclick=x>\n  <a href=\'a?b&amp;c\'><img src="l.png" width="80" onerror="x"></a>\n</p>',
    '<p align="center">\n  <a href="a?b&amp;c"><img src="l.png" width="80"></a>\n</p>\n',
  ],
  "HTML: Markdown between tags is read, and text within them is not": [
    "<details><summary>*a* &copy; <%= b %></summary>\n\n*c*\n\n</details>",
    "<details><summary>*a* © &lt;%= b %&gt;</summary>\n<p><em>c</em></p>\n</details>\n",
  ],
  "HTML: what is left open is closed, and what was never opened is not": [
    "</div>\n\n- <div><table><td>a\n\nb",
    "<ul>\n<li>\n<div><table><td>a\n</table></div>\n</li>\n</ul>\n<p>b</p>\n",
  ],
  "HTML: a placeholder in a paragraph is text": [
    "cp <source> <table> Array<String> <span>a</span> <a name='b'></a>",
    '<p>cp &lt;source&gt; &lt;table&gt; Array&lt;String&gt; <span>a</span> <a name="b"></a></p>\n',
  ],
  "HTML: tags that are not on the list are text, and comments go": [
    "<!-- a\n\nb -->\n<script>c</script>\n\n<div><!-- d --><iframe src=e></iframe></div>",
    "<p>&lt;script&gt;c&lt;/script&gt;</p>\n<div>&lt;iframe src=e&gt;&lt;/iframe&gt;</div>\n",
  ],
  "HTML: a script URL is dropped, however it is spelled": [
    '<div><a href="java&#115;cript&colon;x">a</a><source srcset="javascript:x 1x, b.png 2x"></div>',
    '<div><a>a</a><source srcset="b.png 2x"></div>\n',
  ],
}, MARKDOWN);

Deno.test("HTML: a made-up tree is sanitized too", () => {
  const children = ["<script>", "<b onclick=x>"].map((tag) => ({ type: "html", tag }));
  equal(toHtml({ blocks: [{ type: "html", children }] }), "&lt;script&gt;<b>\n");
});

Deno.test("HTML: in Markdown output, its text stays text", () => {
  const source =
    "<pre>\n\n[a](javascript:b)\n</pre>\n\n<!-- --><span>c</span> `<script>`\n\nd\n<span>\\<script></span>";
  const markdown = render(source, { ...MARKDOWN, format: "markdown" });
  equal(findInjection(markdownToHtml(markdown)), undefined);
  equal(markdown.split("\n\n")[0], "<pre>&#10;\n&#91;a&#93;(javascript:b)\n</pre>");
});

Deno.test("HTML: in Markdown output, an open tag does not turn later text into HTML", () => {
  for (const source of ["</div><pre>\n\n`<script>`", "- a\n<!-- --><div>b</div>\n  - `<script>`"]) {
    const markdown = render(source, { ...MARKDOWN, format: "markdown" });
    equal(findInjection(markdownToHtml(markdown)), undefined, markdown);
  }
});

Deno.test("HTML: a terminal shows its text", () => {
  const { blocks } = parse(
    "<table><tr><td>a</td><td><b>b</b></td></tr><tr><td>c</table>",
    MARKDOWN,
  );
  equal(toTerminal(blocks, 72, PAINTS.text), "a | b\n\nc\n");
});
