import { loads, refuses } from "./support.ts";

loads("d.yaml", {
  "several documents, empty ones aside": ["---\n---\na: 1\n---\n# b\n---\n~\n", [{ a: 1 }, null]],
  "one document and a closing mark": ["a: 1\n---\n", { a: 1 }],
  "no document": ["# a\n", null],
  "all of one": ["a: 1", [{ a: 1 }], { options: { all: true } }],
  "all of none": ["", [], { options: { all: true } }],
  "tags": [
    "a: !Ref b\nc: !If [!Not 1, x]\nd: !M {e: 1}\nf: !GetAZs\ng: !!python/name:h ''",
    {
      a: { "!Ref": "b" },
      c: { "!If": [{ "!Not": "1" }, "x"] },
      d: { "!M": { e: 1 } },
      f: { "!GetAZs": "" },
      g: { "!!python/name:h": "" },
    },
  ],
  "tags with a handle": [
    "%TAG !e! tag:e.org,2000:\n---\n[!e!a b, !<tag:yaml.org,2002:str> 1]",
    [{ "!<tag:e.org,2000:a>": "b" }, "1"],
  ],
  "standard tags": [
    "[!!set {a}, !!omap [b: 1, a: 2], !!binary YQ==, !!float 1, ! 1, !!timestamp 2024-01-02]",
    [new Set(["a"]), { b: 1, a: 2 }, Uint8Array.of(97), 1, "1", "2024-01-02"],
  ],
  "numbers": [
    "[12345e678, 1e3, -0, 0o17, 9007199254740993, -.inf, 1_000, -007]",
    ["12345e678", 1000, 0, 15, 2n ** 53n + 1n, -Infinity, "1_000", "-007"],
  ],
  "YAML 1.1": ["%YAML 1.1\n---\n[yes, 1_000, 0644, -0_10, !!int 010, 089, 2024-01-02]", [
    true,
    1000,
    420,
    -8,
    8,
    "089",
    "2024-01-02",
  ]],
  "as text": ["a: [1.10, true, ~]\nb:", { a: ["1.10", "true", "~"], b: "" }, {
    options: { text: true },
  }],
  "CR line endings": ["# c\ra: |\r  x\rb: 1\r", { a: "x\n", b: 1 }],
  "a merge that a later key overrides": [
    "- &a {x: 1, y: 1}\n- {<<: *a, x: 2}\n- {'<<': 3}",
    [{ x: 1, y: 1 }, { x: 2, y: 1 }, { "<<": 3 }],
  ],
  "__proto__ through a merge": ["<<: {__proto__: {a: 1}}", { ["__proto__"]: { a: 1 } }],
  "brackets that close below their key": [
    "a: [\n  1\n]\nb: |\n  {\n  }\nc:\n  d: {\n    e: 1\n  }\nf: |\n  ]\n  x\n",
    { a: [1], b: "{\n}\n", c: { d: { e: 1 } }, f: "]\nx\n" },
  ],
  "lines within brackets and quotes that are no deeper than their key": [
    "a:\n  b: !Join ['', [\n  x,\n  y]\n]\n  c: 'one\n  two'\n  d: |\n    ]\n",
    { a: { b: { "!Join": ["", ["x", "y"]] }, c: "one two", d: "]\n" } },
  ],
  "control characters": [
    "a: \x1b[1m\nb: '\x07'\nc: \"\x1b\\n\"\nd: |\n  \x80\x7f\n",
    { a: "\x1b[1m", b: "\x07", c: "\x1b\n", d: "\x80\x7f\n" },
  ],
  "commits with a leading zero": ["[0123e45, 0e12345, 0e0, 0.5e1]", ["0123e45", "0e12345", 0, 5]],
  "a paragraph that opens with a wide space": ["- \u3000本文", ["\u3000本文"], {
    warning: /U\+3000/,
  }],
  "no-break spaces in text": ["a: b:\u00a0c\nd: |\n  \u00a0e", { a: "b:\u00a0c", d: "\u00a0e\n" }],
  "a no-break space after a value": ["a: 1\u00a0", { a: "1\u00a0" }, { warning: /^1: .*no-break/ }],
});

refuses("d.yaml", {
  "a bracket left open": ["a:\n  b: [1,\n  c: 2\n  d: 3", /^d.yaml:3:3: .*close the bracket/],
  "an indent of wide spaces": ["a:\n\u3000b: 1", /^d.yaml:2:1: .*U\+3000/],
  "no-break spaces as an indent": ["a:\n\u00a0\u00a0b: 1", /^d.yaml:2:1: .*no-break space/],
  "one after a dash": ["a:\n  -\u00a0b", /^d.yaml:2:4: .*no-break space/],
  "one after the only key": ["a:\u00a01", /^d.yaml:1:3: .*no-break space/],
  "one after a later key": ["a: 1\nb:\u00a01\nc: 1", /^d.yaml:2:.*no-break space/],
  "one after the first key": ["a:\u00a01\nb: 1", /^d.yaml:1:.*no-break space/],
  "tabs as an indent": ["a:\n\t- 1", /^d.yaml:2:.*tab/],
  "a template's braces": ["a: {{ b }}", /^d.yaml:1:5: .*in quotes/],
  "a duplicate after a merge": ["{<<: {a: 1}, a: 2, a: 3}", /^d.yaml:1:20: .*duplicate/],
  "a merge of text": ["a: 1\n<<: b", /^d.yaml:2:1: .*must be maps/],
  "an anchor of another document": ["&a 1\n---\n*a", /^d.yaml:3:1: .*no anchor/],
  "a tag that does not fit": ["a: !!int b", /^d.yaml:1:4: .*no !!int/],
});
