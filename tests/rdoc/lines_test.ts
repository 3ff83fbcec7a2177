import { equal } from "node:assert/strict";
import { pick, seededRandom } from "../../scripts/seeded_random.ts";
import { dedent, joinLines, marginOf, splitLines } from "../../src/rdoc/markup/read/lines.ts";

Deno.test("dedent gives what splitting into lines does", () => {
  const random = seededRandom(1);
  const pieces = [..."   \n\n\nab\t\r\0\u00a0\u2028\uFEFF", "\ud800"];
  for (let round = 0; round < 5000; round++) {
    const usable = round % 2 ? pieces : pieces.slice(0, 8);
    const text = Array.from({ length: round % 13 }, () => pick(random, usable)).join("");
    const lines = splitLines(text, undefined);
    equal(dedent(text), joinLines(lines, marginOf(lines)), JSON.stringify(text));
  }
});
