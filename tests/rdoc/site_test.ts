import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { inertSvg } from "../../src/cli/rdoc/inert_svg.ts";
import { highlight } from "../../src/rdoc/site/highlight.ts";
import { needs } from "../support/cli.ts";
import { Folder } from "../support/shared_cli.ts";
import { PROJECT } from "./project.ts";

/** Keeps the browser from any connection of its own. */
const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND",
];

async function built(args: string[] = [], files = {}): Promise<Folder> {
  const folder = new Folder({ ...PROJECT, ...files });
  const { code, stderr } = await folder.mucgly(["--rdoc", ...args]);
  assert.deepEqual([code, stderr], [0, ""]);
  return folder;
}

/** The links of the paragraph that starts with `start`, as `text -> URL`. */
function linksIn(html: string, start: string): string[] {
  const paragraph = html.slice(html.indexOf(`<p>${start}`)).split("</p>")[0];
  return [...paragraph.matchAll(/<a href="(.*?)">(.*?)<\/a>/g)].map(([, url, text]) =>
    `${text} -> ${url}`
  );
}

Deno.test("site: names resolve in their class, its ancestors and the modules round it", async () => {
  using folder = await built();
  const box = folder.read("doc/Shed/Box.html");
  assert.deepEqual(linksIn(box, "Holds things"), [
    "#size -> Counted.html#method-i-size",
    "#empty_out -> Holder.html#method-i-empty_out",
    "Box#[] -> #method-i-5B-5D",
    "::new -> #method-c-new",
    "MAX -> ../Shed.html#MAX",
    "add_all -> #method-i-add_all",
  ]);
  assert.deepEqual(linksIn(box, "Adds <code>thing"), ["Limits -> #method-i-add-limits"]);
  assert.deepEqual(linksIn(folder.read("doc/guide/use_rdoc.html"), "See"), [
    "README -> ../README_md.html",
    "Limits -> ../Shed/Box.html#limits",
    "Shed.html -> ../Shed.html",
  ]);
  assert.deepEqual(linksIn(folder.read("doc/index.html"), "Start"), [
    "Shed::Box#add -> Shed/Box.html#method-i-add",
    "guide -> guide/use_rdoc.html#first-steps",
  ]);
});

Deno.test("site: --hyperlink-all, --all, --main and --title", async () => {
  using folder = await built(["-Aa", "--main", "Shed::Box", "--title=A & B"]);
  const index = folder.read("doc/index.html");
  assert.equal(linksIn(index, "Holds things").at(-1), "size -> Shed/Counted.html#method-i-size");
  assert.match(index, /<title>Shed::Box – A &amp; B<\/title>/);
  assert.match(index, /Private instance methods/);
});

Deno.test("site: --template replaces templates and assets, and its errors name its file", async () => {
  using folder = await built(["--template", "look", "lib"], {
    "look/class.html.rx": "-<:include head.rx>-: -<.subject.comment>-\n",
    "look/head.rx": "-<.kind>- -<.title>-",
    "look/layout.html.rx": "[-<.root>-] -<.Mucgly.raw(body)>-",
    "look/site.css": "mine",
    "look/img/logo.svg": "<svg/>",
  });
  assert.equal(
    folder.read("doc/Shed.html"),
    "[] module Shed: Keeps things &lt;script&gt;alert(1)&lt;/script&gt; dry.\n",
  );
  assert.deepEqual([folder.read("doc/site.css"), folder.read("doc/img/logo.svg")], [
    "mine",
    "<svg/>",
  ]);
  assert(!folder.list().includes("doc/head.rx"));
  folder.write("look/class.html.rx", "\n-<.nothing>-");
  const { code, stderr } = await folder.mucgly(["--rdoc", "-T", "look", "lib"]);
  assert.equal(code, 1);
  assert.match(stderr, /^look\/class\.html\.rx:2:4: error: nothing is not defined/);
});

Deno.test("site: a class called Index does not take the place of the first page", async () => {
  using folder = await built(["a.rb"], { "a.rb": "# Mine.\nclass Index; end" });
  assert.match(folder.read("doc/index.html"), /<a href="Index-2.html">Index<\/a>/);
});

