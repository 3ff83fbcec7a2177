import { Buffer } from "node:buffer";
import { loads, refuses } from "./support.ts";

const DECLARED = '<?xml version="1.0" encoding="ISO-8859-1"?><a>°</a>';

loads("d.xml", {
  "elements, lists and attributes": [
    '\n<?xml version="1.0"?>\n<!-- c --><a id="1">\n <b>007</b><c/><b x:y="&lt;"> z </b><b/></a>',
    { a: { "@id": "1", b: ["007", { "@x:y": "<", "#text": "z" }, ""], c: "" } },
  ],
  "mixed text": ["<a>x <b>y</b> z</a>", { a: { b: "y", "#text": "x  z" } }],
  "spaces that are marked": [
    '<a><b>\n <![CDATA[ <x> ]]>\n</b><c xml:space="preserve"> y </c></a>',
    { a: { b: " <x> ", c: { "@xml:space": "preserve", "#text": " y " } } },
  ],
  "lists": ["<a><b>1</b><c>2</c></a>", { a: { b: ["1"], c: "2" } }, { options: { lists: ["b"] } }],
  "names of an object's own": [
    "<__proto__><constructor>1</constructor></__proto__>",
    { ["__proto__"]: { constructor: "1" } },
  ],
  "entities of its own": [
    '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY x "&#176;C"><!ENTITY y "1&x;">]><a>&y;&#x41;</a>',
    { a: "1°CA" },
  ],
  "defaults of attributes": [
    `<!DOCTYPE a [<!ENTITY % more "<!ATTLIST b y CDATA '2'>"><!ATTLIST b x CDATA "1">%more;]>
    <a><b/><b x="0"/></a>`,
    { a: { b: [{ "@x": "1", "@y": "2" }, { "@x": "0", "@y": "2" }] } },
  ],
  "a faulty default that is not used": ['<!DOCTYPE a [<!ATTLIST b x CDATA "&y;">]><a/>', { a: "" }],
  "in order": ['<a __proto__="1"> x<!-- c --><![CDATA[<]]><b/>\n</a>\n', {
    name: "a",
    attributes: { ["__proto__"]: "1" },
    children: [" x<", { name: "b", attributes: {}, children: [] }, "\n"],
  }, { options: { ordered: true } }],
  "a declared code page": [Buffer.from(DECLARED, "latin1"), { a: "°" }],
  "UTF-8 that declares a code page": [DECLARED, { a: "°" }],
});

refuses("d.svd", {
  "a bare ampersand": ["<a><!-- & -->&lt;\nR&D\n<b/>\n</a>", /^d.\w+:2:2: .*&amp;/],
  "a wrong closing tag": ["<a>\n<b></a>", /^d.svd:2:7: .*close tag/],
  "a file that is cut short": ["<a><b>", /^d.svd:1:.*unclosed tag/],
  "an external entity": [
    '<!DOCTYPE a [<!ENTITY x SYSTEM "other.txt">]>\n<a>&x;</a>',
    /^d.svd:2:.*external entity/,
  ],
  "markup that an entity spells in references": [
    '<!DOCTYPE a [<!ENTITY x "&#60;b/>">]><a>&x;</a>',
    /holds markup/,
  ],
  "an entity that contains itself": ['<!DOCTYPE a [<!ENTITY x "&x;">]><a>&x;</a>', /itself/],
});
