import { deepEqual, equal, throws } from "node:assert/strict";
import { parse, render } from "../../src/rdoc/mod.ts";
import { testDocuments } from "./examples.ts";

const p = (text: string): string => `<p>${text}</p>\n`;
const pre = (text: string): string => `<pre><code>${text}\n</code></pre>\n`;
const list = (tag: string, ...items: string[]): string =>
  `<${tag}>\n${items.map((item) => `<li>\n${item}</li>\n`).join("")}</${tag.slice(0, 2)}>\n`;

testDocuments({
  "an empty document": [" \n\n", ""],
  "blank lines part paragraphs": ["a\nb\n\n\nc", p("a\nb") + p("c")],
  "two spaces at the end of a line end a paragraph": ["a  \nb \nc", p("a") + p("b\nc")],
  "a byte-order mark, CRLF and CR": ["\uFEFFa\r\nb\r\rc\r\n", p("a\nb") + p("c")],
  "NUL and lone surrogates are replaced": ["a\0\ud800", p("a\uFFFD\uFFFD")],
  "headings": [
    "= One *b*\ntext\n==Two\n======= Deep",
    '<h1 id="one-b">One <strong>b</strong></h1>\n<p>text</p>\n<h2 id="two">Two</h2>\n' +
    '<h6 id="deep">Deep</h6>\n',
  ],
  "anchors are unique": [
    "= Größe?\n= Größe\n= größe-1\n= ?",
    '<h1 id="größe">Größe?</h1>\n<h1 id="größe-1">Größe</h1>\n' +
    '<h1 id="größe-1-1">größe-1</h1>\n<h1 id="section">?</h1>\n',
  ],
  "rules": ["a\n---\n-----\n--- b", p("a") + "<hr>\n<hr>\n" + p("— b")],
  "verbatim text keeps its shape and has no markup": [
    "a\n    *b* <c>\n\n  * d\n\ne",
    p("a") + pre("  *b* &lt;c&gt;\n\n* d") + p("e"),
  ],
  "tabs stop every eight columns": ["\ta\tb\n        c", pre("a       b\nc")],
  "bullets of both kinds make one list": ["* a\n  b\n\n- c", list("ul", p("a\nb"), p("c"))],
  "an item holds what is aligned with its text": [
    "*  a\n\n     code\n   1. b\n  out\nend",
    list("ul", p("a") + pre("code") + list("ol", p("b"))) + pre("out") + p("end"),
  ],
  "an item left of the last one's text is its sibling": [
    "1.  a\n  2. b\n3. c",
    list("ol", p("a"), p("b"), p("c")),
  ],
  "marks nest on one line": ["* * a", list("ul", list("ul", p("a")))],
  "numbered and lettered lists keep their first number": [
    "3. a\n3. b\na. c\nB. d",
    list('ol start="3"', p("a"), p("b")) + list('ol type="a"', p("c")) +
    list('ol type="A" start="2"', p("d")),
  ],
  "near misses are not lists": ["ab. c\n1) d\n*\n[e]f\nA::B g", p("ab. c\n1) d\n*\n[e]f\nA::B g")],
  "labels take markup and may share a body": [
    "[+a+]\n[b] one\n[c]\n\n   two",
    '<dl class="label-list">\n<dt><code>a</code></dt>\n<dt>b</dt>\n<dd>\n<p>one</p>\n</dd>\n' +
    "<dt>c</dt>\n<dd>\n<p>two</p>\n</dd>\n</dl>\n",
  ],
  "an unindented body is one paragraph": [
    "A::B c::\none\n\ntwo",
    '<dl class="note-list">\n<dt>A::B c</dt>\n<dd>\n<p>one</p>\n</dd>\n</dl>\n' + p("two"),
  ],
  "quotes hold blocks": [
    ">>>\n  a\n\n  * b\nc",
    `<blockquote>\n${p("a")}${list("ul", p("b"))}</blockquote>\n${p("c")}`,
  ],
});

Deno.test("the tree is plain data", () => {
  deepEqual(parse(":title: T\n* {a}[b]", { file: "f" }), {
    title: "T",
    blocks: [{
      type: "list",
      style: "bullet",
      start: 1,
      items: [{
        labels: [],
        blocks: [{
          type: "paragraph",
          children: [{
            type: "link",
            target: "b",
            children: [{ type: "text", text: "a" }],
            position: { file: "f", line: 2 },
          }],
        }],
      }],
    }],
  });
});

Deno.test("lists nest 200 deep and no deeper", () => {
  equal(render("* ".repeat(200) + "a", { format: "markdown" }), "- ".repeat(200) + "a\n");
  throws(() => parse("\n" + "* ".repeat(201) + "a", { file: "f" }), {
    name: "RdocError",
    message: "Lists and quotes nest over 200 deep",
    file: "f",
    line: 2,
  });
});
