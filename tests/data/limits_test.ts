import assert from "node:assert/strict";
import { load, refuses } from "./support.ts";
import { workbook } from "./workbook.ts";

const lines = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => `${line(n)}\n`).join("");

const NESTED: [string, (depth: number) => string][] = [
  ["d.json", (depth) => "[".repeat(depth) + "]".repeat(depth)],
  ["d.jsonl", (depth) => `${'{"a":'.repeat(depth)}1${"}".repeat(depth)}`],
  ["flow.yaml", (depth) => "[".repeat(depth) + "]".repeat(depth)],
  ["block.yaml", (depth) => `${"- ".repeat(depth)}1`],
  ["aliased.yaml", (depth) => `- &a0 1\n${lines(depth - 1, (n) => `- &a${n + 1} [*a${n}]`)}`],
  ["arrays.toml", (depth) => `a = ${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}`],
  ["dotted.toml", (depth) => `${"a.".repeat(depth - 1)}a = 1`],
  ["d.xml", (depth) => "<a>".repeat(depth) + "</a>".repeat(depth)],
];

for (const [path, nested] of NESTED) {
  Deno.test(`data: ${path} may be 1000 levels deep`, () => assert(load(path, nested(1000)).data));
  const pattern = new RegExp(`^${path}:.*more than 1000 levels`);
  refuses(path, { "1001 levels": [nested(1001), pattern], "50,000": [nested(50_000), pattern] });
}

refuses("d.yaml", {
  "aliases that double": [
    `- &a0 1\n${lines(40, (n) => `- &a${n + 1} [*a${n}, *a${n}]`)}`,
    /^d.yaml:.*aliases expand to more than 10 million/,
  ],
  "many aliases of a long text": [
    `- &a ${"x".repeat(100_000)}\n${"- *a\n".repeat(2000)}`,
    /^d.yaml:.*aliases expand/,
  ],
  "merges that copy without end": [
    `- &a {${lines(1000, (n) => `  k${n}: 1,`)}  }\n- <<: [${"*a,".repeat(2000)}]`,
    /^d.yaml:.*merge keys expand to more than 1 million/,
  ],
});

refuses("d.xml", {
  "entities that double": [
    `<!DOCTYPE a [<!ENTITY e0 "">${
      lines(40, (n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`)
    }]><a>&e40;</a>`,
    /^d.xml:.*entities expand to more than 10 million/,
  ],
  "many defaults on many elements": [
    `<!DOCTYPE a [<!ATTLIST b ${lines(1000, (n) => `k${n} CDATA ""`)}>]><a>${
      "<b/>".repeat(1100)
    }</a>`,
    /^d.xml:.*defaults add more than 1 million/,
  ],
});

const sheets = { A: " ".repeat(2000) };

refuses("d.xlsx", {
  "a huge part": [workbook({ sheets, claimedSize: 3e8 }), /"d.xlsx": .*more than 256 MiB/],
  "a part that swells": [workbook({ sheets, claimedSize: 2e7 }), /"d.xlsx": .*100 times its size/],
  "a part that hides its size": [workbook({ sheets, claimedSize: 50 }), /"d.xlsx": it is damaged/],
  "a vast range to fill": [
    workbook({ sheets: { A: "<row><c><v>1</v></c></row>" }, merges: ["A1:XFD1048576"] }),
    /"d.xlsx": .*10 million cells/,
    { fill: true },
  ],
  "a vast grid": [
    workbook({ sheets: { A: '<row><c r="XFD1"><v>1</v></c></row>'.repeat(700) } }),
    /"d.xlsx": .*10 million cells/,
  ],
});
