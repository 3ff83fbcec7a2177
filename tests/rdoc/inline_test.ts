import { equal, throws } from "node:assert/strict";
import { render } from "../../src/rdoc/mod.ts";
import { testParagraphs } from "./examples.ts";

testParagraphs({
  "word pairs": ["*b* _i_ +c+", "<strong>b</strong> <em>i</em> <code>c</code>"],
  "word pairs round names and paths": [
    "(+A::b?+) +a/b.c+ _é_語_",
    "(<code>A::b?</code>) <code>a/b.c</code> <em>é_語</em>",
  ],
  "doubled and nested markers": ["**a** *_b_*", "<strong>a</strong> <strong><em>b</em></strong>"],
  "markers that are text": ["*a b* 1*2*3 a_b_c __init__ C++", "*a b* 1*2*3 a_b_c __init__ C++"],
  "tags nest and span lines": [
    "<b>a <I>b\nc</I></b> <em>d</em><br>e",
    "<strong>a <em>b\nc</em></strong> <em>d</em><br>e",
  ],
  "crossed and unmatched tags are text": [
    "<b>a<i>b</b></i> <tt>",
    "<strong>a&lt;i&gt;b</strong>&lt;/i&gt; &lt;tt&gt;",
  ],
  "code has no word pairs, links or typography": [
    "<tt>*a* -- 'b'\nhttp://c</tt> <code>\\n \\\\ \\</code></code>",
    "<code>*a* -- 'b' http://c</code> <code>\\n \\ &lt;/code&gt;</code>",
  ],
  "a tag in code marks a placeholder": [
    "<tt>-o <i>file</i> \\<b>x</b></tt>",
    "<code>-o </code><em><code>file</code></em><code> &lt;b&gt;x&lt;/b&gt;</code>",
  ],
  "escapes": [
    "\\*a* \\<b>b</b> \\\\ \\-- \\http://c \\{d}[e.html] \\ f\\",
    "*a* &lt;b&gt;b&lt;/b&gt; \\ -- http://c {d}[e.html] \\ f\\",
  ],
  "dashes, dots and signs": ["a -- b --- c... (c) (R)", "a – b — c… © ®"],
  "quotes": [
    `"a *b*" 'it's' +c+'s 5" \`\`d'' \`e' \`f\``,
    "“a <strong>b</strong>” ‘it’s’ <code>c</code>’s 5” “d” ‘e’ `f`",
  ],
  "a bare URL leaves the sentence its punctuation": [
    "(see https://h/a_(b)_--c/?d&e), www.h.org.",
    '(see <a href="https://h/a_(b)_--c/?d&amp;e">h/a_(b)_--c/?d&amp;e</a>), ' +
    '<a href="https://www.h.org">www.h.org</a>.',
  ],
  "other bare schemes": [
    "mailto:a@h link:a/b.html link: x",
    '<a href="mailto:a@h">a@h</a> <a href="a/b.html">a/b.html</a> link: x',
  ],
  "labelled links": [
    "(a[b.html]) {c} {*d*\n{e}}[http://h/?f[]=1] H#[][#g]",
    '(<a href="b.html">a</a>) {c} <a href="http://h/?f[]=1"><strong>d</strong>\n{e}</a> ' +
    '<a href="#g">H#[]</a>',
  ],
  "subscripts are not links": ["a[0] h[:k] v[1.5] x[i]", "a[0] h[:k] v[1.5] x[i]"],
  "links do not nest": ["{http://a b[c.html]}[d]", '<a href="d">a b</a>'],
  "footnotes": [
    "{1}[rdoc-label:note:mark] rdoc-label:top",
    '<a id="mark" href="#note">1</a> <a href="#top">top</a>',
  ],
  "images": [
    "http://h/a.png {Logo}[b.svg] rdoc-image:c.gif:Alt {rdoc-image:d}[e]",
    '<img src="http://h/a.png" alt=""> <img src="b.svg" alt="Logo"> <img src="c.gif" alt="Alt"> ' +
    '<a href="e"><img src="d" alt=""></a>',
  ],
  "badges": [
    '{<img src="a?b&amp;c" width="9" alt="Build" />}[d]',
    '<a href="d"><img src="a?b&amp;c" alt="Build"></a>',
  ],
});

Deno.test("tags nest 200 deep and no deeper, however many are unmatched", () => {
  const nest = (tag: string, depth: number): string =>
    `<${tag}>`.repeat(depth) + "a" + `</${tag}>`.repeat(depth);
  equal(render(nest("b", 200)), `<p>${nest("strong", 200)}</p>\n`);
  equal(render("{".repeat(999) + "a}[b]"), `<p>${"{".repeat(998)}<a href="b">a</a></p>\n`);
  throws(() => render(nest("b", 201)), { message: "Tags and links nest over 200 deep", line: 1 });
});
