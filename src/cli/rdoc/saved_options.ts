/** Reads `.rdoc_options`, the YAML that `rdoc --write-options` leaves in a project. */
import { nearest } from "../../base/nearest.ts";
import { SourceText } from "../../base/source_text.ts";
import { loadData } from "../../data/load.ts";
import { bytesReader } from "../../files/file_system.ts";
import type { Host } from "../../rdoc/sources/options.ts";
import { UsageError } from "../status.ts";
import { type Arguments, parseArguments } from "./arguments.ts";
import { RDOC } from "./settings.ts";

/** The option that each key stands for. */
const OPTIONS = new Map(Object.entries({
  autolink_excluded_words: "--autolink-excluded-words",
  charset: "--encoding",
  encoding: "--encoding",
  exclude: "--exclude",
  force_output: "--force-output",
  generator_name: "--format",
  hyperlink_all: "--hyperlink-all",
  line_numbers: "--line-numbers",
  main_page: "--main",
  markup: "--markup",
  op_dir: "--op",
  page_dir: "--page-dir",
  rdoc_include: "--include",
  root: "--root",
  static_path: "--copy-files",
  tab_width: "--tab-width",
  title: "--title",
  visibility: "--visibility",
}));

/** These keys concern only RDoc's own templates, progress and caches, and are ignored. */
const INERT = new Set(
  ("apply_default_exclude footer_content force_update locale_dir output_decoration " +
    "show_hash update_output_dir verbosity warn_missing_rdoc_ref").split(" "),
);

/**
 * Converts the file to arguments. An unknown key is only a warning, because each release of RDoc
 * adds some.
 */
export function savedOptions(path: string, text: string, warn: Host["warn"]): Arguments {
  // Tags such as `!ruby/object` tell Ruby what to build from the data, so they are removed.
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
    // The file may list every key, and an empty value asks for nothing.
    const values = [value].flat().filter((one) => one != null && one !== false);
    const isOutranked = key === "charset" && "encoding" in saved && saved.encoding;
    if (values.length === 0 || INERT.has(key) || isOutranked) return [];
    const option = OPTIONS.get(key);
    if (!option) {
      const meant = nearest(key, [...OPTIONS.keys()]);
      const place = new SourceText(path, text).locate(text.indexOf(`\n${key}:`) + 1);
      warn(
        `The key "${key}" is unknown or unsupported, and has no effect`,
        place,
        meant && `did you mean "${meant}"?`,
      );
      return [];
    }
    const argument = (one: unknown) => key === "visibility" ? String(one).replace(/^:/, "") : one;
    return values.map((one) => one === true ? option : `${option}=${argument(one)}`);
  });
  return parseArguments(words, RDOC, ` in ${path}`);
}
