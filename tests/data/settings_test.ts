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
    "a =\n  x>=1\n  y=2\nb = one\n  two\n\n  ; c\n  c = 3\n  [d]\n\ne = 4",
    { a: "x>=1\ny=2", b: "one\ntwo\n\nc = 3\n[d]", e: "4" },
  ],
  "spaces are deeper than a tab": ["[a]\n\tx = 1\n    y = 2", { a: { x: "1\ny = 2" } }, {
    warning: /^3: This line continues the value of "x", but looks like a key$/,
  }],
  "a list under tabs and spaces": ["\tx =\n\t\ta=1\n        b=2", { x: "a=1\nb=2" }],
  "a program on the line after a backslash": ["a=\\\n/bin/x --b=1", { a: "\\\n/bin/x --b=1" }],
  "an escape is no Windows path": ["a=echo x\\n;\\\ndate", { a: "echo x\\n;\\\ndate" }],
  "keys without values after Windows paths": [
    "a=C:\\\nquick\nb=logs\\old\\\nskip-x",
    { a: "C:\\", quick: "", b: "logs\\old\\", "skip-x": "" },
  ],
  "quotes over deeper lines": ['a = sh -c "x ; y\n  z ; w" ; c\n  v  ; c\n  u', {
    a: 'sh -c "x ; y\nz ; w"\nv\nu',
  }],
  "lines that a backslash joins": [
    "a=run \\\n  -x \\\n# c\nB=1\nb=run\\\n-y=2\nc=run \\\n\nd=1",
    { a: "run \\\n-x \\\nB=1", b: "run\\\n-y=2", c: "run \\", d: "1" },
  ],
  "backslashes that join nothing": [
    'a = C:\\x\\\nb = \\\nc = "\\\\host\\x\\" ; c\nd = 1 ; or \\\ne = x \\\n[f]',
    { a: "C:\\x\\", b: "\\", c: "\\\\host\\x\\", d: "1", e: "x \\", f: {} },
  ],
  "quotes over joined lines": [
    '\ta = "!f() { x ; \\\n\t\ty ; \\\n\t}; f" ; c',
    { a: "!f() { x ; \\\ny ; \\\n}; f" },
  ],
  "comment signs within quotes": [
    `a = sh -c "x \\" ; y" ; c\nb = echo 'x # y' # c\nc = "x";"y"\nd = "x";c`,
    { a: 'sh -c "x \\" ; y"', b: "echo 'x # y'", c: '"x";"y"', d: "x" },
  ],
  "marks that are no quotes": [`a = it's ; it's\nb = 3" ; not 4"`, { a: "it's", b: '3"' }],
  "repeated keys": ["[a]\nx=\ny=1\nx=2\n[a]\nx=3", { a: { x: ["", "2", "3"], y: "1" } }],
  "lists": ["x=1\ny=2\n[x2]\nx=3\nx=4", { x: ["1"], y: "2", x2: { x: ["3", "4"] } }, {
    options: { lists: ["x"] },
  }],
  "keys without values": [
    "[mysqld]\nskip-networking\nquick # or a=b\nport=1",
    { mysqld: { "skip-networking": "", quick: "", port: "1" } },
  ],
  "__proto__": ["[__proto__]\na=1", { ["__proto__"]: { a: "1" } }],
});

refuses("d.ini", {
  "a stray line": ["[a]\nPort 22", /^d.ini:2:1: .*neither/],
  "a section that is not closed": ["[a\nx=1", /^d.ini:1:1: .*closing bracket/],
  "an include": ["[a]\n!includedir /etc/mysql/conf.d/", /^d.ini:2:1: .*!includedir.*--merge/],
  "a section named like a key": ["a=1\n[a]", /^d.ini:2:1: .*duplicate/],
});
