import { deepEqual, equal } from "node:assert/strict";
import { CrossReferences, parse, render } from "../../src/rdoc/mod.ts";
import { testDocuments, testParagraphs } from "./examples.ts";

const site = new CrossReferences({
  symbols: {
    "Net": "https://h/net",
    "Net::Queue": "api/queue.html",
    "Net::Queue#empty?": "/empty",
    "Net::Queue#push": "/push",
    "Net::Queue::open": "/open",
    "Net::Queue#size": "/size",
    "Stack#size": "/stack",
    "run": "/run",
    "run_all": "/all",
  },
});
const pages = {
  "site/index.html": "= Home\n== Why",
  "site/README.html": "",
  "site/guide/index.html": "",
  "site/guide/install.html": "= Install\n== From source\n== Does it work?\n== C++\n== C#",
  "site/guide/get-started.html": "= First steps",
  "site/a b/ü#.html": "",
  "site/x/notes.html": "",
  "site/y/notes.html": "",
};
for (const [path, text] of Object.entries(pages)) site.addPage(path, parse(text));

testDocuments({
  "symbols": [
    "Net, Net::Queue#push and ::Net::Queue.",
    "[Net](https://h/net), [Net::Queue#push](/push) and [::Net::Queue](api/queue.html).\n",
  ],
  "spellings of a method": [
    "Net::Queue.open Net::Queue.push #push() #size",
    "[Net::Queue.open](/open) [Net::Queue.push](/push) [#push()](/push) #size\n",
  ],
  "a question mark goes to the name that has one": [
    "Is #empty? like #push?",
    "Is [#empty?](/empty) like [#push](/push)?\n",
  ],
  "unknown names stay text, whole": [
    "Net::Other Net#x My::Net a@Net Network constructor",
    "Net::Other Net#x My::Net a@Net Network constructor\n",
  ],
  "a lower-case symbol needs a sign that it is one": [
    "run run! +run+ run() run_all",
    "run run! [`run`](/run) [run()](/run) [run_all](/all)\n",
  ],
  "a backslash suppresses a reference": [
    "\\Net::Queue \\#push \\install@Install +\\Net+ <tt>\\Other</tt>",
    "Net::Queue #push install@Install `Net` `\\Other`\n",
  ],
  "headings and links hold no references": ["= Net\n{Net}[a]", "# Net\n\n[Net](a)\n"],
  "pages by file name and path": [
    "README, install.rdoc, guide/install.",
    "[README](README.html), [install.rdoc](guide/install.html), [guide/install](guide/install.html).\n",
  ],
  "ordinary words are not pages": [
    "Install it, install +install+ get-started",
    "Install it, install `install` get-started\n",
  ],
  "headings of other pages": [
    "Install@From+source. get-started.rdoc@First+steps install@Does+it+work-3F install@Nope",
    "[From source](guide/install.html#from-source). [First steps](guide/get-started.html#first-steps) " +
    "[Does it work?](guide/install.html#does-it-work) install@Nope\n",
  ],
  "explicit references": [
    "rdoc-ref:install {a}[rdoc-ref:install@C#] {b}[rdoc-ref:index@Why] {c}[rdoc-ref:ü#]",
    "[install](guide/install.html) [a](guide/install.html#c-1) [b](#why) [c](a%20b/%C3%BC%23.html)\n",
  ],
  "links to .rdoc files lead to their pages": [
    "{a}[guide/install.rdoc#label-From+source] {b}[other.rdoc]",
    "[a](guide/install.html#from-source) [b](other.rdoc)\n",
  ],
}, { format: "markdown", references: site.from("site/index.html") });

testDocuments({
  "URLs are relative to the page, and the nearest page wins": [
    "rdoc-ref:index ../index.rdoc README Net::Queue",
    "[index](index.html) [../index.rdoc](../index.html) [README](../README.html) " +
    "[Net::Queue](../api/queue.html)\n",
  ],
}, { format: "markdown", references: site.from("./site/guide/install.html") });

testDocuments({
  "a page's own headings need no site": [
    "@Last+words @last+words rdoc-ref:@last-words {a}[#label-Last+words]\n= Last words",
    "[Last words](#last-words) @last+words [Last words](#last-words) [a](#last-words)\n\n# Last words\n",
  ],
}, { format: "markdown" });

Deno.test("a dead or ambiguous rdoc-ref: is text, with a warning at its line", () => {
  const warnings: unknown[] = [];
  const html = render("a\n{b}[rdoc-ref:Nope]\nrdoc-ref:notes", {
    file: "f",
    references: site.from("site/index.html"),
    warn: (...warning) => warnings.push(warning),
  });
  equal(html, "<p>a\nb\nnotes</p>\n");
  deepEqual(warnings, [
    ['Cannot resolve "rdoc-ref:Nope": no single page, heading or symbol has that name', 2, "f"],
    ['Cannot resolve "rdoc-ref:notes": no single page, heading or symbol has that name', 3, "f"],
  ]);
});

Deno.test("root says where the URLs of symbols start", () => {
  const deep = new CrossReferences({ symbols: { A: "a.html" }, root: "/out" });
  deep.addPage("/out/x/y/page.html", parse(""));
  deepEqual(deep.from("/out/x/y/page.html").resolve("A", "text"), { url: "../../a.html" });
});

testParagraphs({
  "a symbol table reads names as a site does": [
    "::build, Box@Big+sizes, Box#add@Limits, {a}[Box@Sizes] b[Box@Sizes] {c}[Box::build] {d}[Other]",
    '<a href="B#build">::build</a>, <a href="B#big-sizes">Big sizes</a>, <a href="B#add-limits">Limits</a>, ' +
    '<a href="B#sizes">a</a> <a href="B#sizes">b</a> <a href="B#build">c</a> <a href="Other">d</a>',
  ],
  "mailto needs no slashes": [
    "mailto://a@b.org",
    '<a href="mailto:a@b.org">a@b.org</a>',
  ],
}, { symbols: { "Box": "B", "Box#add": "B#add", "Box.build": "B#build" } });