Deno.test("site: in a browser, from files", needs("chromium"), async (test) => {
  const { chromium } = await import("npm:playwright-core@1.66.1");
  const many = (line: (n: number) => string) =>
    Array.from({ length: 60 }, (_, n) => line(n)).join("\n");
  using folder = await built([], {
    "lib/zoo.rb": `# See {sizes}[Shed::Box@Limits].\nclass Zoo\n${
      many((n) => `def feed_${n}; end`)
    }\n` +
      `class AnExtraordinarilyLongWindedEnclosureForAnimals; end\nend`,
    "NEWS.md": `<p align="center"><a href="README.md">Home</a></p>\n\n${
      many((n) => `## Release ${n}`)
    }`,
  });
  const root = pathToFileURL(folder.at("doc/")).href;
  const executablePath = (await folder.exec(["sh", "-c", "command -v chromium"])).stdout.trim();
  const browser = await chromium.launch({ executablePath, args: OFFLINE });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    const troubles: string[] = [];
    page.on("pageerror", (error) => troubles.push(String(error)));
    page.on("dialog", (dialog) => (troubles.push("a dialog"), dialog.dismiss()));
    page.on("requestfailed", (request) => troubles.push(request.url()));
    page.on("request", (request) => request.url().startsWith(root) || troubles.push(request.url()));

    await test.step("every page is reached, every link resolves, and no anchor is there twice", async () => {
      const anchors = new Map<string, string[]>();
      const links = new Set([`${root}index.html`]);
      for (const link of links) {
        const [file, anchor] = link.split("#");
        if (!anchors.has(file)) {
          await page.goto(file);
          const ids = await page.$$eval("[id]", (all) => all.map(({ id }) => id));
          assert.deepEqual(ids, [...new Set(ids)]);
          anchors.set(file, ids);
          for (const href of await page.$$eval("a[href]", (all) => all.map(({ href }) => href))) {
            links.add(href);
          }
          assert.equal(await page.locator("main script, main img").count(), 0);
        }
        assert(
          anchor === undefined || anchors.get(file).includes(decodeURIComponent(anchor)),
          link,
        );
      }
      const files = folder.list().filter((name) => name.endsWith(".html")).map((name) =>
        root + name.slice(4)
      );
      assert.deepEqual([...anchors.keys()].sort(), files);
    });

    await test.step("search finds a method, by the keyboard alone", async () => {
      await page.goto(`${root}guide/use_rdoc.html`);
      await page.keyboard.press("/");
      await page.keyboard.type("box.add");
      await page.waitForFunction(() => document.querySelectorAll("#siteResults a").length === 2);
      assert.deepEqual(await page.locator("#siteResults a").allTextContents(), [
        "Shed::Box#add",
        "Shed::Box#add_all",
      ]);
      await page.keyboard.press("ArrowDown");
      await page.keyboard.press("Enter");
      await page.waitForURL(`${root}Shed/Box.html#method-i-add_all`);
      await page.fill("#siteSearch", "onerror");
      assert.equal(
        await page.locator("#siteResults a").textContent(),
        "Shed::Box#<img/src=x/onerror=alert(1)>",
      );
    });

    await test.step("search finds the words of a first sentence, after names", async () => {
      await page.fill("#siteSearch", "takes EVERYTHING");
      await page.waitForSelector("#siteResults :text('empty_out')");
      assert.deepEqual(await page.locator("#siteResults a").allTextContents(), [
        "Shed::Holder#empty_out",
      ]);
      await page.fill("#siteSearch", "box");
      await page.waitForSelector("#siteResults :text('Lid')");
      const found = await page.locator("#siteResults a").allTextContents();
      assert.equal(found[0], "Shed::Box");
      assert(found.indexOf("Shed::Lid") > found.indexOf("Shed::Box#add_all"));
    });

    await test.step("the menu is one box, with the classes in view and no word broken", async () => {
      for (const path of ["NEWS_md.html", "Zoo.html"]) {
        await page.goto(root + path);
        const name = page.locator("nav a", { hasText: "Extraordinarily" });
        assert((await name.boundingBox()).y < 750);
        const starts = await name.evaluate((link) =>
          [...link.childNodes].filter(({ data }) => data).map((text) => {
            const range = document.createRange();
            range.selectNode(text);
            return range.getClientRects().length;
          })
        );
        assert.deepEqual(new Set(starts), new Set([1]));
        await page.locator("nav details:not([open]) > summary").first().click();
        const scrolling = await page.$$eval(
          "nav, nav *",
          (all) =>
            all.filter((one) => getComputedStyle(one).overflowY === "auto").map(({ tagName }) =>
              tagName
            ),
        );
        assert.deepEqual(scrolling, ["NAV"]);
      }
      assert.equal(await page.locator("main .members a").count(), 60);
    });

    await test.step("source shows on demand, in colour", async () => {
      for (
        const [path, comment] of [["Box.html#method-c-new", "# kept"], [
          "Lid.html#method-i-shut-3F",
          "/* always */",
        ]]
      ) {
        await page.goto(`${root}Shed/${path}`);
        const code = page.locator(":target .source .comment").last();
        assert(!await code.isVisible());
        await page.click(":target summary");
        assert(await code.isVisible());
        assert.equal((await code.textContent()).trim(), comment);
      }
    });

    await test.step("an SVG keeps its size, and runs no script when it is opened", async () => {
      using art = await built(["a.md"], {
        "a.md": "![](a.svg)",
        "a.svg":
          '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30" onload="alert(1)">' +
          "<script>alert(2)</script></svg>",
      });
      const tab = await browser.newPage();
      tab.on("dialog", (dialog) => (troubles.push("a dialog"), dialog.dismiss()));
      await tab.goto(pathToFileURL(art.at("doc/a_md.html")).href);
      assert.deepEqual(await tab.$eval("img", ({ width, height }) => [width, height]), [40, 30]);
      await tab.goto(pathToFileURL(art.at("doc/a.svg")).href);
      await tab.close();
    });

    await test.step("it is dark on request, and fits a narrow screen", async () => {
      const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      assert.equal(await background(), "rgb(255, 255, 255)");
      await page.emulateMedia({ colorScheme: "dark" });
      assert.equal(await background(), "rgb(20, 24, 29)");
      await page.setViewportSize({ width: 320, height: 640 });
      await page.goto(`${root}Shed/Box.html`);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
      const link = page.locator("nav a", { hasText: "Holder" });
      assert(!await link.isVisible());
      await page.click("#siteMenu > summary");
      assert(await link.isVisible());
    });
    assert.deepEqual(troubles, []);
  } finally {
    await browser.close();
  }
});

