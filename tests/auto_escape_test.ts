/** What `--auto-escape` writes is judged by an HTML parser. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { parseFragment } from "npm:parse5@8.0.0";
import { markup, respaced } from "../src/base/markup.ts";
import { expanded, expandsBothWays, fails } from "./support/library.ts";

const autoEscape = "html";

/** The elements, attributes and text that a browser would see. */
function seen(node): string {
  if (node.nodeName === "#text") return node.value;
  const attributes = node.attrs?.map(({ name, value }) => ` ${name}=${value}`).join("") ?? "";
  const inner = node.childNodes?.map(seen).join("") ?? "";
  return node.nodeName === "#document-fragment"
    ? inner
    : `⟦${node.nodeName}${attributes}|${inner}⟧`;
}

const PRELUDE =
  "-<:define b(t)>-<b>-<.t>-</b>-<:end>--<:define wrap(t, body)>-<i title='-<.t>-'>-<.body>-</i>-<:end>-";

/** Each way that a user's text `u` can take, and what must be seen of it. */
const WAYS: Record<string, (u: string) => string> = {
  '-<.u>-<a title="-<.u>-"></a>': (u) => `${u}⟦a title=${u}|⟧`,
  "-<.b(b(u))>-": (u) => `⟦b|⟦b|${u}⟧⟧`,
  "-<:call wrap(u)>--<.u>--<:call b>--<.u>--<:end>--<:end>-": (u) => `⟦i title=${u}|${u}⟦b|${u}⟧⟧`,
  "-<:call ((body) => u + body)()>-<br>-<:end>-": (u) => `${u}⟦br|⟧`,
  "-<:divert d>-<p>-<.u>-</p>-<:end>--<:undivert d>-": (u) => `⟦p|${u}⟧`,
  "-<.[u, u].map(b).join(u)>-": (u) => `⟦b|${u}⟧${u}⟦b|${u}⟧`,
  "-<.[u, b(u)].join(Mucgly.raw('<br>'))>-": (u) => `${u}⟦br|⟧⟦b|${u}⟧`,
  "-<:for x of [u, b(u)]>--<.x>--<:end>-": (u) => `${u}⟦b|${u}⟧`,
  "-<.[u, b('&')]>-": (u) => `[${JSON.stringify(u)},"⟦b|&⟧"]`,
  "-<.u + b(u) + `${u}${b(u)}`>-": (u) => `${u}⟦b|${u}⟧${u}⟦b|${u}⟧`,
  "-<let s = u; for (const x of [u]) s += b(x)>--<.s>-": (u) => `${u}⟦b|${u}⟧`,
  "-<.Mucgly.raw('<p>' + b(u) + '</p>')>-": (u) => `⟦p|⟦b|${u}⟧⟧`,
  "-<.b(u).trim().concat(u)>-": (u) => `⟦b|${u}⟧${u}`,
  "-<.b('N').replace('N', u)>-": (u) => `⟦b|${u}⟧`,
  "-<.b(u).replace(/^.+$/gm, '$& $$1')>-": (u) => `⟦b|${u}⟧ $1`,
  "-<.(u + b('N') + u).replaceAll(/(N)/g, (_, n) => n + u).replace(/<b>/y, (m) => m)>-": (u) =>
    `${u}⟦b|N${u}⟧${u}`,
  "-<.(b(u) + '\\n' + u).split('\\n').join('|')>-": (u) => `⟦b|${u}⟧|${u}`,
  "-<.(u + b(u) + u).slice(u.length).substring(0).padEnd(99, '<').slice(0, b(u).length + u.length)>-":
    (
      u,
    ) => `⟦b|${u}⟧${u}`,
  "-<const o = { s: u }; o.s += b(u); o['s'] += u>--<.o.s>-": (u) => `${u}⟦b|${u}⟧${u}`,
  "-<.u.concat([[b(u)]].join(''), `${[u, b(u)]}`)>-": (u) => `${u}⟦b|${u}⟧${u},⟦b|${u}⟧`,
  "-<.Mucgly.escapehtml(u)>-": (u) => u,
  "-<.Mucgly.capture(() => Mucgly.write(b(u)))>-": (u) => `⟦b|${u}⟧`,
  "-<.await Mucgly.expand('<p>\\-<.u\\>-</p>')>-": (u) => `⟦p|${u}⟧`,
  "-<:define w>-<b>-<.await u>-</b>-<:end>--<.w()>-": (u) => `⟦b|${u}⟧`,
  "-<.{ toString: () => u }>--<.new TextEncoder().encode(u)>-": (u) => u + u,
  "-<:define d>-<b>-<#.u>-</b>-<:end>--<.d()>-": (u) => `⟦b|${u}⟧`,
};

