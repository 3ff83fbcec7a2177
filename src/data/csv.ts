import { CSV } from "./libraries.ts";
import type { SourceText } from "../base/source_text.ts";
import { UTF8 } from "../files/unicode.ts";
import { badData, orderedObject } from "./values.ts";

const SEPARATORS = [",", ";", "\t", "|"];
const TITLE_HINT = "the first row must name the columns; remove any title above it";

interface Row {
  readonly cells: string[];
  /** Where it starts, in bytes of UTF-8. */
  readonly start: number;
}

/** A file as it reads with one separator. */
interface Reading {
  readonly separator: string;
  readonly rows: Row[];
  readonly failure?: { readonly problem: string; readonly start: number };
}

/** Rows as objects of strings, named by the first row. */
export function parseCsv(source: SourceText): Record<string, unknown>[] {
  // Excel names the separator on a line of its own.
  const [preamble = "", named] = /^sep=(.)\r?\n/.exec(source.text) ?? [];
  const text = source.text.slice(preamble.length);
  const refuse = (start: number, problem: string, hint?: string) => {
    const offset = UTF8.decode(UTF8.encode(text).subarray(0, start)).length;
    return badData(source, preamble.length + offset, problem, hint);
  };

  const candidates = named ? [named] : SEPARATORS.filter((s) => s === "," || text.includes(s));
  const [best, second] = candidates.map((separator) => read(text, separator))
    .sort((a, b) => merit(b) - merit(a)) as [Reading, Reading?];
  if (best.failure) throw refuse(best.failure.start, best.failure.problem);
  const [header, ...rows] = best.rows;
  if (!header) return [];
  if (second && merit(second) === merit(best) && header.cells.length > 1) {
    const both = [best, second].map(({ separator }) => JSON.stringify(separator)).join(" or ");
    throw refuse(0, `the separator could be ${both}`, "name it on a first line such as sep=;");
  }

  const names = header.cells.map((name) => name.trim());
  for (const { cells, start } of rows) {
    if (cells.length === names.length) continue;
    const problem = `this row has ${cells.length} fields, but the header has ${names.length}`;
    throw refuse(start, problem, start === rows[0]!.start ? TITLE_HINT : undefined);
  }
  for (const [column, name] of names.entries()) {
    if (name === "" && rows.some(({ cells }) => cells[column] !== "")) {
      throw refuse(header.start, `column ${column + 1} has no name`, TITLE_HINT);
    }
    if (name !== "" && names.indexOf(name) < column) {
      throw refuse(header.start, `duplicate column "${name}"`);
    }
  }
  return rows.map(({ cells }) =>
    orderedObject(new Map(names.flatMap((name, column) => name ? [[name, cells[column]]] : [])))
  );
}

function read(text: string, separator: string): Reading {
  const { parse, CsvError } = CSV.module;
  const rows: Row[] = [];
  let start = 0;
  // People who type a space after each separator of the header do so in the rows too.
  const [, ...later] = /\S.*/.exec(text)?.[0].split(separator) ?? [];
  try {
    parse(text, {
      delimiter: separator,
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_column_count: true,
      ltrim: separator !== "\t" && later.length > 0 && later.every((name) => name.startsWith(" ")),
      on_record(cells: string[], { bytes }: { bytes: number }) {
        if (cells.some((cell) => cell.trim() !== "")) rows.push({ cells, start });
        start = bytes;
        return null;
      },
    });
    return { separator, rows };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const problem = `${error.message.split(":")[0]!.toLowerCase()} in this row`;
    return { separator, rows, failure: { problem, start } };
  }
}

/** How likely a reading is: one that splits the header wins, and of those one that fits all rows. */
function merit({ separator, rows, failure }: Reading): number {
  const [header = 0, ...widths] = rows.map(({ cells }) => cells.length);
  const even = (width: number) => !failure && widths.every((other) => other === width);
  if (header > 1) return even(header) ? 4 : 3;
  // A title above a table: the rows agree with each other, and the mismatch is then reported.
  if (
    widths.length > 1 && widths.slice(-2).every((width) => width > 1 && width === widths.at(-1))
  ) {
    return 2;
  }
  return separator === "," ? 1 : 0;
}
