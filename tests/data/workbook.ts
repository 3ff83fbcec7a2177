/** Makes small `.xlsx` files, down to the XML of their cells. */
import { Buffer } from "node:buffer";
import { crc32, deflateRawSync } from "node:zlib";

export interface Contents {
  /** By name, the XML of each sheet's rows. */
  sheets: Record<string, string>;
  strings?: string;
  /** Number formats, which cells name with `s`: a built-in one's number, or a code. */
  formats?: (number | string)[];
  /** By a sheet's name, its state, such as `hidden`. */
  states?: Record<string, string>;
  /** The name of the sheet that is a chart. */
  chart?: string;
  /** The merged ranges of each sheet. */
  merges?: string[];
  /** The attributes that say how formulas are calculated. */
  calculation?: string;
  from1904?: boolean;
  /** The size that each part claims to have. */
  claimedSize?: number;
}

export function workbook(contents: Contents): Uint8Array {
  const { sheets, strings, formats = [], states, chart, from1904 = false } = contents;
  const merges = (contents.merges ?? []).map((range) => `<mergeCell ref="${range}"/>`).join("");
  const names = Object.keys(sheets);
  const links = (targets: string[][]) =>
    `<Relationships>${
      targets.map(([type, to], n) => `<Relationship Id="r${n}" Type="x/${type}" Target="${to}"/>`)
        .join("")
    }</Relationships>`;
  const entries = names.map((name, n) =>
    `<sheet name="${name}" r:id="r${n}" state="${states?.[name] ?? "visible"}"/>`
  );
  const codes = formats.map((code, n) => `<numFmt numFmtId="${200 + n}" formatCode='${code}'/>`);
  const styles = formats.map((id, n) =>
    `<xf numFmtId="${typeof id === "number" ? id : 200 + n}"/>`
  );
  return zip({
    "_rels/.rels": links([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook><workbookPr date1904="${from1904}"/>${entries.join("")}<calcPr ${
      contents.calculation ?? ""
    }/></workbook>`,
    "xl/_rels/workbook.xml.rels": links([
      ...names.map((name, n) => [name === chart ? "chartsheet" : "worksheet", `sheet${n}.xml`]),
      ["sharedStrings", "/xl/strings.xml"],
      ["styles", "styles.xml"],
    ]),
    ...strings && { "xl/strings.xml": `<sst>${strings}</sst>` },
    "xl/styles.xml": `<s><numFmts>${codes.join("")}</numFmts><cellXfs>${
      styles.join("")
    }</cellXfs></s>`,
    ...Object.fromEntries(
      names.map((
        name,
        n,
      ) => [
        `xl/sheet${n}.xml`,
        `<worksheet><sheetData>${sheets[name]}</sheetData>${merges}</worksheet>`,
      ]),
    ),
  }, contents.claimedSize);
}

function zip(files: Record<string, string>, claimedSize?: number): Uint8Array {
  const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  const [bodies, directory]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const [name, text] of Object.entries(files)) {
    const packed = deflateRawSync(text);
    const size = text.length > 1000 && claimedSize || Buffer.byteLength(text);
    const shared = Buffer.concat([
      Uint8Array.of(20, 0, 0, 0, 8, 0, 0, 0, 0, 0),
      words(crc32(text), packed.length, size, name.length),
    ]);
    const start = Uint8Array.of(0x50, 0x4b, 1, 2, 20, 0);
    directory.push(
      Buffer.concat([start, shared, Buffer.alloc(10), words(offset), Buffer.from(name)]),
    );
    bodies.push(Buffer.concat([words(0x04034b50), shared, Buffer.from(name), packed]));
    offset += bodies.at(-1)!.length;
  }
  const listing = Buffer.concat(directory);
  const end = words(0x06054b50, 0, directory.length * 0x10001, listing.length, offset);
  return Buffer.concat([...bodies, listing, end, Buffer.alloc(2)]);
}
