/**
 * Opens an `.xlsx` file, which is a zip archive of XML files called parts. It reads what all sheets
 * share: their names, the shared strings and the number formats.
 */
import { Fault } from "../base/fault.ts";
import { Decoder } from "../files/decoder.ts";
import { CHUNK_SIZE } from "../files/file_system.ts";
import { unescaped } from "./xlsx_cells.ts";
import { type NumberKind, numberKind, UNPADDED } from "./xlsx_formats.ts";
import { type Attributes, readXml, type XmlHandler } from "./xml_events.ts";
import { openZip } from "./zip.ts";

export interface SheetEntry {
  readonly name: string;
  /** The name of the sheet's file within the archive. */
  readonly part: string | undefined;
  readonly hidden: boolean;
  /** False for a sheet that is a chart or a dialog. */
  readonly hasCells: boolean;
}

/** The number format of a cell style. Its `kind` is worked out once a number has that style. */
interface Style {
  readonly id: number;
  readonly code: string | undefined;
  kind?: NumberKind;
}

/** An opened workbook. Its errors give only the reason, and the caller adds the file's name. */
export class Workbook {
  readonly sheets: SheetEntry[] = [];
  readonly #parts: Map<string, () => Uint8Array>;
  readonly #links: Link[];
  readonly #styles: Style[];
  /** The texts that cells refer to by number. */
  readonly strings: string[];
  /** Whether dates count from 1904 rather than 1900. */
  from1904 = false;
  /** Whether the program that saved the file left its formulas for the next one to calculate. */
  needsCalculation = false;

  constructor(bytes: Uint8Array) {
    if (bytes[0] === 0xd0 && bytes[1] === 0xcf) {
      throw new Fault("it has a password, or is in the old .xls format", {
        hint: "save it as .xlsx, without a password",
      });
    }
    if (bytes[0] !== 0x50 || bytes[1] !== 0x4b) throw new Fault("it is not an .xlsx workbook");
    this.#parts = openZip(bytes);
    const main = this.#linksOf("").find(({ type }) => type === "officeDocument")?.part;
    if (!main?.endsWith(".xml")) throw new Fault("it is not an .xlsx workbook");
    this.#links = this.#linksOf(main);
    const links = new Map(this.#links.map((link) => [link.id, link]));
    this.#scan(main, (name, attributes) => {
      const is = (key: string, ...values: string[]) => values.includes(attributes[key] ?? "");
      if (name === "workbookPr") this.from1904 ||= is("date1904", "1", "true");
      if (name === "calcPr") {
        this.needsCalculation = is("fullCalcOnLoad", "1", "true") || is("calcOnSave", "0", "false");
      }
      if (name !== "sheet") return;
      const link = links.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]);
      this.sheets.push({
        name: unescaped(attributes.name ?? ""),
        part: link?.part,
        hidden: is("state", "hidden", "veryHidden"),
        hasCells: link?.type !== "chartsheet" && link?.type !== "dialogsheet",
      });
    });
    this.strings = this.#readStrings();
    this.#styles = this.#readStyles();
  }

  /** Says how to show the number in a cell whose attribute `s` is `styleNumber`. */
  numberKind(styleNumber: string | undefined): NumberKind {
    const style = this.#styles[Number(styleNumber ?? 0)];
    return style ? style.kind ??= numberKind(style.id, style.code) : UNPADDED;
  }

  #readStrings(): string[] {
    const strings: string[] = [];
    const string = new CellText();
    const part = this.#linked("sharedStrings");
    if (part === undefined) return strings;
    this.read(part, {
      open: (name) => string.open(name),
      text: (text) => string.add(text),
      close: (name) => name === "si" ? strings.push(string.take(true)) : string.close(name),
    });
    return strings;
  }

  #readStyles(): Style[] {
    const styles: Style[] = [];
    const codes = new Map<string | undefined, string | undefined>();
    const part = this.#linked("styles");
    if (part === undefined) return styles;
    this.#scan(part, (name, { numFmtId, formatCode }, parent) => {
      if (parent === "numFmts") codes.set(numFmtId, formatCode);
      if (parent === "cellXfs" && name === "xf") {
        styles.push({ id: Number(numFmtId), code: codes.get(numFmtId) });
      }
    });
    return styles;
  }

  /** Reads the XML of a part. The handler is given the names of elements without their prefix. */
  read(part: string | undefined, handler: XmlHandler): void {
    const unpack = this.#parts.get(part ?? "");
    if (!unpack) throw new Fault(`it is damaged: ${part ?? "a sheet"} is missing`);
    const local = (name: string) => name.slice(name.indexOf(":") + 1);
    readXml(textOf(part!, unpack()), {
      open: (name, attributes) => handler.open(local(name), attributes),
      text: handler.text,
      close: (name) => handler.close(local(name)),
    }, (problem) => new Fault(`its part ${part} is damaged: ${problem}`));
  }

  #scan(
    part: string,
    visit: (name: string, attributes: Attributes, parent?: string) => void,
  ): void {
    const open: string[] = [];
    this.read(part, {
      open(name, attributes) {
        visit(name, attributes, open.at(-1));
        open.push(name);
      },
      text() {},
      close: () => open.pop(),
    });
  }

  /**
   * Finds the workbook's part of a type. Some programs link to an empty part that they then leave
   * out, so the part must exist.
   */
  #linked(type: string): string | undefined {
    return this.#links.find((link) => link.type === type && this.#parts.has(link.part))?.part;
  }

  /**
   * Returns the links from `part` to other parts. The empty name stands for the archive as a whole.
   */
  #linksOf(part: string): Link[] {
    const list = part.replace(/[^/]*$/, "_rels/$&.rels");
    const links: Link[] = [];
    if (!this.#parts.has(list)) return links;
    this.#scan(list, (_, { Id, Type, Target }) => {
      const path = Target && URL.parse(Target.replaceAll("\\", "/"), `zip:///${part}`)?.pathname;
      if (!path) return;
      links.push({ id: Id, type: Type?.split("/").at(-1), part: path.slice(1).toLowerCase() });
    });
    return links;
  }
}

interface Link {
  readonly id: string | undefined;
  readonly type: string | undefined;
  readonly part: string;
}

/**
 * Gathers the text of a cell or a shared string. It joins the runs, which are pieces with their own
 * formatting, and skips phonetic guides and formulas.
 */
export class CellText {
  /** The text of the `<t>` elements, if there are any. */
  #runs: string | undefined;
  /** The text of the `<v>` element. */
  #value = "";
  #element = "";
  #phonetic = false;

  open(name: string): void {
    if (name === "rPh") this.#phonetic = true;
    this.#element = this.#phonetic ? "" : name;
    if (this.#element === "t") this.#runs ??= "";
  }

  add(text: string): void {
    if (this.#element === "v") this.#value += text;
    else if (this.#element === "t") this.#runs += text;
  }

  close(name: string): void {
    if (name === "rPh") this.#phonetic = false;
    this.#element = "";
  }

  /**
   * Returns the gathered text, and starts afresh. Some programs write both runs and a value; then
   * `isString` chooses the runs.
   */
  take(isString: boolean): string {
    const text = isString ? this.#runs ?? this.#value : this.#value || (this.#runs ?? "");
    this.#runs = undefined;
    this.#value = "";
    return text.includes("_x") ? unescaped(text) : text;
  }
}

function* textOf(part: string, bytes: Uint8Array): Iterable<string> {
  const decoder = new Decoder(part, undefined);
  for (let at = 0; at < bytes.length;) yield decoder.decode(bytes.subarray(at, at += CHUNK_SIZE));
  yield decoder.decode(null);
}
