import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Folder } from "./support/cli.ts";

/** Written by release 1.0.0. It must be accepted for good. */
const STORED = "  # -<:gen .'a\\nb'>-\n  a\n  b\n  # -<:endgen v1:36fc2d67970689b6>-\n";

async function refreshed(content: string, ...flags: string[]) {
  using folder = new Folder({ f: content });
  const { code, stderr } = await folder.mucgly(["--in-place", ...flags, "f"]);
  return { code, stderr, text: folder.read("f") };
}

Deno.test("in place: format 1 is what is written, and what is accepted", async () => {
  assert.equal(
    (await refreshed("  # -<:gen .'a\\nb'>-\n  # -<:endgen>-\n", "--checksum")).text,
    STORED,
  );
  const changed = await refreshed(STORED.replace(".'a", ".'c"));
  assert.match(changed.text, /\n {2}c\n {2}b\n {2}# -<:endgen v1:[\da-f]{16}>-\n$/);
  assert.equal((await refreshed(changed.text, "--check")).code, 0);
});

Deno.test("in place: converting line endings is no hand edit", async () => {
  const converted = STORED.replaceAll("\n", "\r\n");
  assert.deepEqual(await refreshed(converted, "--check"), { code: 0, stderr: "", text: converted });
  assert.equal((await refreshed(converted.replace(".'a", ".'c"))).code, 0);
});

Deno.test("in place: a hand edit is kept, unless forced", async () => {
  const edited = STORED.replace("  b\n", "  mine\n");
  const { code, stderr, text } = await refreshed(edited);
  assert.deepEqual([code, text], [1, edited]);
  assert.match(stderr, /^f:1:5: error: .*edited by hand.*--force/s);
  assert.equal((await refreshed(edited, "--force")).text, STORED);
});

const GOOD = "-<:gen .1>-\nold\n-<:endgen>-\n";

for (
  const [name, content, pattern] of [
    ["a missing :endgen before another region", `-<:gen .1>-\nkeep\n${GOOD}`, /^f:1:1: .*Unclosed/],
    ["a stray :endgen", `${GOOD}-<:endgen>-\n`, /^f:4:1: .*Stray/],
    ["markers on one line", "-<:gen .1>- -<:endgen>-\n", /later line/],
    [
      "a marker in generated text",
      "-<:gen .'-' + '<:endgen>' + '-'>-\n-<:endgen>-\n",
      /^f:1:1: .*holds a/,
    ],
    [
      "an error in a later region",
      `${GOOD}// -<:gen\n// 1;\n// nope()>-\n// -<:endgen>-\n`,
      /^f:6:4: .*nope/,
    ],
    ["a checksum from the future", "-<:gen .1>-\n-<:endgen v2:0>-\n", /newer Mucgly/],
  ] as const
) {
  Deno.test(`in place: ${name} costs no byte`, async () => {
    const { code, stderr, text } = await refreshed(content);
    assert.match(stderr, pattern);
    assert.deepEqual([code, text], [1, content]);
  });
}

Deno.test("in place: encoding and mode stay, and a fresh file is not touched", async () => {
  const utf16 = (text: string) => new Uint8Array(Buffer.from(`\ufeff${text}`, "utf16le"));
  using folder = new Folder({ f: utf16("-<:gen .'é'>-\r\n-<:endgen>-") });
  Deno.chmodSync(folder.at("f"), 0o750);
  await folder.mucgly(["--in-place", "f"]);
  assert.deepEqual(Deno.readFileSync(folder.at("f")), utf16("-<:gen .'é'>-\r\né\r\n-<:endgen>-"));
  Deno.utimeSync(folder.at("f"), 1, 1);
  await folder.mucgly(["--in-place", "f"]);
  const { mode, mtime } = Deno.statSync(folder.at("f"));
  assert.deepEqual([mode! & 0o777, mtime!.getTime()], [0o750, 1000]);
});

Deno.test("in place: :exit leaves its own region and the later ones", async () => {
  const rest = `-<:gen :exit>-\nkept\n-<:endgen>-\n${GOOD}`;
  assert.equal((await refreshed(GOOD + rest)).text, GOOD.replace("old", "1") + rest);
});

Deno.test("in place: code that looks like another comment sign is kept", async () => {
  const { text } = await refreshed(
    "<!-- -<:gen let n = 3;\n--n; Mucgly.puts(n)>- -->\n-<:endgen>-",
  );
  assert.match(text, /\n2\n/);
});
