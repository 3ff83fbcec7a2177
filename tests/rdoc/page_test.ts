import { doesNotMatch, equal } from "node:assert/strict";
import { render } from "../../src/rdoc/mod.ts";

function part(element: string, text: string, title?: string): string | undefined {
  const page = render(text, { standalone: true, title });
  return new RegExp(`<${element}[^>]*>(.*)</${element}>`, "s").exec(page)?.[1];
}

Deno.test("the title is :title:, else the first heading, else the option", () => {
  equal(part("title", "= A\n:title: </title>", "C"), "&lt;/title&gt;");
  equal(part("title", "== *A* b\n= C", "D"), "A b");
  equal(part("title", "text", "C"), "C");
  equal(part("title", "text"), "Untitled");
});

Deno.test("the contents nest the top three levels of headings", () => {
  equal(
    part("details", "== A\n==== {B}[x]\n===== Deep\n=== <é>\n== D"),
    `
<summary>Contents</summary>
<ul>
<li><a href="#a">A</a>
<ul>
<li><a href="#b">B</a></li>
<li><a href="#%C3%A9">&lt;é&gt;</a></li>
</ul>
</li>
<li><a href="#d">D</a></li>
</ul>
`,
  );
  equal(part("nav", "text"), undefined);
});

Deno.test("the page holds the fragment and loads nothing", () => {
  equal(part("main", "= A\nb"), "\n" + render("= A\nb"));
  doesNotMatch(render("= A", { standalone: true }), /<script|<link|src=|url\(|@import|https?:/);
});
