/** Holds the quick path equal to the compiled one, on code that is valid and code that is not. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { SourceText } from "../src/base/source_text.ts";
import { Compiler } from "../src/languages/javascript/compiled/compiler.ts";
import { compileQuickly } from "../src/languages/javascript/quick/compile_quickly.ts";
import { numbersIn } from "../src/languages/javascript/quick/shape.ts";
import { PLAIN_JOINING, ValueChecks } from "../src/languages/javascript/value_checks.ts";
import { type Frame, UNSET, Variables } from "../src/languages/javascript/variables.ts";
import { derivedCode } from "../src/languages/language.ts";

/** The values that the code has been warned of, since {@link observe} began. */
const lost: unknown[] = [];
const host = {
  expectLoopsOrPromises() {},
  leftBehind() {},
  builtin: () => UNSET,
  reachesOutside() {},
  checks: new ValueChecks(PLAIN_JOINING, { becameText: (value) => lost.push(value) }),
};

const words = (text: string) => fc.constantFrom(...text.split(" "));
const name = words("a b k s o f list local unset Math @a @k @local @unset @if");
const literal = words(
  "0 1 7 010 1.5 1. .5 1e3 0x1F 0b11 1n 1_0 9007199254740993 12345678901234567890 '' \"x\" '\\n\\'' " +
    "'\\x41' 'é@a' `` `$` true null undefined NaN this",
);
const binary = words("+ - * / % ** < > <= >= == != === !== << >> >>> & | ^ && || ?? , in");
const assigning = words("= = += -= **= >>>= ||= ??=");
const key = words("n m length if toString");

const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const e = tie("expression");
  const form = (parts: TemplateStringsArray, ...holes: fc.Arbitrary<string>[]) =>
    fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));
  return {
    expression: fc.oneof(
      { depthSize: "medium", maxDepth: 4 },
      name,
      literal,
      form`${e} ${binary} ${e}`,
      form`${e}${binary}${e}${binary}${e}`,
      form`(${e})`,
      form`${fc.constantFrom("-", "+", "!", "~", "typeof ")}${e}`,
      form`${e} ? ${e} : ${e}`,
      form`${e} ${assigning} ${e}`,
      form`${e}++`,
      form`${e}${words(". . ?.")}${key}`,
      form`${e}[${e}]`,
      form`${fc.oneof(e, words("f o.m (o.m) o?.m (o?.m) Math.max"))}(${e}, ${e})`,
      form`list.map(${words("a (a) (a,k) (a,a)")} => ${e})`,
      form`[${e}, ${e}${words(", ]").map((s) => s === "," ? "," : "")}]`,
      form`{ ${key}: ${e}, ${words("a 1:2 'x':k unset __proto__:o")} }`,
      form`\`x\${${e}}\\\`\${${e}}\``,
    ),
  };
});
const statement = fc.oneof(
  { weight: 3, arbitrary: expression },
  fc.tuple(words("const let"), words("a k fresh local"), expression).map(([k, n, e]) =>
    `${k} ${n} = ${e}`
  ),
);
const program = fc.tuple(
  fc.array(statement, { minLength: 1, maxLength: 2 }),
  words("; ;; \n ;\n"),
  words(" ;"),
)
  .map(([statements, separator, end]) => statements.join(separator) + end);
const soup = fc.array(
  fc.oneof(name, literal, binary, words("( ) [ ] { } . ? : ; = ` ${ => ! ++ // <!--")),
  { maxLength: 6 },
)
  .chain((tokens) => fc.constantFrom(tokens.join(""), tokens.join(" ")));

/** The result or the kind of error, and everything that the code did on the way. */
function observe(compile: (variables: Variables) => ((scope: Frame) => unknown) | undefined) {
  const variables = new Variables(host);
  const calls: unknown[] = [];
  lost.length = 0;
  function f(this: unknown, ...values: unknown[]) {
    return calls.push([this === undefined, values]);
  }
  for (
    const [name, value] of Object.entries({
      a: 3,
      b: null,
      s: "x",
      o: { n: 2, m: f },
      f,
      list: [1, 2],
    })
  ) {
    variables.cell(name).let = value;
  }
  variables.cell("k").const = 5;
  const local = variables.name("local");
  const scope = variables.root.with([local], [4]);
  let result;
  try {
    const run = compile(variables);
    if (!run) return;
    result = { value: run(scope) };
  } catch (error) {
    result = { error: (error as Error).constructor.name };
  }
  const state = variables.names().sort().map((name) => [name, variables.cell(name).value]);
  return Deno.inspect({ result, calls, lost, state, local: scope.resolve(local).value }, {
    depth: 9,
  });
}

for (
  const [title, code, least] of [["programs", program, 600], ["token soup", soup, 400]] as const
) {
  Deno.test(`the quick path agrees with the compiled path on ${title}`, () => {
    let taken = 0;
    fc.assert(
      fc.property(code, (text) => {
        const quick = observe((variables) => {
          // By way of a shape that was compiled with other numbers, where it has any.
          const model = text.replace(/\b[17]\b/g, "42");
          const shape = compileQuickly(model, "value", variables, host);
          const numbers = shape && numbersIn(text, model, shape);
          if (shape && numbers) return (scope) => shape.run(scope, numbers);
          const own = compileQuickly(text, "value", variables, host);
          return own && ((scope) => own.run(scope, own.numbers));
        });
        if (quick === undefined) return;
        taken++;
        const code = derivedCode(new SourceText("code", text), text);
        // The compiled path has a short cut of its own, which spares it the parser.
        for (
          const compiler of [
            new Compiler(false),
            Object.assign(new Compiler(false), { allowsQuick: () => false }),
          ]
        ) {
          assert.equal(quick, observe((variables) => compiler.unit(code, "value").bind(variables)));
        }
      }),
      { seed: 7, numRuns: Number(Deno.env.get("MUCGLY_RUNS") ?? 4000) },
    );
    assert(taken > least, `the quick path took only ${taken}`);
  });
}
