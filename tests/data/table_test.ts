import { orderedObject } from "../../src/data/values.ts";
import { loads, refuses } from "./support.ts";

const ROWS = [{ name: "CTRL", offset: "0" }, { name: "ST", offset: "4" }];
const HEADERLESS = { warning: /^1: .*read as the header, but looks like the rows below it$/ };
const orderedRows = (...entries: [string, string][]) => [orderedObject(entries)];
const titled = (text: string, row: number): [string, unknown, { warning: RegExp }] => [
  text,
  ROWS,
  { warning: new RegExp(`^1: Skipped a title.* row ${row}$`) },
];

loads("d.csv", {
  "CR line endings": ["name,offset\rCTRL,0\rST,4\r", ROWS],
  "a separator named in capitals": ["SEP=;\nname;offset\nCTRL;0\nST;4", ROWS],
  "a separator after the header": ["name;offset;\nCTRL;0\nST;4", ROWS],
  "separators after rows": ["name,offset\nCTRL,0,\nST,4,,", ROWS],
  "empty rows in quotes": ['""\nname,offset\n"",""\nCTRL,0\n""\nST,4', ROWS],
  "padding before separators": ["name,offset\nCTRL,0\nST  ,4", ROWS],
  "padding after separators": ["name,offset\nCTRL,0\nST,  4", ROWS],
  "padding on both sides": ['name  | offset\nCTRL  |      0\n"ST"  |      4', ROWS],
  "padding that the header lacks": ["name,offset\nCTRL  ,0\nST    ,4", ROWS],
  "padding after separators that the header lacks": ["name,offset\nCTRL, 0\nST,   4", ROWS],
  "padding that a long text overruns": ["a,b\nx  ,1\nxyz,2\nlonger,3", [
    { a: "x", b: "1" },
    { a: "xyz", b: "2" },
    { a: "longer", b: "3" },
  ]],
  "tabs after separators": ['name,\toffset\nCTRL,\t"0"\nST,\t\t4', ROWS],
  "an empty cell in a padded table": ["name,rw\nST  ,  ", [{ name: "ST", rw: "" }]],
  "a space as a value": ["k,v\nx, \ny,z", [{ k: "x", v: " " }, { k: "y", v: "z" }]],
  "a space after a column of one width": ["id,text\n10,a \n11,bcd", [
    { id: "10", text: "a " },
    { id: "11", text: "bcd" },
  ]],
  "columns that only spaces divide": ["name  at\nCTRL  0", [{ "name  at": "CTRL  0" }], {
    warning: /^1: .*spaces seem to divide/,
  }],
  "a title as wide as the table": ["Map, v2\nname,at\nST,4", [
    { Map: "name", v2: "at" },
    { Map: "ST", v2: "4" },
  ], { warning: /^1: .*looks like a title/ }],
  "header: true": ["name,offset\nCTRL,0\nST,4", ROWS, { options: { header: true } }],
  "spaces that are data": ['a,b\nx , y\n" z",1', [{ a: "x ", b: " y" }, { a: " z", b: "1" }]],
  "quoted spaces in a padded column": ['a , b\n" x " , 1', [{ a: " x ", b: "1" }]],
  "stray quotes": ['a,b\n3" long,"Big" pipe\n4",x', [{ a: '3" long', b: '"Big" pipe' }, {
    a: '4"',
    b: "x",
  }]],
  "an unnamed first column": [",a\n0,x", [{ "": "0", a: "x" }]],
  "a column called __proto__": ["__proto__\nx", [{ ["__proto__"]: "x" }]],
  "bars in a lone column": ["a\nA|B\nC|D", [{ a: "A|B" }, { a: "C|D" }], { warning: /one column/ }],
  "a title": titled("Registers\nname;offset\nCTRL;0\nST;4", 2),
  "a padded title": titled("Registers,\n,\nname,offset\nCTRL,0\nST,4", 3),
  "a title with commas": titled("Registers, rev 2, draft\nname,offset\nCTRL,0\nST,4", 2),
  "a title with another separator": titled("UART, rev 2\nBy Jo\nname;offset\nCTRL;0\nST;4", 3),
  "a title above bars": titled("Registers\nname|offset\nCTRL|0\nST|4", 2),
  "comments as a title": titled("# a,b\n# c\nname\toffset\nCTRL\t0\nST\t4", 3),
  "facts as a title": [
    "Device,UART\n\na,b,c\nx,y,z",
    [{ a: "x", b: "y", c: "z" }],
    { warning: /row 3/ },
  ],
  "a centred title": [",,UART\na,b,c\nx,y,z", [{ a: "x", b: "y", c: "z" }], { warning: /row 2/ }],
  "a title of two lines above a lone column": [
    "Pins\nv2, draft\nname\nled\n\nkey",
    [{ name: "led" }, { name: "key" }],
    { warning: /row 3/ },
  ],
  "a longer one, set off by an empty row": [
    "Pins\nUART\nv2, draft\n\nname\n\nled",
    [{ name: "led" }],
    { warning: /row 5/ },
  ],
  "a note that fits": ["a,b\n1,2\n,\nEnd,", [{ a: "1", b: "2" }, { a: "End", b: "" }], {
    warning: /^4: .*note/,
  }],
  "the header's row": ["a,b\n\nname;offset\nCTRL;0\nST;4", ROWS, { options: { header: 3 } }],
  "the header's row, from Ruby": ["a,b\nname,offset\nCTRL,0\nST,4", ROWS, {
    options: { header: 2n },
  }],
  "no header": ["1;2;3\n\n4;5\n6;7;8", [["1", "2", "3"], ["4", "5"], ["6", "7", "8"]], {
    options: { header: false },
  }],
  "a first row of data": ["0x00;V\n0x02;A", [{ "0x00": "0x02", V: "A" }], HEADERLESS],
  "a first row with a date": ["2024-01-02,a\n2024-01-03,b", [{
    "2024-01-02": "2024-01-03",
    a: "b",
  }], HEADERLESS],
  "a first row whose word recurs": ["A,rw\nB,rw\nC,rw", [{ A: "B", rw: "rw" }, {
    A: "C",
    rw: "rw",
  }], HEADERLESS],
  "a header of numbers that is vouched for": ["a,7\nx,1", orderedRows(["a", "x"], ["7", "1"]), {
    options: { header: true },
  }],
  "years as names": ["a,2024\nx,15", orderedRows(["a", "x"], ["2024", "15"])],
  "a number as a name, beside a word above numbers": [
    "at,7\n0,1",
    orderedRows(["at", "0"], ["7", "1"]),
  ],
  "nothing": ["\n", []],
});

