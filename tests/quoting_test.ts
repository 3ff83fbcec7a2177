/** `quotec` and `quoteshell`, judged by a real compiler and a real shell. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { Folder, needs } from "./support/cli.ts";
import { expanded } from "./support/library.ts";

const unit = fc.constantFrom(..."a7f \"'\\?/=*%$`!;&|()\n\r\t\x01\x7f\x85é😀\u202e");
const texts = ["", "??/", "-n", ...fc.sample(fc.string({ unit }), { seed: 3, numRuns: 300 })];

Deno.test("quotec: a C compiler reads back every byte", needs("cc"), async () => {
  const all = [...texts, "a\x001"];
  const source = await expanded(
    "#include <stdio.h>\nint main(void) {\n-<:for t of all>-\n" +
      "fwrite(-<.Mucgly.quotec(t)>-, 1, sizeof -<.Mucgly.quotec(t)>-, stdout);\n-<:end>-\n}\n",
    { variables: { all } },
  );
  using folder = new Folder({ "a.c": source });
  const { stdout, stderr } = await folder.exec([
    "sh",
    "-c",
    "cc -std=c99 -Wall -Werror a.c && ./a.out",
  ]);
  assert.deepEqual([stderr, stdout], ["", all.map((text) => `${text}\0`).join("")]);
});

Deno.test("quoteshell: a shell reads back every word", async () => {
  const script = await expanded("printf '%s\\0' -<.texts.map(Mucgly.quoteshell).join(' ')>-", {
    variables: { texts },
  });
  using folder = new Folder({ script });
  const { stdout } = await folder.exec(["sh", "script"]);
  assert.equal(stdout, texts.map((text) => `${text}\0`).join(""));
});
