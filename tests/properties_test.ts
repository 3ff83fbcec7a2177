import assert from "node:assert/strict";
import fc from "fast-check";
import { Expander, type HookSettings, MemoryFileSystem, MucglyError } from "../mod.ts";
import { countOf } from "../src/base/count.ts";
import { SourceText } from "../src/base/source_text.ts";
import { numeral } from "../src/engine/output/values.ts";
import { encodingNamed } from "../src/files/decoder.ts";
import { Hooks } from "../src/syntax/hooks.ts";
import { rulesFor } from "../src/syntax/rules.ts";
import { scanAll } from "../src/syntax/scanner.ts";
import { Text } from "../src/syntax/tokens.ts";
import { bytesOf } from "./support/cli.ts";

const SEED = 20260;

const hook = fc.string({ unit: fc.constantFrom(..."<>{%|\\é😀 \n"), minLength: 1, maxLength: 3 });
const hooks: fc.Arbitrary<HookSettings> = fc.record({
  beg: hook,
  end: hook,
  esc: fc.oneof(hook, fc.constantFrom("", "\\")),
  eater: fc.constantFrom("", "~", "~~"),
  multi: fc.array(fc.array(hook, { minLength: 2, maxLength: 3 }), { maxLength: 2 }),
}, { requiredKeys: [] });

function templateFor({ beg = "-<", end = ">-", esc = "\\", eater = "", multi = [] }: HookSettings) {
  const [open, close] = multi[0] ?? [beg, end];
  const bodies = [
    ".1",
    "+.2",
    "|.'a\\nb'",
    "/x",
    "#.3",
    "Mucgly.puts()",
    ".Mucgly.ilinenumber",
    "~.4",
    ".5~",
    "~/ x~",
    "",
    "|Mucgly.puts(6)",
  ];
  const blocks = [":if 1", ":if 0", ":raw", ":for n of [1,2]", "~:if 1~"].map((b) =>
    `${open}${b}${close}`
  );
  const piece = fc.constantFrom(
    ...[beg, end, esc, esc, eater, ...multi.flat(), "a", " ", "\t", "\n", "\r\n", "\r", "é", "😀"],
    ...bodies.map((body) => open + body + close),
  );
  const pieces = fc.array(piece, { maxLength: 6 }).map((list) => list.join(""));
  const block = fc.tuple(fc.constantFrom(...blocks), pieces)
    .map(([opening, body]) => `${opening}${body}${open}:end${close}`);
  return fc.array(fc.oneof(pieces, block), { maxLength: 4 }).map((list) => list.join(""));
}

/** What a file of these chunks expands to, or the error. */
async function outcome(chunks: Uint8Array[], options: object): Promise<unknown> {
  const fileSystem = new MemoryFileSystem();
  const unread = [...chunks];
  fileSystem.open = () => ({ read: () => unread.shift() ?? null, close() {} });
  try {
    await new Expander({ fileSystem, onWarning() {}, ...options }).expandFile("in", {
      output: "out",
    });
    return fileSystem.read("out");
  } catch (error) {
    if (!(error instanceof MucglyError)) throw error;
    return error.message;
  }
}

