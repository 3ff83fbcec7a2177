import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { Folder, needs } from "../support/cli.ts";
import { PROJECT } from "./project.ts";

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
  using folder = await built();
  const root = pathToFileURL(folder.at("doc/")).href;
  const executablePath = (await folder.exec(["sh", "-c", "command -v chromium"])).stdout.trim();
  const browser = await chromium.launch({ executablePath });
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
