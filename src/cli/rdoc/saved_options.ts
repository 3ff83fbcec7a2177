/** Reads `.rdoc_options`, the YAML that `rdoc --write-options` leaves in a project. */
import { loadData } from "../../data/load.ts";
import { bytesReader } from "../../files/file_system.ts";
import { UsageError } from "../status.ts";
import { type Arguments, parseArguments, unsupportedOption } from "./arguments.ts";
import { RDOC } from "./settings.ts";

/** The option that each key stands for. */
const OPTIONS = new Map(Object.entries({
  encoding: "--encoding",
  exclude: "--exclude",
  hyperlink_all: "--hyperlink-all",
  main_page: "--main",
  markup: "--markup",
  op_dir: "--op",
  rdoc_include: "--include",
  title: "--title",
  visibility: "--visibility",
}));

/** The file lists every key. These values, and empty ones, ask for nothing. */
const DEFAULTS = new Map<string, unknown>(
  Object.entries({ charset: "UTF-8", locale_dir: "locale", output_decoration: true, tab_width: 8 }),
);

export function savedOptions(path: string, text: string): Arguments {
  // Ruby's tags say what to build from the data; nothing is built here.
  const plain = text.replace(
    /!ruby\/regexp +\/(.*)\/[mix]*\s*$/gm,
    (_, source) => JSON.stringify(source),
  )
    .replace(/(?<=^---|: |- ) *!ruby\/\S+/gm, "");
  const reader = bytesReader(new TextEncoder().encode(plain));
  const saved =
    loadData({ path, reader }, { encoding: undefined, warn() {} }, { format: "yaml" }) ?? {};
  if (typeof saved !== "object" || Array.isArray(saved)) {
    throw new UsageError(`"${path}" must map options to values`, {
      hint: "for example, markup: markdown",
    });
  }
  const words = Object.entries(saved).flatMap(([key, value]) => {
    const values = [value].flat().filter((one) =>
      one != null && one !== false && one !== DEFAULTS.get(key)
    );
    const option = OPTIONS.get(key);
    if (!option && values.length > 0) throw unsupportedOption("rdoc", `${key} in ${path}`);
    const argument = (one: unknown) => key === "visibility" ? String(one).replace(/^:/, "") : one;
    return values.map((one) => one === true ? option! : `${option}=${argument(one)}`);
  });
  return parseArguments(words, RDOC, ` in ${path}`);
}
