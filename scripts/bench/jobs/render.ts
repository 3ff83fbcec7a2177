/** Renders one page many times, as a server would: `render.ts mucgly|eta [escaped|short]`. */
import type * as library from "../../../mod.ts";

const [engine, kind] = Deno.args;
const escaped = kind === "escaped";
const RENDERS = kind === "short" ? 2_000_000 : 300_000;

async function renderer(): Promise<(data: Record<string, unknown>) => string> {
  const page = (value: (code: string) => string, loop: string, test: string, end: string) =>
    kind === "short"
      ? `${value("title")} has ${value("count")} items.\n`
      : `<h1>${value("title")}</h1>\n<ul>${loop}\n  <li>${value("item.name")}: ${
        value("item.price * count")
      }` +
        `${test} (sold out)${end}</li>${end}\n</ul>\n`;
  if (engine === "mucgly") {
    const build = new URL("../../../dist/package/main.js", import.meta.url);
    const { compile }: typeof library = await import(build.href);
    const text = page(
      (code) => `-<.${code}>-`,
      "-<:for item of items>-",
      "-<:if !item.stock>-",
      "-<:end>-",
    );
    const template = await compile(text, { autoEscape: escaped ? "html" : undefined });
    return (data) => template.renderSync(data);
  }
  const { Eta } = await import("eta");
  const eta = new Eta({ autoEscape: escaped, autoTrim: false });
  const template = eta.compile(
    "<% const { title, items, count } = it; %>" +
      page(
        (code) => `<%= ${code} %>`,
        "<% for (const item of items) { %>",
        "<% if (!item.stock) { %>",
        "<% } %>",
      ),
  );
  return (data) => eta.render(template, data);
}

const render = await renderer();
const items = Array.from(
  { length: 10 },
  (_, n) => ({ name: `Nuts & bolts ${n}`, price: 3 + n, stock: n % 4 }),
);
// Each page is encoded, since a server would send it.
const [encoder, buffer] = [new TextEncoder(), new Uint8Array(4096)];
let [bytes, last] = [0, ""];
for (let n = 0; n < RENDERS; n++) {
  last = render({ title: `Order ${n}`, items, count: n % 9 });
  bytes += encoder.encodeInto(last, buffer).written;
}
console.log(bytes, last);
