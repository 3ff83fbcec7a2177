import { loads, refuses } from "./support.ts";

loads(".env.local", {
  "plain values": [
    "# c\r\nexport A=1\r\nB = x y # c\nC=#fff\nD= # c\n\nE=$A=b\n__proto__=p",
    { A: "1", B: "x y", C: "#fff", D: "", E: "$A=b", ["__proto__"]: "p" },
  ],
  "quoted values": [
    `A="x\\n\\"y\\" # z" # c\nB='\\n'\nC="one\r\ntwo"\nD="C:\\dir"`,
    { A: 'x\n"y" # z', B: "\\n", C: "one\ntwo", D: "C:\\dir" },
  ],
});

refuses("prod.env", {
  "a line without a value": ["A=1\nB", /^prod.env:2:1: .*NAME=VALUE/],
  "a duplicate": ["A=1\nA=2", /^prod.env:2:1: .*duplicate key "A"/],
  "an open quote": ['A="x\nB="y"', /^prod.env:1:3: .*quote/],
});

loads("d.ini", {
  "a URL after a colon": ["url:http://a/?b=c", { url: "http://a/?b=c" }],
  "brackets in a list of lines": ["a =\n  [1]\n  [2]\n[b]", { a: "[1]\n[2]", b: {} }],
  "sections": [
    "top=1\n; c\n[a.b] ; c\n  x = true ; c\n  y: http://h/?q=1\n[c]\n[a.b]\nz=' q '\nw = #fff",
    { top: "1", "a.b": { x: "true", y: "http://h/?q=1", z: " q ", w: "#fff" }, c: {} },
  ],
  "continued values": [
    "a =\n  x>=1\n  y=2\nb = one\n  two\n  c = 3",
    { a: "x>=1\ny=2", b: "one\ntwo", c: "3" },
  ],
  "__proto__": ["[__proto__]\na=1", { ["__proto__"]: { a: "1" } }],
});

refuses("d.ini", {
  "a stray line": ["[a]\noops", /^d.ini:2:1: .*neither/],
  "a duplicate": ["[a]\nx=1\n[a]\nx=2", /^d.ini:4:1: .*duplicate key "x"/],
  "a section named like a key": ["a=1\n[a]", /^d.ini:2:1: .*duplicate/],
});
