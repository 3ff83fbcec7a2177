/**
 * Compares the store of `mucgly --rdoc --ri` with that of Ruby's `rdoc --ri`.
 *
 *     deno run -A scripts/compare_api.ts [--verbose] [--all] FOLDER…
 *
 * An item is a class, module, method, attribute or constant that either store has. It agrees if both
 * have it with the same kind, visibility and comment. Comments are the same if they have the same
 * blocks with the same markup, white space aside. Exits with 1 if under 97% of a folder's agree.
 */
import { parseArgs } from "node:util";
import { openStore } from "../src/cli/rdoc/stores.ts";
import { memberName } from "../src/rdoc/sources/api.ts";
import { commentOfPart } from "../src/rdoc/store/records.ts";
import { fieldOf, listOf, textOf, type Value } from "../src/rdoc/store/values.ts";
import { TOOLS } from "./bench/tools.ts";

const REQUIRED_PERCENT = 97;

/** A comment as text such as `List(BULLET ListItem(Paragraph(a +b+)))`. */
function outline(value: Value | undefined): string {
  if (typeof value === "string" || typeof value === "number") return `${value}`;
  if (Array.isArray(value)) return value.map(outline).join(" ");
  const name = textOf(value).replace("RDoc::Markup::", "");
  const inner = ["@type", "@label", "level", "text", "@items", "@parts"]
    .map((field) => outline(fieldOf(value, field) ?? "")).join(" ").replace(/\s+/g, " ").trim();
  return name === "Document" || name === "BlankLine" ? inner : inner ? `${name}(${inner})` : name;
}

/** What a store says of each item, by the item's name. */
export function itemsOf(folder: string): Map<string, string> {
  const store = openStore(folder);
  const items = new Map<string, string>();
  const add = (name: string, kind: string, comment: Value | undefined) =>
    items.set(name, `${kind}: ${outline(comment).replace(/\s+/g, " ").trim()}`);
  for (const owner of store.index.modules) {
    const record = store.class(owner);
    if (!record) continue;
    add(owner, record.isModule ? "module" : "class", record.comments.map(({ value }) => value));
    for (const part of record.constants) {
      add(`${owner}::${part.name} =`, textOf(listOf(part.value)[3]), commentOfPart(part));
    }
    for (const listed of record.members) {
      const member = store.member(owner, listed.name, listed.singleton);
      if (!member) continue;
      add(
        memberName(owner, listed),
        `${member.visibility} ${member.access ?? "method"}`,
        member.comment,
      );
    }
  }
  return items;
}

function itemsBy([program, ...words]: string[], cwd: string): Map<string, string> {
  const scratch = Deno.makeTempDirSync();
  try {
    const args = [...words, "--quiet", "--ri", "--op", `${scratch}/ri`];
    const env = { LC_ALL: "C.UTF-8" };
    const { success } = new Deno.Command(program!, { args, cwd, env, stderr: "inherit" })
      .outputSync();
    if (!success) throw new Error(`${program} failed in ${cwd}`);
    return itemsOf(`${scratch}/ri`);
  } finally {
    Deno.removeSync(scratch, { recursive: true });
  }
}

if (import.meta.main) {
  const { values, positionals } = parseArgs({
    args: Deno.args,
    allowPositionals: true,
    options: { verbose: { type: "boolean" }, all: { type: "boolean" } },
  });
  const flags = values.all ? ["--all"] : [];
  for (const folder of positionals) {
    const theirs = itemsBy(["rdoc", ...flags], folder);
    const ours = itemsBy([...TOOLS.mucgly.command, "--rdoc", ...flags], folder);
    const names = [...new Set([...theirs.keys(), ...ours.keys()])].sort();
    const differing = names.filter((name) => theirs.get(name) !== ours.get(name));
    for (const name of values.verbose ? differing : []) {
      console.log(`${name}\n  rdoc:   ${theirs.get(name)}\n  mucgly: ${ours.get(name)}`);
    }
    const agreeing = names.length - differing.length;
    const percent = 100 * agreeing / names.length;
    console.log(`${folder}: ${agreeing} of ${names.length} agree (${percent.toFixed(2)}%)`);
    if (percent < REQUIRED_PERCENT) Deno.exitCode = 1;
  }
}