refuses("d.csv", {
  "a footer": ["Registers\nname;offset\nCTRL;0\nEnd", /^d.csv:4:1: .*1 fields.*note/],
  "a footer below bars": ["Registers\nname|offset\nCTRL|0\nEnd", /^d.csv:4:1: /],
  "a row, at its line among CRs": ["a,b\r1,2\r3\r", /^d.csv:3:1: /],
  "a header that is too short": ["a,b\nx,0,y\nz,4,w", /^d.csv:2:1: .*3 fields/],
  "the same, all in words": ["a,b\nx,y,z\np,q,r", /^d.csv:2:1: .*3 fields/],
  "decimal commas in a lone column": ["price\n1,5\n2,5", /^d.csv:2:1: /],
  "a comma in a lone column": ["name\nAda\nDoe, Jo\nCher\nSting", /^d.csv:3:1: .*2 fields.*quotes/],
  "the same, above an empty row": [
    "name\nAda\nDoe, Jo\nCher\nDi\n\nEd\nFay\nGus\nHal\nIda\nJo\nKim",
    /^d.csv:3:1: /,
  ],
  "two notes below spaced cells": ["a, b\nx, y\nz, w\nnote\nmore", /^d.csv:4:1: .*1 fields/],
  "a long row under a title": ["T\na,b\n1,2\n3,4,5", /^d.csv:4:1: /],
  "a short row long after the start": [`a,b\n${"1,2\n".repeat(500)}3`, /^d.csv:502:1: /],
  "text in a column without a name": ["a,,c\n1,,3\n4,5,6", /^d.csv:3:1: .*column 2.*no name/],
  "a quote that swallows rows": ['a,b\n1,"x\n2,"y"', /^d.csv:2:1: .*quote not closed/],
  "a header row that is empty": ["a\n\nb", /"d.csv": its row 2 is empty/, { header: 2 }],
});

loads("d.tsv", {
  "a comma in a lone column": ["a\nDoe, Jo\nx", [{ a: "Doe, Jo" }, { a: "x" }]],
  "commas in place of tabs": ["a,b\n1,2", [{ "a,b": "1,2" }], { warning: /one column.*","/ }],
  "a quote that is never closed": ['a\tb\n"x\ty', [{ a: '"x', b: "y" }]],
});

loads("d.txt", { "tabs": ["name\toffset\nCTRL\t0\nST\t4", ROWS] });
