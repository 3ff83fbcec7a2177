import { loads, refuses } from "./support.ts";
import { type Contents, workbook } from "./workbook.ts";

/** As LibreOffice Calc saved it: a merged title, formulas, formats, bold text and two sheets. */
const SAVED = Deno.readFileSync(new URL("libreoffice.xlsx", import.meta.url));

const ARRAYS = { options: { header: false } };
const row = (cells: string, more: Partial<Contents> = {}) =>
  workbook({ sheets: { A: `<row>${cells}</row>` }, ...more });
const styled = (...values: number[]) =>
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
    workbook({ sheets: { A: "", B: "<row><c><v>1</v></c></row>" }, hidden: "A" }),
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
  "CSV": ["a,b", /"d.xlsx": it is not an .xlsx/],
  "the old format": [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), /old .xls/],
  "a formula without a result": [row("<c><f>1+1</f></c>"), /^d.xlsx:1:1: .*no stored result/],
});