Deno.test("site: super and RDoc's anchors of a method's headings are links", async () => {
  using folder = await built(["x.rb"], {
    "x.rb": "class A\n def m; end\nend\n# See {it}[#method-i-m-label-Odd+ones].\n" +
      "class B < A\n # == Odd ones\n def m; super; end\nend",
  });
  const page = folder.read("doc/B.html");
  assert.deepEqual(linksIn(page, "See"), ["it -> #method-i-m-odd-ones"]);
  assert.match(page, /Calls superclass method <a href="A.html#method-i-m">A#m</);
});

Deno.test("site: the anchors of an older site are there", async () => {
  using folder = await built(["x.rb", "x.rdoc"], {
    "x.rb":
      "# == Sizes\n# == Sizes\nclass A::B\n # :section: In and out\n\n # == What's +this+?\n def m?; end\nend",
    "x.rdoc": "= One -- two",
  });
  const ids = (path: string) => [...folder.read(path).matchAll(/ id="(.*?)"/g)].map(([, id]) => id);
  const old = [
    "class-A::B",
    "class-A::B-label-Sizes",
    "In+and+out",
    "method-i-m-3F-label-What-27s+this-3F",
  ];
  assert.deepEqual(ids("doc/A/B.html").filter((id) => old.includes(id)), old);
  assert(ids("doc/x_rdoc.html").includes("label-One+--+two"));
});

Deno.test("site: local images are copied, from within the project only", async () => {
  using folder = new Folder({
    "out.png": "\0",
    "gem/.env": "secret",
    "gem/art/a b.png": "\0a",
    "gem/art/dark.png": "\0b",
    "gem/art/unused.png": "\0",
    "gem/docs/use.md":
      '![](../art/a%20b.png?raw=true)\n\n<picture><source srcset="/art/dark.png"></picture>\n\n' +
      "![](../../out.png)\n![](link.png)\n![](env.png)\n![](../.env)\n![](https://example.org/x.png)",
    "gem/a.rb": "# rdoc-image:art/dark.png\nclass A::B; end",
  });
  Deno.symlinkSync("../../out.png", folder.at("gem/docs/link.png"));
  Deno.symlinkSync("../.env", folder.at("gem/docs/env.png"));
  const { stderr } = await folder.mucgly([
    "--rdoc",
    "--root=gem",
    "-m",
    "docs/use.md",
    "-x",
    "png$",
  ]);
  assert.deepEqual(stderr.match(/^.*Cannot copy ".*"/gm), [
    'docs/use.md:5:1: warning: Cannot copy "../../out.png"',
    'docs/use.md:6:1: warning: Cannot copy "link.png"',
    'docs/use.md:7:1: warning: Cannot copy "env.png"',
    'docs/use.md:8:1: warning: Cannot copy "../.env"',
  ]);
  assert.deepEqual(folder.list().filter((name) => /^doc\/.*(?:png|env)$/.test(name)), [
    "doc/art/a b.png",
    "doc/art/dark.png",
  ]);
  assert.match(folder.read("doc/index.html"), /src="art\/a%20b.png"[^]*srcset="art\/dark.png"/);
  assert.match(folder.read("doc/A/B.html"), /src="..\/art\/dark.png"/);
});

Deno.test("site: YARD's tags are lists", async () => {
  using folder = await built(["-f", "markdown", "x.rb"], {
    "x.rb": `# @return [Array<String>] the names,
#   in order
# @param [Integer] count how many
# @param block [Proc]
# @option opts [Boolean] :all every one
# @raise (see #other)
# @example Two
#   names(2)
# @!attribute [r] size
#   @return [Integer]
# @size is no tag.
class A; end`,
  });
  assert.equal(
    folder.read("doc/A.md").split("Object\n\n")[1].replace(/\n+/g, "\n"),
    `@size is no tag.
- **Examples**
  Two
  \`\`\`
  names(2)
  \`\`\`
- **Attribute**
  \`[r] size\`
  - **Returns**
    - (Integer)
- **Parameters**
  - \`count\` (Integer) — how many
  - \`block\` (Proc)
- **Options**
  - \`:all\` (Boolean) — every one
- **Returns**
  - (Array\\<String>) — the names,
    in order
- **Raises**
  - (see #other)
`,
  );
});

Deno.test("site: examples in Ruby get colour, and commands and prose do not", () => {
  const ruby = [
    "use Rack::Lint",
    "get('/') { 1 }",
    "set :port, 80",
    "run App",
    "a.b",
    "f(1, ...)",
    ">> x = 1\n=> 1",
  ];
  for (const code of ruby) assert.notEqual(highlight(code), undefined, code);
  for (const code of ["$ rake", "cd /usr/lib/", "rake db:migrate", "Hello World", "<b>a</b>"]) {
    assert.equal(highlight(code), undefined, code);
  }
});

Deno.test("site: only an SVG that does nothing but draw is published as it is", () => {
  const isKept = (svg: string) => inertSvg(new TextEncoder().encode(svg)) instanceof Uint8Array;
  assert(isKept('<?xml version="1.0" encoding="UTF-8"?><!-- A. --><svg><use href="#a"/></svg>'));
  for (
    const svg of [
      "<svg><script/></svg>",
      "<svg><h:script/></svg>",
      "<svg><foreignObject/></svg>",
      '<svg><set to="x"/></svg>',
      '<svg\nonload = "x"/>',
      '<svg><use xlink:href="data:,"/></svg>',
      '<!DOCTYPE svg [<!ENTITY a "&#60;script/>">]><svg>&a;</svg>',
      '<?xml-stylesheet href="#a"?><svg/>',
      '<?xml version="1.0" encoding="UTF-7"?><svg/>',
      "<\0s\0v\0g\0/\0>\0",
    ]
  ) assert(!isKept(svg), svg);
  assert.match(
    inertSvg(new TextEncoder().encode("<svg viewBox='-1,-1 8 6' width='2\"><b'><a/></svg>")),
    /^<svg xmlns="[^"]*"(?: width="2")? viewBox="0 0 8 6"><image [^<>]*\/><\/svg>\n$/,
  );
});

Deno.test("site: the head of a class, and source with -N", async () => {
  using folder = await built(["-N", "x.rb"], {
    "x.rb": `class A < B${"\n".repeat(8)}def m\nend\nend`,
  });
  const page = folder.read("doc/A.html");
  assert.match(page, /<dt>Inherits from<\/dt>\n<dd><a>B<\/a><\/dd>\n/);
  assert.equal(
    /<pre>([^]*)<\/pre>/.exec(page)[1].replace(/<.*?>/g, ""),
    "x.rb:9\n 9 def m\n10 end",
  );
});
