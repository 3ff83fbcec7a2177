import { below } from "./random.js";

const counts = new Map();
const SYLLABLES = ["ka", "lo", "mi", "ne", "su", "ta"];

const word = () => Array.from({ length: 2 + below(4) }, () => SYLLABLES[below(6)]).join("");

export function compute() {
  for (let i = 0; i < 1e6; i++) {
    const key = word().replace(/^./, (letter) => letter.toUpperCase());
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return JSON.stringify([...counts].sort((a, b) => b[1] - a[1]).slice(0, 3));
}
