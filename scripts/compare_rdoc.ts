/**
 * Compares the HTML of src/rdoc with that of Ruby's `rdoc --pipe`, block by block.
 *
 *     deno run --allow-read --allow-run=rdoc scripts/compare_rdoc.ts [--verbose] FILE…
 *
 * A block is a paragraph, heading, label, verbatim text or rule. Two agree if they sit in the same
 * nest of lists, items and quotes and have the same characters in the same typefaces. Link targets,
 * anchors and syntax colouring are not compared. Exits with 1 if under 99% agree.
 */
import { expandTabs } from "../src/rdoc/markup/read/lines.ts";
import { render } from "../src/rdoc/mod.ts";

const REQUIRED_PERCENT = 99;
const LEAF = /^(?:p|h[1-6]|dt|pre|hr)$/;
const CONTAINER = /^(?:ul|ol|dl|li|dd|blockquote)$/;
const TYPEFACE = /^(?:strong|em|code)$/;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'" };

/** `--pipe` skips the step that handles tabs and directives, so both sides get that step's result. */
function prepare(text: string): string {
  return text.replace(/^\uFEFF/, "").split(/\r?\n/).map((row) => expandTabs(row))
    .filter((line) => !/^ *:(?:include|title|stopdoc|startdoc|enddoc):|^(?:--|\+\+) *$/.test(line))
    .join("\n");
}

async function runRdoc(text: string): Promise<string> {
  const child = new Deno.Command("rdoc", {
    args: ["--pipe"],
    env: { LC_ALL: "C.UTF-8" },
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const [output] = await Promise.all([
    child.output(),
    new Blob([text]).stream().pipeTo(child.stdin),
  ]);
  if (!output.success) throw new Error(`rdoc --pipe exited with status ${output.code}`);
  // Each heading ends in links to itself and to the top of the page.
  return new TextDecoder().decode(output.stdout).replace(/<span><a href="#label-.*?<\/span>/g, "");
}

/** One string for each block, such as `ul li p: see ‹code›this‹›`. */
function blocksOf(html: string): string[] {
  const blocks: string[] = [];
  const nest: string[] = [];
  const typefaces = new Set<string>();
  let leaf: { name: string; text: string; typeface: string } | undefined;
  let opened = "";
  for (
    const [, closing, name = "", attributes = "", text] of html.matchAll(
      /<(\/?)(\w+)([^>]*)>|([^<]+)/g,
    )
  ) {
    if (leaf && (LEAF.test(name) || CONTAINER.test(name))) {
      const content = leaf.name === "pre"
        ? leaf.text.replace(/ +$/gm, "").trimEnd()
        : leaf.text.replace(/\s+/g, " ").trim();
      blocks.push(`${[...nest, leaf.name].join(" ")}${opened}: ${content}`);
      leaf = undefined;
      opened = "";
    }
    if (CONTAINER.test(name)) {
      const letters = /lower-alpha|type="a"/.test(attributes)
        ? "-a"
        : /upper-alpha|type="A"/.test(attributes)
        ? "-A"
        : "";
      if (closing) nest.pop();
      else nest.push(name + letters + (attributes.includes("note-list") ? "-note" : ""));
      if (!closing) opened += ` (opens ${name})`;
    } else if (LEAF.test(name)) {
      if (!closing) leaf = { name, text: "", typeface: "" };
    } else if (TYPEFACE.test(name)) {
      if (closing) typefaces.delete(name);
      else typefaces.add(name);
    } else if (leaf && (name === "img" || name === "br")) {
      leaf.text += `‹${name}›`;
    } else if (leaf && text) {
      const typeface = leaf.name === "pre" ? "" : [...typefaces].sort().join("+");
      if (typeface !== leaf.typeface && text.trim() !== "") {
        leaf.text += `‹${typeface}›`;
        leaf.typeface = typeface;
      }
      leaf.text += text.replace(/&(amp|lt|gt|quot|#39);/g, (_, entity) => ENTITIES[entity]!);
    }
  }
  return leaf ? [...blocks, `${leaf.name}: `] : blocks;
}

/** The blocks outside a longest common subsequence: `-` marks rdoc's and `+` marks ours. */
function differences(theirs: readonly string[], ours: readonly string[]): string[] {
  const common = Array.from({ length: theirs.length + 1 }, () => new Uint32Array(ours.length + 1));
  for (let i = theirs.length - 1; i >= 0; i--) {
    for (let j = ours.length - 1; j >= 0; j--) {
      common[i]![j] = theirs[i] === ours[j]
        ? common[i + 1]![j + 1]! + 1
        : Math.max(common[i + 1]![j]!, common[i]![j + 1]!);
    }
  }
  const lines: string[] = [];
  for (let i = 0, j = 0; i < theirs.length || j < ours.length;) {
    if (theirs[i] === ours[j]) [i, j] = [i + 1, j + 1];
    else if (i < theirs.length && common[i]![j] === common[i + 1]![j]) {
      lines.push(`- ${theirs[i++]}`);
    } else lines.push(`+ ${ours[j++]}`);
  }
  return lines;
}

const files = Deno.args.filter((argument) => argument !== "--verbose");
if (files.length === 0) {
  console.error("Usage: compare_rdoc.ts [--verbose] FILE…");
  Deno.exit(2);
}
const seen = new Set<string>();
let total = 0;
let agreed = 0;
for (const file of files) {
  const text = prepare(await Deno.readTextFile(file));
  if (seen.has(text)) continue;
  seen.add(text);
  const theirs = blocksOf(await runRdoc(text));
  const ours = blocksOf(render(text));
  const lines = differences(theirs, ours);
  const same = (theirs.length + ours.length - lines.length) / 2;
  const count = Math.max(theirs.length, ours.length);
  total += count;
  agreed += same;
  if (same < count) console.log(`${file}: ${same} of ${count}`);
  if (Deno.args.includes("--verbose")) lines.forEach((line) => console.log(line));
}
const percent = 100 * agreed / total;
console.log(`${agreed} of ${total} blocks agree (${percent.toFixed(2)}%) in ${seen.size} files`);
Deno.exit(percent >= REQUIRED_PERCENT ? 0 : 1);