function cut(bytes: Uint8Array, sizes: number[]): Uint8Array[] {
  const chunks = [];
  for (let at = 0; at < bytes.length;) {
    chunks.push(bytes.subarray(at, at += sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

const rules = fc.constantFrom({}, { classic: true }, { strict: true });
const sizes = fc.array(fc.integer({ min: 1, max: 7 }), { minLength: 1, maxLength: 5 });

Deno.test("output does not depend on where chunks are cut", async () => {
  const cases = hooks.chain((hooks) => fc.tuple(fc.constant(hooks), templateFor(hooks)));
  let successes = 0;
  await fc.assert(
    fc.asyncProperty(cases, sizes, rules, async ([hooks, template], sizes, rules) => {
      const bytes = bytesOf(template);
      const whole = await outcome([bytes], { hooks, ...rules });
      if (whole instanceof Uint8Array) successes++;
      assert.deepEqual(await outcome(cut(bytes, sizes), { hooks, ...rules }), whole);
    }),
    { seed: SEED, numRuns: 1500 },
  );
  assert(successes > 500, `only ${successes} templates were valid`);
});

Deno.test("bytes with no hook or escape come out unchanged, in any encoding", async () => {
  const encoding = fc.constantFrom("utf-8", "windows-1252", "shift_jis", "gbk", "big5", "euc-kr");
  const bytes = fc.uint8Array({ maxLength: 200, size: "max" })
    .map((bytes) => Uint8Array.of(0x20, ...bytes.filter((byte) => byte !== 0x3c && byte !== 0x5c)));
  await fc.assert(
    fc.asyncProperty(bytes, sizes, encoding, async (bytes, sizes, encoding) => {
      assert.deepEqual(await outcome(cut(bytes, sizes), { encoding }), bytes);
    }),
    { seed: SEED, numRuns: 400 },
  );
});

Deno.test("under strict, text without a begin hook is unchanged, whatever else it holds", async () => {
  const piece = fc.constantFrom(..."\\\\\\ \t\n\r~-<>/aé", "\r\n", ">-", "-<>-", "-</td>");
  const text = fc.array(piece, { maxLength: 30 }).map((list) => list.join(""))
    .filter((text) => !/-<(?!>-|\/td)|\\-<|-<>-</.test(text));
  await fc.assert(
    fc.asyncProperty(text, sizes, async (text, sizes) => {
      assert.deepEqual(await outcome(cut(bytesOf(text), sizes), { strict: true }), bytesOf(text));
    }),
    { seed: SEED, numRuns: 1500 },
  );
});

Deno.test("text comes out unchanged in UTF-16", async () => {
  const text = fc.string({ unit: "binary" }).map((text) => `\ufeff ${text.replace(/[<\\]/g, "")}`);
  await fc.assert(
    fc.asyncProperty(
      text,
      sizes,
      fc.constantFrom("utf-16le", "utf-16be"),
      async (text, sizes, name) => {
        const bytes = encodingNamed(name).encode(text);
        assert.deepEqual(await outcome(cut(bytes, sizes), {}), bytes);
      },
    ),
    { seed: SEED, numRuns: 200 },
  );
});

Deno.test("long texts have as many lines as their parts", () => {
  const part = fc.string({ unit: fc.constantFrom(..."a\né😀\u010a\udc8a"), maxLength: 40 });
  fc.assert(
    fc.property(part, fc.integer({ min: 0, max: 9000 }), (part, times) => {
      assert.equal(countOf("\n", part.repeat(times)), (part.split("\n").length - 1) * times);
    }),
    { seed: SEED },
  );
});

Deno.test("the scanner's short cut for one pair agrees with its general way", () => {
  const cases = hooks.map(({ multi: _, ...single }) => single)
    .chain((hooks) => fc.tuple(fc.constant(hooks), templateFor(hooks)));
  fc.assert(
    fc.property(cases, rules, ([settings, template], rules) => {
      const scan = (hooks: Hooks) => {
        try {
          return scanAll(new SourceText("in", template), hooks, { slashComments: true })
            .map((token) =>
              token instanceof Text ? token.text : `\0${token.start}-${token.end}${token.text}\0`
            )
            .join("");
        } catch (error) {
          return String(error);
        }
      };
      const hooks = () => Hooks.DEFAULT.withSettings(settings).withRules(rulesFor(rules));
      assert.equal(scan(hooks()), scan(Object.assign(hooks(), { simplePair: undefined })));
    }),
    { seed: SEED, numRuns: 3000 },
  );
});

Deno.test("numbers are written as JavaScript writes them", () => {
  const number = fc.oneof(fc.integer(), fc.nat(2000), fc.maxSafeInteger(), fc.double());
  fc.assert(fc.property(number, (n) => assert.equal(numeral(n), `${n}`)), {
    seed: SEED,
    numRuns: 2000,
  });
});
