/** Runs `mucgly --ri`: looks names up in stores, and prints their documentation. */
import { Fault } from "../../base/fault.ts";
import { VERSION } from "../../base/version.ts";
import { toMarkdown } from "../../rdoc/markup/write/markdown.ts";
import { PAINTS, toTerminal } from "../../rdoc/markup/write/terminal.ts";
import { lookUp } from "../../rdoc/store/look_up.ts";
import { StoreSet } from "../../rdoc/store/names.ts";
import { INDEX_FILE } from "../../rdoc/store/layout.ts";
import { Status, UsageError } from "../status.ts";
import { print, printable, readEnv } from "../terminal.ts";
import { type Grammar, helpText, parseArguments, wordsOf } from "./arguments.ts";
import { openStore, standardStores, type StoreKind } from "./stores.ts";

const KINDS: readonly StoreKind[] = ["system", "site", "home", "gems"];

// deno-fmt-ignore
const RI: Grammar = {
  program: "ri",
  usage: "Usage: mucgly --ri [options] NAME…\n\nShows a Class, Class#method, Class::method, Class.method or method; or gem:PAGE or ruby:PAGE.",
  options: [
    { names: ["--doc-dir", "-d"], value: "DIR", help: "look in this store too" },
    { names: ["--no-standard-docs"], help: "look only in the stores that -d names" },
    ...KINDS.map((kind) => ({ names: [`--no-${kind}`], help: `leave out the ${kind} store${kind === "gems" ? "s" : ""}` })),
    { names: ["--all", "-a"], help: "follow a class with its methods" },
    { names: ["--list", "-l"], help: "list the classes, or those that start with a NAME" },
    { names: ["--list-doc-dirs"], help: "list the stores" },
    { names: ["--format", "-f"], value: "NAME", choices: [...Object.keys(PAINTS), "markdown"], help: "how to show it" },
    { names: ["--width", "-w"], value: "COLUMNS", help: "where lines wrap; 72 by default" },
    { names: ["--no-pager", "-T"], help: "changes nothing: there is never a pager" },
    { names: ["--help", "-h"], help: "show this text" },
    { names: ["--version", "-v"], help: "show the version" },
  ],
  unsupported: "--interactive --no-interactive -i --pager --server --system --site --home --gems --profile --no-profile " +
    "--dump --no-all --no-list --no-list-doc-dirs",
};

export function ri(args: readonly string[]): number {
  const preset = parseArguments(wordsOf(readEnv("RI")), RI, " in RI");
  const { given, operands: names } = parseArguments(args, RI);
  const all = (name: string) => [...preset.given.get(name) ?? [], ...given.get(name) ?? []];
  const has = (name: string) => all(name).length > 0;
  const lines = (list: readonly string[]) =>
    show(printable(list.map((line) => `${line}\n`).join("")));
  if (has("--help")) return show(helpText(RI));
  if (has("--version")) return show(`mucgly ${VERSION}\n`);
  const width = Number(all("--width").at(-1) ?? 72);
  if (!Number.isInteger(width) || width < 1 || width > 1000) {
    throw new UsageError("--width takes a number from 1 to 1000");
  }
  if (names.length === 0 && !has("--list") && !has("--list-doc-dirs")) {
    throw new UsageError("--ri needs a name", { hint: "for example mucgly --ri Array#first" });
  }

  const named = all("--doc-dir").map((path) => openStore(path.replace(/(?<=.)\/+$/, "")));
  const empty = named.find((store) => !store.read(`${store.path}/${INDEX_FILE}`));
  if (empty) {
    throw new Fault(`"${empty.path}" is not a store: it has no ${INDEX_FILE}`, {
      hint: `mucgly --rdoc --ri --op ${empty.path} makes one`,
    });
  }
  const kinds = has("--no-standard-docs") ? [] : KINDS.filter((kind) => !has(`--no-${kind}`));
  const standard = standardStores(kinds).filter(({ path }) =>
    !named.some((store) => store.path === path)
  );
  const storeSet = new StoreSet([
    ...named,
    ...standard.map(({ path, title }) => openStore(path, title)),
  ]);
  if (has("--list-doc-dirs")) return lines(storeSet.stores.map(({ path }) => path));
  if (has("--list")) {
    return lines(
      storeSet.classNames.filter((name) =>
        names.length === 0 || names.some((start) => name.startsWith(start))
      ),
    );
  }
  const format = all("--format").at(-1) ??
    (Deno.stdout.isTerminal() && !Deno.noColor ? "ansi" : "text");
  names.forEach((name, index) => {
    const blocks = lookUp(storeSet, name, has("--all"));
    const text = format === "markdown"
      ? printable(toMarkdown({ blocks }))
      : toTerminal(blocks, width, PAINTS[format as keyof typeof PAINTS]);
    print(index === 0 ? text : `\n${text}`);
  });
  return Status.done;
}

function show(text: string): number {
  print(text);
  return Status.done;
}
