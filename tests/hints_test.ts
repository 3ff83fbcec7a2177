/** What people who know Jinja or Helm type, and the hint that each error gives them. */
import { fails } from "./support/library.ts";

const variables = {
  a: "x",
  items: [{ name: "uart" }],
  hosts: { "web-api": { port: 1 } },
  guarded: {
    get inner() {
      return { name: 1 };
    },
  },
};

fails("hints", {
  "and": ["-<:if a and a>--<:end>-", /write && for "and"$/],
  "or": ["-<.a.length or 1>-", /write \|\| for "or"$/],
  "not": ["-<:if not a>--<:end>-", /write ! for "not"$/],
  "is defined": ["-<:if a is defined>--<:end>-", /!== undefined/],
  "Helm's eq": ['-<:if eq a "x">--<:end>-', /a === b/],
  "an inline if": ["-<.a if a else 1>-", /test \? a : b/],
  "None": ["-<.a == None>-", /write null$/],
  "a filter": ["-<.a | upper>-", /no filter here: write x.toUpperCase\(\)$/],
  "a filter that is a reserved word": ["-<.a | default('b')>-", /write x \?\? "default"$/],
  "a filter with an argument": ["-<.a | nindent 4>-", /start the macro with \|$/],
  "an unknown filter": ["-<.a | b64enc>-", /call a method or a function/],
  "a misspelt constant after |": ["-<const MASK = 2>--<.1 | MASKK>-", /did you mean MASK\?$/],
  "|| is no filter": ["-<.0 || itmes>-", /did you mean items\?$/],
  "a space before the dot": ["-< .a >-", /directly: -<\.…>-$/],
  "a space before the colon": ["[ :if a ]", /directly: \[:…\]$/, { hooks: { beg: "[", end: "]" } }],
  "a dash before the dot": ["-<- .a ->-", /~ trims white space$/],
  "a dot before a variable": ["-<:if .a>--<:end>-", /no dot before it$/],
  "a quoted name": ['-<:include "p">-', /without quotes: p$/, { files: { p: "" } }],
  "a defined block as a command": ["-<:define row(n)>--<:end>--<:row 1>-", /write \.row\(…\)/],
  "an import of YAML": ["-<import d from './d.yaml'>-", /Mucgly.load/, { files: { "d.yaml": "" } }],
  "a misspelt key": ["-<.items[0].nmae>-", /no key nmae; did you mean name\?$/],
  "a misspelt key in brackets": ["-<.hosts['web-aip'].port>-", /did you mean web-api\?$/],
  "a misspelt key after a computed one": ["-<let k = 'web-api'>--<.@hosts[k].prot>-", /mean port/],
  "a misspelt key in a compiled loop": [
    "-<:define f(list)>--<:for item of list>--<.item.nmae.trim()>--<:end>--<:end>--<.f(items)>-",
    /did you mean name\?$/,
  ],
  "no getter runs for a hint": ["-<.guarded.inner.nmae>-", /look for a misspelt name/],
}, { variables });
