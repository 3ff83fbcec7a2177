import { deepEqual } from "node:assert/strict";
import { markdownToHtml, randomMarkup } from "../../scripts/fuzz/rdoc.ts";
import { render } from "../../src/rdoc/mod.ts";
import { seededRandom } from "../../scripts/seeded_random.ts";

const RUNS = 1500;

/**
 * Each visible character and image of `html`, with all that encloses it. A labelled list counts as
 * the bullet list with bold labels that stands for it in Markdown.
 */
export function reading(html: string): string[] {
  const seen: string[] = [];
  const open: string[] = [];
  const tokens = html.replace(/(<\/?)dl/g, "$1ul").replace(/(<\/?)dt/g, "$1strong")
    .matchAll(/<(\/?)(\w+)([^>]*)>|<!-- -->|(&\w+;|\S)/gu);
  for (const [, closing, name, attributes = "", character] of tokens) {
    const url = / (?:href|src)="([^"]*)"/.exec(attributes)?.[1] ?? "";
    const isLeaf = name === "img" || name === "br" || name === "hr";
    if (character || isLeaf) {
      const blocks = open.filter((tag) => /^(?:ul|ol|blockquote|pre|h\d)$/.test(tag));
      const styles = new Set(open.filter((tag) => /^(?:strong|em|del|code|a:.*)$/s.test(tag)));
      seen.push(`${character ?? name + url} in ${[...blocks, ...[...styles].sort()]}`);
    } else if (closing) open.pop();
    else if (name) open.push(name === "a" ? `a:${url}` : name);
  }
  return seen;
}

Deno.test("a Markdown parser finds the text, typefaces, links and nesting that the HTML has", () => {
  const random = seededRandom(1);
  for (let run = 0; run < RUNS; run++) {
    const input = randomMarkup(random).replaceAll(":include:", "");
    const options = { wordPairs: { "~": "del" }, symbols: { "A::B": "b.html#(" } } as const;
    const markdown = render(input, { ...options, format: "markdown" });
    deepEqual(
      { input, markdown, reading: reading(markdownToHtml(markdown)) },
      { input, markdown, reading: reading(render(input, options)) },
    );
  }
});
