import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Expander, MemoryFileSystem, type Options } from "../mod.ts";
import { Decoder, encodingNamed } from "../src/files/decoder.ts";
import type { Tree } from "./support/cli.ts";
import { failure } from "./support/library.ts";

const latin1 = (text: string) => Buffer.from(text, "latin1");
const le = (text: string) => Buffer.from(text, "utf16le");
const be = (text: string) => le(text).swap16();

/** Expands `t` into `o`; gives each file in hexadecimal, and the warnings. */
async function run(files: Tree, options: Options = {}) {
  const fileSystem = new MemoryFileSystem(files);
  const warnings: string[] = [];
  const onWarning = ({ message, hint }: Error & { hint?: string }) =>
    warnings.push(`${message} | ${hint}`);
  await new Expander({ fileSystem, onWarning, ...options }).expandFile("t", { output: "o" });
  return { warnings, read: (name = "o") => Buffer.from(fileSystem.read(name)!) };
}

Deno.test("encodings: each file is read by its own mark, and outputs follow the top one", async () => {
  const { read } = await run({
    "t": be("\ufeffä\r\n-<:include p>--<:source s.js>--<:output side>--<Mucgly.puts(v)>-"),
    "p": "\ufeff😀",
    "s.js": le("\ufeffconst v = 'ö'\r\n"),
  });
  assert.deepEqual([read(), read("side")], [be("\ufeffä\r\n😀"), be("\ufeffö\r\n")]);
});

Deno.test("encodings: a mark wins over the named encoding, and alone is a whole file", async () => {
  assert.deepEqual(
    (await run({ t: "\ufeff-<.'é'>-" }, { encoding: "latin1" })).read(),
    Buffer.from("\ufeffé"),
  );
  assert.deepEqual((await run({ t: le("\ufeff") })).read(), le("\ufeff"));
  assert.deepEqual((await run({ t: le("-<.'é'>-") }, { encoding: "utf-16le" })).read(), le("é"));
});

Deno.test("encodings: puts knows the first line's ending while still on that line", async () => {
  const { read } = await run({ t: `-<Mucgly.puts()>-${"x".repeat(100_000)}\r\n` });
  assert.equal(read().toString("latin1", 0, 3), "\r\nx");
});

Deno.test("encodings: the tail of a Shift JIS character is no escape", async () => {
  const { read } = await run({ t: latin1("\x95\x5c-<.'\x95\x5c'.length>-") }, {
    encoding: "shift_jis",
  });
  assert.deepEqual(read(), latin1("\x95\x5c1"));
});

Deno.test("encodings: bytes pass through values, blocks and comments", async () => {
  const t = latin1(
    "-</\xe9>--<:divert d>-\xe9\0-<:end>--<:undivert d>--<.Uint8Array.of(255)>--<.Mucgly.readfile('p')>-",
  );
  const { read, warnings } = await run({ t, p: latin1("\xc3") });
  assert.deepEqual([read(), warnings], [latin1("\xe9\0\xff\xc3"), []]);
});

Deno.test("encodings: UTF-8 written into other text gets one warning, whichever comes first", async () => {
  const { warnings } = await run({
    t: Buffer.concat([Buffer.from("\n-<.'é'>--<.'é'>-"), latin1("\xe9")]),
  });
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /^t:2:1: .*--encoding/);
});

Deno.test("encodings: valid UTF-8 is not read as the named code page", async () => {
  const { read, warnings } = await run({
    "t": "ä -<:include old>- -<:include new>- -<.Mucgly.load('d.csv')[0].u>-",
    "old": latin1("\xc3\xa9\xe9"),
    "new": "Ж",
    "d.csv": latin1(`u\n\xc3\xa9\n${"x\n".repeat(50_000)}\xe9`),
  }, { encoding: "latin1" });
  assert.deepEqual([read(), warnings], [Buffer.from("ä Ã©é Ж Ã©"), []]);
});

Deno.test("encodings: a template is judged by 64 KiB from its first byte beyond ASCII", async () => {
  const output = async (...parts: (string | Buffer)[]) =>
    (await run({ t: Buffer.concat(parts.map((part) => Buffer.from(part))) }, {
      encoding: "latin1",
    }))
      .read().toString("latin1").replaceAll("x", "");
  const [degree, x] = ["-<.'\\xb0'>-", (count: number) => "x".repeat(count)];
  assert.equal(await output(degree), "\xb0");
  assert.equal(await output(degree, x(200_000), "é"), "\xc2\xb0\xc3\xa9");
  assert.equal(await output(x(99_999), "é", degree, x(65_000), latin1("\xe9")), "\xc3\xa9\xb0\xe9");
  assert.equal(await output("é", degree, x(66_000), latin1("\xe9")), "\xc3\xa9\xc2\xb0\xe9");
  // Far beyond the look-ahead, the output follows the verdict unless it has had to choose already.
  assert.equal(await output(x(5e6), "é", degree), "\xc3\xa9\xc2\xb0");
  assert.equal(await output(degree, x(5e6), "é"), "\xb0\xe9");
});

Deno.test("encodings: a stream is judged alike in chunks of any size", () => {
  for (
    const [bytes, text] of [[Buffer.from("ab😀é"), "ab😀é"], [
      latin1("a\xc3\xa9\xc3"),
      "aÃ©Ã",
    ]] as const
  ) {
    const decoder = new Decoder("in", encodingNamed("latin1"));
    const parts = [...bytes].map((byte) => decoder.decode(Uint8Array.of(byte)));
    assert.equal(parts[0], "a");
    assert.equal(parts.join("") + decoder.decode(null), text);
  }
});

for (
  const [name, files, encoding, pattern] of [
    [
      "a character that the code page lacks",
      { t: "\n-<.'\\u0416'>-" },
      "windows-1252",
      /^t:2:1: .*U\+0416/,
    ],
    [
      "the same in an include",
      { t: "-<:include p>-", p: "\ufeffЖ" },
      "latin1",
      /^p:1:1: .*U\+0416/,
    ],
    [
      "stray bytes for a UTF-16 output",
      { t: le("\ufeff-<:include p>-"), p: latin1("\xe9") },
      undefined,
      /^p:1:1: .*0xE9.*--encoding/,
    ],
    ["code in a code page", { t: latin1("-<\n'\xe9'>-") }, undefined, /^t:2:2: .*--encoding/],
    [
      "a script in a code page",
      { "t": "-<:source s.js>-", "s.js": latin1("\n// \xe9") },
      undefined,
      /^s.js:2:4: .*--encoding/,
    ],
    ["unmarked big-endian UTF-16", { t: be("-<.1>-") }, undefined, /--encoding utf-16be/],
    [
      "UTF-16 cut short",
      { t: le("\ufeffab\nc").subarray(0, -1) },
      undefined,
      /^t:2:1: .*middle of a character/,
    ],
    ["UTF-32", { t: Uint8Array.of(0xff, 0xfe, 0, 0, 97, 0, 0, 0) }, undefined, /UTF-32/],
  ] as const
) {
  Deno.test(`encodings: refuses ${name}`, async () => {
    const { message, hint } = await failure(run(files, { encoding }));
    assert.match(`${message} | ${hint}`, pattern);
  });
}
