/** The warnings about values, separators and jumps that silently gave a wrong text. */
import assert from "node:assert/strict";
import { expanded, type Setup } from "./support/library.ts";
import { onPath, PATHS } from "./support/paths.ts";

/** The template's text, and then each of its warnings. */
async function report(template: string, setup?: Setup): Promise<string[]> {
  const warnings: string[] = [];
  const onWarning = ({ message, hint }) => warnings.push(`${message} | ${hint}`);
  const variables = { o: { name: "a", n: 2 } };
  return [await expanded(template, { variables, onWarning, strict: true, ...setup }), ...warnings];
}

/** The code of a `.` macro, its text, and the value that it is warned of. */
const VALUES: [code: string, text: string, lost?: string][] = [
  ["o.nn * 4", "NaN", "NaN"],
  ["o.nn + 4", "NaN", "NaN"],
  ["Promise.resolve(NaN)", "NaN", "NaN"],
  ["o.nn * 4 + 'u'", "NaNu", "NaN"],
  ["`${o.nn * 4}u`", "NaNu", "NaN"],
  ["`${o.nmae}_H`", "undefined_H", "undefined"],
  ["`${o.name, o.nmae}`", "undefined", "undefined"],
  ["o.nmae + '_H'", "undefined_H", "undefined"],
  ["'a' + (o.name + o.nmae).toUpperCase()", "aAUNDEFINED", "undefined"],
  ["`${`${o.nmae}`}${1 + 1}`", "undefined2", "undefined"],
  ["[o].map((x) => x.nmae + '!').join()", "undefined!", "undefined"],
  ["const k = 'nmae'\n'x' /* + */ + await o[k]", "xundefined", "undefined"],
  ["'undefined' + `${'NaN'}`", "undefinedNaN"],
  ["(o.nn + 1) || 0", "0"],
  ["`${o.nmae ?? ''}${null}` + o.n", "null2"],
  ["((_, v) => typeof v)`${o.nmae}`", "undefined"],
  ["helper()", "undefined!"],
  ["(function () { return o.nmae + '!' })()", "undefined!"],
  ["1n + 2n + '' + [1] + new Date(0).getTime()", "310"],
];

for (const [code, text, lost] of VALUES) {
  Deno.test(`lost values: ${code}`, async () => {
    const template = "-<const helper = () => o.nmae + '!'>--<:if o.nmae + ''>--<:end>-" +
      `-<:for i of [1, 2]>--<:if i == 2>-\n-<.${code}>--<:end>--<:end>-`;
    for (const autoEscape of [undefined, "html"] as const) {
      for (const path in PATHS) {
        const [written, ...warnings] = await onPath(path, () => report(template, { autoEscape }));
        assert.equal(written, `\n${text}`);
        assert.deepEqual(
          warnings.map((warning) => warning.split(" | ")[0]),
          lost ? [`<TEXT>:2:1: This macro writes ${lost} as text`] : [],
          `${path}, ${autoEscape}`,
        );
      }
    }
  });
}

const SKIP = "-<:if n == 2>--<:continue>--<:end>-";

/** The body of a loop over 1, 2 and 3, its text, and whether its separator is left alone. */
const TURNS: [body: string, text: string, warns: boolean][] = [
  [`${SKIP}-<.n>--<:between>-,`, "1,,3", true],
  ["-<:if n == 2>--<:break>--<:end>--<.n>--<:between>-,", "1,", true],
  [`-<:for m of [1]>--<:continue>--<:end>-${SKIP}-<.n>--<:between>-,`, "1,,3", true],
  [`-<.n>-${SKIP}!-<:between>-,`, "1!,2,3!", false],
  [`${SKIP}-<.n>--<:between>--<.n == 2 ? "" : ",">-`, "1,3", false],
  ["-<:for m of [1]>--<:continue>--<:end>--<.n>--<:between>-,", "1,2,3", false],
  ["-<:if n != 2>--<.n>--<:end>--<:between>-,", "1,,3", false],
];

for (const language of ["js", "ruby"] as const) {
  Deno.test(`${language}: a separator before a turn that jumps without writing`, async () => {
    for (const [body, text, warns] of TURNS) {
      const loop = `-<:for n of [1, 2, 3]>-${body}-<:end>-`;
      const template = language === "js" ? loop : loop.replaceAll(" of ", " in ");
      for (const path of ["streamed", "whole"]) {
        const [written, ...warnings] = await onPath(path, () => report(template, { language }));
        assert.deepEqual([written, warnings.length], [text, +warns], `${path}: ${body}`);
        if (warns) assert.match(warnings[0], /^<TEXT>:1:\d+: .*":between".* \| .*filter/);
      }
    }
  });
}

Deno.test("ruby: next and break at the top of a macro in a loop", async () => {
  const inLoop = (code: string) => `-<:for n in 1..2>-\n-<${code}>--<.n>--<:end>-`;
  const cases: [string, RegExp?][] = [
    [inLoop("next if n == 2"), /^<TEXT>:2:1: This "next" ends only its macro.* \| .*:continue/],
    [inLoop("if n == 2 then break end"), /^<TEXT>:2:1: This "break" .* \| .*:break/],
    ["-<:define f>--<:while false>--<:if true>--<n = 1; next>--<:end>--<:end>--<:end>-", /"next"/],
    [inLoop("[1].each { next }; while true do break end; for a in [1] do next end; 1.next")],
    [inLoop('f = -> { next }; s = "break" # next')],
    ["-<next>--<:for n in [1]>--<:define f>--<next>--<:end>--<:else>--<next>--<:end>-"],
  ];
  for (const [template, pattern] of cases) {
    const [, ...warnings] = await report(template, { language: "ruby" });
    assert.equal(warnings.length, pattern ? 1 : 0, template);
    if (pattern) assert.match(warnings[0], pattern);
  }
});

Deno.test("a defined block that was read before its command was added", async () => {
  const template = "-<:define f>--<:for x of [1]>--<:break>--<:end>--<:end>-" +
    "-<const add = Mucgly.command; add('break', String)>--<.f>-";
  const [, warning] = await report(template, { strict: false });
  assert.match(warning, /^<TEXT>:1:31: This is the built-in ":break".*before the :define/);
});

Deno.test("a | that is meant as a filter gets a warning, on every path", async () => {
  const cases = [
    ["o.name | up", "0", 1],
    ["`${o.n | up}` + 1", "21", 1],
    ["o.name|up(o.name + 'b').concat(typeof up)", "0", 1],
    ["(o.name, 1) | (2, up)", "1", 1],
    ["o.n | o.n + 2 | '8' | o.none", "14", 0],
  ];
  for (const [code, text, count] of cases) {
    const template =
      `-<const up = (s) => s.toUpperCase()>--<:for i of [1, 2]>--<.${code}>--<:end>-`;
    for (const autoEscape of [undefined, "html"] as const) {
      for (const path in PATHS) {
        const [written, ...warnings] = await onPath(path, () => report(template, { autoEscape }));
        assert.deepEqual([written, warnings.length], [text + text, count], `${path}: ${code}`);
        if (count) assert.match(warnings[0], /bitwise or.*write f\(x\)/);
      }
    }
  }
});
