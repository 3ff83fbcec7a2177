/** A template is broken nearly all the time that it is being typed. */
import assert from "node:assert/strict";
import { pick, seededRandom } from "../../scripts/seeded_random.ts";
import { IN_BOTH_TASKS, runs } from "../support/runs.ts";
import { analysed, checker, DATA, DATA_FLAGS } from "./support.ts";

const TEMPLATE =
  `-<+const hex = (n: number) => \`0x\${n}\`, { a = 1 } = @opts; function f(x) { return x }>-
-<:define row(r, { wide } = {}) // a row>--<.r.name>--<:end>-
-<:for [i, r] of regs.entries()>- 😀 \\-<
  -<:if r.note && i > 0>--<const last = r>--<:elif @x = 1>--<:break>--<:else>--<.hex(r.offset)>--<:end>-
  -<:case r.name>--<:when "a", chip>--<:call row(r)>-x-<:end>--<:else>--<:include -<.i>->--<:end>-
-<:between>-, -<:end>-
-<import d, { e as g } from "./m.ts"; export default class K {}; interface P { x: 1 }>--<:while f>--<#.1>--<:end>-
-<.{ chip }>--<Mucgly.load("regs.json").chip>--<:raw>--<:end>-`;

const INSERTS = [
  ..."(){}[]`'\"@.,;:\\\n",
  "-<",
  ">-",
  "-<:end>-",
  "-<:else>-",
  "//",
  "/*",
  "<",
  "=>",
];

Deno.test(
  "typecheck: broken code never spoils the script, nor shows what is generated",
  IN_BOTH_TASKS,
  async () => {
    const random = seededRandom(1);
    const below = (limit: number) => Math.floor(random() * limit);
    for (let round = 0; round < runs(120); round++) {
      let [t, offset] = [TEMPLATE, 0];
      for (let edits = 1 + below(2); edits > 0; edits--) {
        offset = below(t.length);
        t = t.slice(0, offset) + pick(random, ["", pick(random, INSERTS)]) +
          t.slice(offset + below(3) ** 3);
      }
      const files = {
        ...DATA,
        t: t.toWellFormed(),
        "m.ts": "export default 1; export const e = 2",
      };
      const cursor = round % 2 ? { isFile: (name) => name === "t", offset } : undefined;
      const analysis = await analysed(files, [...DATA_FLAGS, "--multipass"], cursor);
      const { translation, translation: { main } } = analysis;
      const [error] = checker.serviceFor(translation).getSyntacticDiagnostics(main.name);
      assert(!error, `${t}\n${main.text.slice(Math.max(0, error?.start - 80), error?.start + 20)}`);
      for (const { message, hint } of cursor ? [] : checker.findings(analysis)) {
        assert.doesNotMatch(`${message} ${hint}`, /\$mucgly/, t);
      }
    }
  },
);
