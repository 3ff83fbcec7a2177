import { equal } from "node:assert/strict";
import { randomMarkup } from "../../scripts/fuzz/rdoc.ts";
import { seededRandom } from "../../scripts/seeded_random.ts";
import { WordPattern } from "../../src/rdoc/markup/word_pattern.ts";
import { render } from "../../src/rdoc/mod.ts";

Deno.test("the patterns for ASCII match what the full ones do", () => {
  const random = seededRandom(1);
  const options = {
    symbols: { "A::B": "b", "A#m": "m", "A#[]": "at" },
    include: (name) => ({ name, text: "" }),
  };
  const texts = Array.from(
    { length: 500 },
    () => randomMarkup(random).replace(/[^\0-\x7f]|:include:/g, "’"),
  );
  const quick = texts.map((text) => render(text, options));
  const { for: choose } = WordPattern.prototype;
  WordPattern.prototype.for = function () {
    return choose.call(this, "é");
  };
  try {
    texts.forEach((text, index) => equal(render(text, options), quick[index], text));
  } finally {
    WordPattern.prototype.for = choose;
  }
});
