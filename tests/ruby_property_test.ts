/** A random template of blocks gives the same text with Ruby macros as with JavaScript ones. */
import assert from "node:assert/strict";
import { Expander, MemoryFileSystem } from "../mod.ts";
import { seededRandom } from "../scripts/seeded_random.ts";

/** The same template in both languages. `‹a|b›` is JavaScript's spelling, and then Ruby's. */
function spelt(template: string, ruby: boolean): string {
  return template.replace(/‹([^›|]*)\|([^›]*)›/g, (_, js, rb) => ruby ? rb : js);
}

function randomFiles(seed: number): Record<string, string> {
  const random = seededRandom(seed);
  const pick = <T>(list: T[]) => list[Math.floor(random() * list.length)];
  const files: Record<string, string> = {};
  let count = 0;
  const fresh = (prefix: string) => `${prefix}${seed}_${count++}`;

  const body = (depth: number, outer: string[], inLoop: boolean): string => {
    const names = [...outer];
    const value = () => pick([...names, ...names, "@n", "2"]);
    const test = () => `${value()} % ${pick([2, 3])} == ${pick([0, 1])}`;
    const inner = (more: string[] = [], loops = inLoop) =>
      body(depth - 1, [...names, ...more], loops);
    const maybe = (text: () => string) => random() < 0.5 ? text() : "";
    const leaves = [
      () => pick(["a", "<b>", "\n", "  c\n  "]),
      () => `-<.${value()}>-`,
      () => `-<.${value()} + -<.${value()}>->-`,
      () => `-<|."&" + Mucgly.raw(‹\`<\n>\`|"<\n>"›) + ${value()}‹|.to_s›>-`,
      () => `-<@n = (@n + ${value()}) % 97>-`,
      () => `-<Mucgly.write(${value()})>-`,
      () => names.length > 0 ? `-<${pick(names)} += 1>-` : "",
      () => {
        const [from, name] = [value(), fresh("v")];
        names.push(name);
        return `-<‹let |›${name} = ${from} + 1>-`;
      },
      () => inLoop ? `-<:if ${test()}>--<:${pick(["break", "continue"])}>--<:end>-` : "",
    ];
    const blocks = [
      () =>
        `-<${pick(["", "|"])}:if ${test()}>-${inner()}${
          maybe(() => `-<:elif ${test()}>-${inner()}`)
        }${maybe(() => `-<:else>-${inner()}`)}-<:end>-`,
      () => {
        const name = fresh("i");
        return `-<:for ${name} ‹of|in› ${pick(["[]", "[1]", "[1, 2, 3]", `[${value()}, 5]`])}>-${
          inner([name], true)
        }` +
          `${maybe(() => `-<:between>-${inner([name], true)}`)}${
            maybe(() => `-<:else>-${inner()}`)
          }-<:end>-`;
      },
      () => {
        const name = fresh("@w");
        return `-<${name} = 0>--<:while (${name} += 1) < 3>-${inner([], true)}-<:end>-`;
      },
      () =>
        `-<:case ${value()} % 3>--<:when 0>-${inner()}-<:when 1, 7>-${inner()}${
          maybe(() => `-<:else>-${inner()}`)
        }-<:end>-`,
      () => {
        const [name, parameter] = [fresh("f"), fresh("p")];
        return `-<:define ${name}(${parameter})>-${
          inner([parameter], false)
        }-<:end>--<.${name}(${value()})>--<|.${name}(1)>-`;
      },
      () => `-<:call wrap(${value()})>-${inner()}-<:end>-`,
      () => {
        const name = fresh("d");
        return `-<:divert ${name}>-${inner([], false)}-<:end>-!-<:undivert ${name}>-`;
      },
      () => {
        const name = fresh("part");
        files[name] = inner([], false);
        return pick([`-<:include ${name}>-`, `-<Mucgly.pushinput("${name}")>-`]);
      },
    ];
    const length = 1 + Math.floor(random() * 4);
    return Array.from({ length }, () => pick(depth > 0 && random() < 0.55 ? blocks : leaves)())
      .join("");
  };
  files.main = `-<@n = 1>--<:define wrap(n, text)>-(-<.n>-:-<.text>-)-<:end>-${body(3, [], false)}`;
  return files;
}

const SEEDS = Number(Deno.env.get("RUBY_SEEDS") ?? 40);

for (const options of [{ classic: true }, { strict: true, autoEscape: "html" as const }]) {
  Deno.test(`ruby: random blocks mean what they do in JavaScript, ${Object.keys(options)}`, async () => {
    const [js, ruby] = (["js", "ruby"] as const).map((language) => {
      const fileSystem = new MemoryFileSystem();
      const expander = new Expander({ ...options, language, fileSystem });
      return (files: Record<string, string>) => {
        for (const name in files) fileSystem.write(name, spelt(files[name], language === "ruby"));
        return expander.expandFile("main");
      };
    });
    for (let seed = 1; seed <= SEEDS; seed++) {
      const files = randomFiles(seed);
      assert.equal(await ruby(files), await js(files), `seed ${seed}: ${JSON.stringify(files)}`);
    }
  });
}
