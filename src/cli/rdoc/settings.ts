/** Defines the options of `mucgly --rdoc`, and merges those that were given into settings. */
import { encodingNamed } from "../../files/decoder.ts";
import type { Encoding } from "../../files/encoding.ts";
import type { Markup } from "../../rdoc/markup/options.ts";
import { type ApiOptions, LEAST_VISIBILITIES } from "../../rdoc/sources/options.ts";
import { asUsage, UsageError } from "../status.ts";
import type { Arguments, Grammar } from "./arguments.ts";

// deno-fmt-ignore
export const RDOC: Grammar = {
  program: "rdoc",
  usage: "Usage: mucgly --rdoc [options] [files and folders]\n\nDocuments Ruby, C extensions and pages. It reads the working folder unless told what to.",
  options: [
    { names: ["--op", "--output", "-o"], value: "DIR", help: "where to write; doc by default" },
    { names: ["--format", "--fmt", "-f"], value: "NAME", choices: ["darkfish", "aliki", "html", "ri", "json", "markdown"], help: "what to write" },
    { names: ["--ri", "-r"], help: "write a store for ri; by default, your own" },
    { names: ["--main", "-m"], value: "NAME", help: "the page or class to show first" },
    { names: ["--title", "-t"], value: "TEXT", help: "the site's title" },
    { names: ["--template", "-T"], value: "DIR", help: "replace the site's templates, styles or script" },
    { names: ["--copy-files"], value: "PATH", help: "copy this file, or what this folder holds, into the site" },
    { names: ["--force-output", "-O"], help: "write to a folder that holds other files" },
    { names: ["--root"], value: "DIR", help: "the project's folder, from which files are named" },
    { names: ["--page-dir"], value: "DIR", help: "put the pages of this folder at the top of the site" },
    { names: ["--exclude", "-x"], value: "REGEXP", help: "leave out the paths that match" },
    { names: ["--include", "-i"], value: "DIRS", help: "where :include: looks, between commas" },
    { names: ["--visibility"], value: "LEAST", choices: LEAST_VISIBILITIES, help: "what to show" },
    { names: ["--all", "-a"], help: "the same as --visibility private" },
    { names: ["--markup"], value: "NAME", choices: ["rdoc", "markdown", "tomdoc", "rd"], help: "the default markup" },
    { names: ["--hyperlink-all", "-A"], help: "link every word that names a method" },
    { names: ["--line-numbers", "-N"], help: "number the lines of each method's source" },
    { names: ["--no-line-numbers"], help: "do not number them after all" },
    { names: ["--autolink-excluded-words"], value: "WORDS", help: "names that running text never links, between commas" },
    { names: ["--encoding", "-e", "--charset", "-c"], value: "NAME", help: "of sources that name none; UTF-8 by default" },
    { names: ["--coverage-report", "--dcov", "-C"], value: "[LEVEL]", choices: ["", "0", "1"], help: "list what has no comment; level 1 adds parameters" },
    { names: ["--no-coverage-report", "--no-dcov"], help: "write the files after all" },
    { names: ["--quiet", "-q"], help: "show no progress" },
    { names: ["--help", "-h"], help: "show this text" },
    { names: ["--version", "-v"], help: "show the version" },
    { names: ["--tab-width", "-w"], value: "WIDTH" },
    ...["--accessor", "--image-format", "--op-name --opname"].map((names) => ({ names: names.split(" "), value: "NAME" })),
    ...[
      "--force-update -U", "--no-force-update", "--show-hash -H", "--no-dry-run",
      "--debug -D", "--no-debug", "--verbose -V", "--ignore-invalid", "--no-ignore-invalid", "--warn-missing-rdoc-ref",
      "--diagram -d", "--inline-source -S", "--help-output", "--merge", "--one-file", "--promiscuous",
    ].map((names) => ({ names: names.split(" ") })),
  ],
  unsupported: "--locale --locale-data-dir --extension -E --pipe -p --template-stylesheets --webcvs -W --ri-site -R " +
    "--ri-system --write-options --dry-run",
};

/** The names of RDoc's own themes. Either selects our HTML site. */
const RDOC_THEME = /^(?:darkfish|aliki)$/;

export interface RdocSettings {
  readonly paths: readonly string[];
  readonly api: ApiOptions;
  readonly format: "html" | "ri" | "json" | "markdown";
  readonly output?: string;
  readonly main?: string;
  readonly title?: string;
  readonly template?: string;
  readonly copyFiles: readonly string[];
  readonly forceOutput: boolean;
  /** The project's folder, if that is not the working one. */
  readonly root?: string;
  readonly pageDir?: string;
  readonly hyperlinkAll: boolean;
  readonly lineNumbers: boolean;
  readonly unlinkedWords: readonly string[];
  readonly encoding?: Encoding;
  /** The level of the coverage report. If it is set, no files are written. */
  readonly coverage?: number;
  readonly quiet: boolean;
}

/**
 * Merges `.rdoc_options`, `RDOCOPT` and the arguments. A later layer overrides an earlier one,
 * except that lists add up.
 */
export function readSettings(
  layers: readonly Arguments[],
  warn: (message: string) => void,
): RdocSettings {
  const all = (name: string) => layers.flatMap(({ given }) => given.get(name) ?? []);
  const last = (name: string) => all(name).at(-1);
  /**
   * The last value of the option `name`, where the switch `short` counts as the value `meaning`.
   */
  const either = (name: string, short: string, meaning: string) =>
    layers.flatMap(({ given }) => [...given]).flatMap(([option, values]) =>
      option === name ? values : option === short ? meaning : []
    ).at(-1);
  const format = either("--format", "--ri", "ri")?.replace(RDOC_THEME, "html") ?? "html";
  const [encoding, template, root] = ["--encoding", "--template", "--root"].map(last);
  const level = either("--coverage-report", "--no-coverage-report", "none") ?? "none";
  const words = (name: string) => all(name).flatMap((list) => list.split(","));
  const paths = layers.flatMap(({ operands }) => operands);
  if (last("--op") === "") throw new UsageError("--op needs a folder");
  if ((last("--tab-width") ?? "8") !== "8") {
    warn("The tab width has no effect: tabs stop every eight columns");
  }
  return {
    paths: paths.length > 0 ? paths : [root ?? "."],
    api: {
      visibility: either("--visibility", "--all", "private") as ApiOptions["visibility"],
      markup: last("--markup") as Markup | undefined,
      exclude: all("--exclude"),
      include: [...words("--include"), ...root === undefined ? [] : [root]],
    },
    format: format as RdocSettings["format"],
    output: last("--op"),
    main: last("--main"),
    title: last("--title"),
    template: RDOC_THEME.test(template ?? "") ? undefined : template,
    copyFiles: all("--copy-files"),
    forceOutput: all("--force-output").length > 0,
    root,
    pageDir: last("--page-dir"),
    unlinkedWords: words("--autolink-excluded-words"),
    hyperlinkAll: all("--hyperlink-all").length > 0,
    lineNumbers: either("--line-numbers", "--no-line-numbers", "off") === "",
    encoding: asUsage(() => encodingNamed(encoding)),
    coverage: level === "none" ? undefined : Number(level),
    quiet: all("--quiet").length > 0,
  };
}
