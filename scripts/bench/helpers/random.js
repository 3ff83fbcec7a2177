export let state = 1;

export function next() {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) / 2 ** 32;
}

export const LIMIT = 1000;

export const below = (limit) => Math.floor(next() * limit);
