/** What `mucgly --rdoc` is asked to do: by `.rdoc_options`, then `RDOCOPT`, then its arguments. */
import { encodingNamed } from "../../files/decoder.ts";
import type { Encoding } from "../../files/encoding.ts";
import type { Markup } from "../../rdoc/markup/options.ts";
import { type ApiOptions, LEAST_VISIBILITIES } from "../../rdoc/sources/options.ts";
import { UsageError } from "../status.ts";
import type { Arguments, Grammar } from "./arguments.ts";

// deno-fmt-ignore
export const RDOC: Grammar = {
  program: "rdoc",
  usage: "Usage: mucgly --rdoc [options] [files and folders]\n\nDocuments Ruby, C extensions and pages. It reads the working folder unless told what to.",
  options: [
    { names: ["--op", "--output", "-o"], value: "DIR", help: "where to write; doc by default" },
    { names: ["--format", "--fmt", "-f"], value: "NAME", choices: ["darkfish", "html", "ri", "json", "markdown"], help: "what to write" },
    { names: ["--ri", "-r"], help: "write a store for ri; by default, your own" },
    { names: ["--main", "-m"], value: "NAME", help: "the page or class to show first" },
    { names: ["--title", "-t"], value: "TEXT", help: "the site's title" },
    { names: ["--template", "-T"], value: "DIR", help: "replace the site's templates, styles or script" },
    { names: ["--exclude", "-x"], value: "REGEXP", help: "leave out the paths that match" },
    { names: ["--include", "-i"], value: "DIRS", help: "where :include: looks, between commas" },
    { names: ["--visibility"], value: "LEAST", choices: LEAST_VISIBILITIES, help: "what to show" },
    { names: ["--all", "-a"], help: "the same as --visibility private" },
    { names: ["--markup"], value: "NAME", choices: ["rdoc", "markdown", "tomdoc", "rd"], help: "the default markup" },
    { names: ["--hyperlink-all", "-A"], help: "link every word that names a method" },
    { names: ["--encoding", "-e"], value: "NAME", help: "of sources that name none; UTF-8 by default" },
    { names: ["--coverage-report", "--dcov", "-C"], value: "[LEVEL]", choices: ["", "0", "1"], help: "list what has no comment; level 1 adds parameters" },
    { names: ["--quiet", "-q"], help: "show no progress" },
    { names: ["--help", "-h"], help: "show this text" },
    { names: ["--version", "-v"], help: "show the version" },
  ],
  unsupported: "--locale --locale-data-dir --extension -E --force-update --no-force-update -U --pipe -p --tab-width -w " +
    "--root --page-dir --force-output -O --no-coverage-report --no-dcov --charset -c --line-numbers --no-line-numbers -N " +
    "--show-hash -H --template-stylesheets --copy-files --webcvs -W --ri-site -R --write-options --dry-run --no-dry-run " +
    "--debug --no-debug -D --ignore-invalid --no-ignore-invalid --verbose -V --accessor --diagram -d --help-output " +
    "--image-format --inline-source -S --merge --one-file --op-name --opname --promiscuous --ri-system",
};

export interface RdocSettings {
  readonly paths: readonly string[];
  readonly api: ApiOptions;
  readonly format: "html" | "ri" | "json" | "markdown";
  readonly output?: string;
  readonly main?: string;
  readonly title?: string;
  readonly template?: string;
  readonly hyperlinkAll: boolean;
  readonly encoding?: Encoding;
  /** The level of the report that is made in place of any files. */
  readonly coverage?: number;
  readonly quiet: boolean;
}

/** A later one of `layers` overrides an earlier, except that lists add up. */
export function readSettings(layers: readonly Arguments[]): RdocSettings {
  const all = (name: string) => layers.flatMap(({ given }) => given.get(name) ?? []);
  const last = (name: string) => all(name).at(-1);
  /** The last value of `name`, where the switch `short` stands for `meaning`. */
  const either = (name: string, short: string, meaning: string) =>
    layers.flatMap(({ given }) => [...given]).flatMap(([option, values]) =>
      option === name ? values : option === short ? meaning : []
    ).at(-1);
  const format = either("--format", "--ri", "ri")?.replace("darkfish", "html") ?? "html";
  const [encoding, level, template] = ["--encoding", "--coverage-report", "--template"].map(last);
  const paths = layers.flatMap(({ operands }) => operands);
  if (last("--op") === "") throw new UsageError("--op needs a folder");
  return {
    paths: paths.length > 0 ? paths : ["."],
    api: {
      visibility: either("--visibility", "--all", "private") as ApiOptions["visibility"],
      markup: last("--markup") as Markup | undefined,
      exclude: all("--exclude"),
      include: all("--include").flatMap((list) => list.split(",")),
    },
    format: format as RdocSettings["format"],
    output: last("--op"),
    main: last("--main"),
    title: last("--title"),
    template: template === "darkfish" ? undefined : template,
    hyperlinkAll: all("--hyperlink-all").length > 0,
    encoding: encoding === undefined ? undefined : knownEncoding(encoding),
    coverage: level === undefined ? undefined : Number(level),
    quiet: all("--quiet").length > 0,
  };
}

function knownEncoding(name: string): Encoding {
  try {
    return encodingNamed(name);
  } catch (error) {
    throw new UsageError((error as UsageError).message, error as UsageError);
  }
}
