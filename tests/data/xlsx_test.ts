import { loads, refuses } from "./support.ts";
import { type Contents, workbook } from "./workbook.ts";

/** As LibreOffice Calc saved it: a merged title, formulas, formats, bold text and two sheets. */
const SAVED = Deno.readFileSync(new URL("libreoffice.xlsx", import.meta.url));

const ARRAYS = { options: { header: false } };
const row = (cells: string, more: Partial<Contents> = {}) =>
  workbook({ sheets: { A: `<row>${cells}</row>` }, ...more });
const ZIP = "[&lt;=99999]00000;00000\\-0000";
const ONE = "<row><c><v>1</v></c></row>";
const grid = (lines: string[], merges: string[]) => {
  const cells = (line: string) => line.split(",").map((text) => `<c t="str"><v>${text}</v></c>`);
  const A = lines.map((line) => `<row>${cells(line).join("")}</row>`).join("");
  return workbook({ sheets: { A }, merges });
};
const MERGED = grid(["Map", "reg,bit,note", "CTRL,EN,x", "OLD,MODE,x", "GONE"], ["A1:C1", "A3:A5"]);
const styled = (...values: (number | string)[]) =>
  values.map((value, style) => `<c s="${style}"><v>${value}</v></c>`).join("");

loads("d.xlsx", {
  "shared strings that are named but left out": [
    workbook({ sheets: { S: "<row><c><v>1</v></c></row>" } }),
    [["1"]],
    { options: { header: false } },
  ],
  "a saved workbook": [SAVED, [
    { name: "CTRL", value: "0.3", changed: "2024-02-29", note: "Größe & more\ntwo" },
    { name: "STAT", value: "0150", changed: "07:30:00", note: "" },
    { name: "", value: "TRUE", changed: "2024-03-01T12:30:05", note: "" },
  ], { warning: /^1: Skipped a title.* row 3$/ }],
  "a sheet by name": [SAVED, [{ pin: "7" }], { options: { sheet: "Pins" } }],
  "a sheet by number": [SAVED, [["pin"], ["7"]], { options: { sheet: 2, header: false } }],
  "the first sheet that is shown": [
    workbook({
      sheets: { A: "", B: "", C: "", D: ONE },
      states: { A: "hidden", B: "veryHidden", D: "show" },
      chart: "C",
    }),
    [["1"]],
    ARRAYS,
  ],
  "dates, times and numbers": [
    row(styled(45351, 45351, 1.5, 59, 0.1 + 0.2, 0.25), {
      formats: [14, "yyyy-mm-dd hh:mm", "[h]:mm", "mmm", '0.0 "days";[Red]0', "0%"],
    }),
    [["2024-02-29", "2024-02-29T00:00:00", "36:00:00", "1900-02-28", "0.3", "0.25"]],
    ARRAYS,
  ],
  "leading zeros": [
    row(styled("150.0", "1.5E2", 21341234, 150, 2134, 21341234, 0, 1.5, -15, 5, 5), {
      formats: ["00000", "00000;@", "00000\\-0000", "[$-409]00000", ZIP, ZIP, "000"]
        .concat("000", "000", "00.00", "00%"),
    }),
    [["00150", "00150", "021341234", "00150", "02134", "021341234", "000", "1.5", "-15", "5", "5"]],
    ARRAYS,
  ],
  "built-in dates of other languages": [
    row(styled(45351, 0.5, 45351.5, 1.5, 45351, 0.5), { formats: [71, 76, 77, 79, 55, 55] }),
    [["2024-02-29", "12:00:00", "2024-02-29T12:00:00", "36:00:00", "2024-02-29", "12:00:00"]],
    ARRAYS,
  ],
  "formats that a spreadsheet would refuse": [
    row(styled(2, 45351, 45351), {
      formats: ["0.0 m", "NNNNMMMM DD", "yyyy-mm-dd hh:mm:ss.000000"],
    }),
    [["2", "2024-02-29", "2024-02-29T00:00:00"]],
    ARRAYS,
  ],
  "words in a format are no date": [
    row(styled(5, 5, 5, 5), {
      formats: ["USD #,##0.00", "CHF 0", "DM 0.00", "Standard"],
    }),
    [["5", "5", "5", "5"]],
    ARRAYS,
  ],
  "a format with its own form for zero": [
    row(styled(0, 7), { formats: ["000;-000;0", "000;-000;0"] }),
    [["0", "007"]],
    ARRAYS,
  ],
  "dates that are stored as text": [
    row(
      styled(
        "2024-02-29T00:00:00Z",
        "2024-02-29",
        "1899-12-31T07:30:00.000",
        "PT36H",
        "07:29:59.99999",
        "soon",
      )
        .replaceAll("<c ", '<c t="d" '),
      { formats: [14, 22, 21, 46, 21, 14] },
    ),
    [["2024-02-29", "2024-02-29T00:00:00", "07:30:00", "36:00:00", "07:30:00", "soon"]],
    ARRAYS,
  ],
  "an inline string beside a value": [
    row('<c t="inlineStr"><v>1.0</v><is><t>1.</t></is></c><c><v>2</v><is><t>x</t></is></c>'),
    [["1.", "2"]],
    ARRAYS,
  ],
  "text under a merged range": [MERGED, [
    { reg: "CTRL", bit: "EN", note: "x" },
    { reg: "", bit: "MODE", note: "x" },
  ], { options: { header: 2 } }],
  "filled ranges, below a merged title": [MERGED, [
    { reg: "CTRL", bit: "EN", note: "x" },
    { reg: "CTRL", bit: "MODE", note: "x" },
    { reg: "CTRL", bit: "", note: "" },
  ], { options: { fill: true }, warning: /^1: Skipped a title.* row 2$/ }],
  "a formula that was never calculated": [
    row("<c><f>1+1</f><v>0</v></c>", { calculation: 'fullCalcOnLoad="1"' }),
    [["0"]],
    { ...ARRAYS, warning: /^1: .*never calculated.* column 1 reads as "0"$/ },
  ],
  "a formula whose result is 0": [row("<c><f>1-1</f><v>0</v></c>"), [["0"]], ARRAYS],
  "a formula that was given its result": [
    row("<c><f>1+1</f><v>2</v></c><c><v>0</v></c>", { calculation: 'fullCalcOnLoad="1"' }),
    [["2", "0"]],
    ARRAYS,
  ],
  "an empty default sheet": [workbook({ sheets: { A: "", B: "<", C: ONE } }), [], {
    warning: /^1: The default sheet "A" is empty, but "C" is not$/,
  }],
  "an empty sheet that was asked for": [workbook({ sheets: { A: "", B: ONE } }), [], {
    options: { sheet: 1 },
  }],
  "dates from 1904": [row(styled(1), { formats: [14], from1904: true }), [["1904-01-02"]], ARRAYS],
  "kinds of text": [
    row('<c t="s"><v>0</v></c><x:c r="C1" t="inlineStr"><x:is><x:t>a_x000D_</x:t></x:is></x:c>', {
      strings: "<si><r><t>東</t></r><r><t>京</t></r><rPh><t>トウキョウ</t></rPh></si>",
    }),
    [["東京", "", "a\r"]],
    ARRAYS,
  ],
});

refuses("d.xlsx", {
  "a missing sheet": [SAVED, /"d.xlsx": it has no sheet "X".*"Registers", "Pins"/, { sheet: "X" }],
  "a file that is cut short": [SAVED.subarray(0, 3000), /"d.xlsx": it is damaged/],
  "a chart": [workbook({ sheets: { A: "" }, chart: "A" }), /"A" is a chart/, { sheet: 1 }],
  "CSV": ["a,b", /"d.xlsx": it is not an .xlsx/],
  "the old format": [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), /old .xls/],
  "a formula without a result": [row("<c><f>1+1</f></c>"), /^d.xlsx:1:1: .*no stored result/],
});