const texts = fc.array(
  fc.constantFrom(..."<>&\"' aé", "&amp;", "<b>", "</b>", "<script>", "-<.1>-"),
  { maxLength: 6 },
)
  .map((parts) => parts.join(""));

for (const [template, expected] of Object.entries(WAYS)) {
  Deno.test(`auto-escape: text stays text in ${template}`, async () => {
    await fc.assert(
      fc.asyncProperty(texts, fc.constantFrom("", "-<:case 1>--<:when 1>-"), async (u, block) => {
        const html = await expanded(PRELUDE + block + template + (block && "-<:end>-"), {
          autoEscape,
          multipass: true,
          variables: { u },
        });
        assert.equal(seen(parseFragment(html)), expected(u));
      }),
      { seed: 16, numRuns: 30 },
    );
  });
}

expandsBothWays("auto-escape", {
  "write, commands and inner macros are left alone": [
    "-<Mucgly.write('<')>--<:show -<.'&'>->--<.'-<.'<'>-'>-",
    "<&&lt;",
    { commands: { show: String } },
  ],
  "rdoc is markup": ["-<.Mucgly.rdoc('*a* &')>-", "<p><strong>a</strong> &amp;</p>\n"],
  "operators mean what they did": [
    "-<let n = 1; n += 2>--<.[n + 1 + '', (1, [1, null]).join(), null?.a.join(), String.raw`\\n${1}`, `a${1n}`, 1 /* + */ + (2)].join(' ')>-",
    "4 1,  \\n1 a1 3",
  ],
  "its methods give the text that a string's would": [
    "-<const s = 'a<b&amp;c', m = 'a' + Mucgly.raw('<b&amp;') + 'c'>--<.[(s) => s.replace(/(?<x>b)(z)?/, \"$`$'$1$2$3$<x>$0\"), " +
    "(s) => s.substring(5, 1), (s) => s.slice(-4, -1), (s) => s.split(/([<&])/), (s) => s.split(''), (s) => s.padStart(12, 'xy')]" +
    ".every((f) => `${f(s)}` == String(f(m)))>-",
    "true",
  ],
  "a template literal converts each value in its turn": [
    "-<const a = ['x']>--<.`${a} then ${a.pop()}`>-",
    "x then x",
  ],
  "an optional chain ends where it did": [
    "-<let o, n = 0>--<.[o?.[n++].join(n++).length, o?.f?.(n++).concat(), ({}).f?.().join(), n]>-",
    "[null,null,null,0]",
  ],
  "an object may give markup as its text": [
    "-<const o = { toString: () => Mucgly.raw('<br>') + '<' }>--<.o>--<.[o].join()>--<Mucgly.write(o)>-",
    "<br>&lt;<br>&lt;<br><",
  ],
  "+ asks an object for its value, and a list may hold itself": [
    "-<const l = [Mucgly.raw('<')]; l.push(l)>--<.l + { valueOf: () => 1, toString: () => 2 }>-",
    "<,1",
  ],
  "a module's code keeps markup too": [
    "-<import { list } from './m.js'>--<.list(['&'])>-",
    "<li>&amp;undefined",
    {
      files: {
        "m.js":
          "export const list = (l) => l?.map((x) => Mucgly.raw('<li>') + x).join() + typeof no",
      },
    },
  ],
  "markup serves as a string": [
    "-<:define f>-a&-<:end>--<:case f()>--<:when 'a&'>--<.f().length + Mucgly.readfile(f())>--<:end>-",
    "2&lt;",
    { files: { "a&": "<" } },
  ],
}, { autoEscape });

fails("auto-escape", {
  "an optional chain guards only what it did": [
    "-<const o = {}>--<.o?.list.join() ?? ''>-",
    /undefined \(reading 'join'\)/,
  ],
  "a message shows no generated name": [
    "-<const o = {}>--<.o?.list().join()>-",
    /: \(intermediate value\)\.list is not a function/,
  ],
}, { autoEscape });

Deno.test("auto-escape: a new layout keeps what was trusted, and what it adds is data", () => {
  const quoted = respaced(markup("<b> <", "<b> _"), (text) => text.replace(/^| /g, "\n> "));
  assert.equal(quoted.html, "\n&gt; <b>\n&gt; &lt;");
  const aligned = (text: string) => text.replace("&", " ");
  assert.equal(respaced(markup("<b>&<"), aligned).html, "<b> <");
  assert.equal(respaced(markup("<b>&<", "<b>&_"), aligned), "<b> <");
});
