/** The parts of an `.xlsx` file that its sheets depend on. */
import { Fault } from "../base/fault.ts";
import { Decoder } from "../files/decoder.ts";
import { CHUNK_SIZE } from "../files/file_system.ts";
import { type NumberKind, numberKind, unescaped } from "./xlsx_cells.ts";
import { type Attributes, readXml, type XmlHandler } from "./xml_events.ts";
import { openZip } from "./zip.ts";

interface SheetEntry {
  readonly name: string;
  readonly part: string | undefined;
  readonly hidden: boolean;
}

/** Its faults give only the reason, not the file. */
export class Workbook {
  readonly sheets: SheetEntry[] = [];
  readonly #parts: Map<string, () => Uint8Array>;
  readonly #links: Link[];
  from1904 = false;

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
    const parts = new Map(this.#links.map(({ id, part }) => [id, part]));
    this.#scan(main, (name, attributes) => {
      if (name === "workbookPr") this.from1904 ||= /^(?:1|true)$/.test(attributes.date1904 ?? "");
      if (name !== "sheet") return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      const hidden = (attributes.state ?? "visible") !== "visible";
      this.sheets.push({ name: unescaped(attributes.name ?? ""), part: parts.get(id), hidden });
    });
  }

  /** The texts that cells refer to by number. */
  sharedStrings(): string[] {
    const strings: string[] = [];
    const string = new CellText();
    const part = this.#linked("sharedStrings");
    if (part === undefined) return strings;
    this.read(part, {
      open: (name) => string.open(name),
      text: (text) => string.add(text),
      close: (name) => name === "si" ? strings.push(string.take()) : string.close(name),
    });
    return strings;
  }

  /** By a cell's style number. */
  numberKinds(): NumberKind[] {
    const kinds: NumberKind[] = [];
    const codes = new Map<string | undefined, string | undefined>();
    const part = this.#linked("styles");
    if (part === undefined) return kinds;
    this.#scan(part, (name, { numFmtId, formatCode }, parent) => {
      if (parent === "numFmts") codes.set(numFmtId, formatCode);
      if (parent === "cellXfs" && name === "xf") {
        kinds.push(numberKind(Number(numFmtId), codes.get(numFmtId)));
      }
    });
    return kinds;
  }

  /** Reads a part. Elements are named without their prefix. */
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

  /** Some programs name a part that they leave out for being empty. */
  #linked(type: string): string | undefined {
    return this.#links.find((link) => link.type === type && this.#parts.has(link.part))?.part;
  }

  /** The parts that `part` refers to; the empty name stands for the whole file. */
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

/** Gathers the text of a cell or a shared string: all its runs, but no phonetic guide or formula. */
export class CellText {
  #text = "";
  #wanted = false;
  #phonetic = false;

  open(name: string): void {
    if (name === "rPh") this.#phonetic = true;
    this.#wanted = (name === "t" || name === "v") && !this.#phonetic;
  }

  add(text: string): void {
    if (this.#wanted) this.#text += text;
  }

  close(name: string): void {
    if (name === "rPh") this.#phonetic = false;
    this.#wanted = false;
  }

  take(): string {
    const text = this.#text;
    this.#text = "";
    return text.includes("_x") ? unescaped(text) : text;
  }
}

function* textOf(part: string, bytes: Uint8Array): Iterable<string> {
  const decoder = new Decoder(part, undefined);
  for (let at = 0; at < bytes.length;) yield decoder.decode(bytes.subarray(at, at += CHUNK_SIZE));
  yield decoder.decode(null);
}
