import { below, LIMIT, state } from "./random.js";
import * as random from "./random.js";

const counts = new Int32Array(LIMIT);
for (let i = 0; i < 50e6; i++) counts[below(LIMIT)] += random.next() < 0.5 ? state & 3 : 1;

export const compute = () => counts.reduce((sum, count, index) => sum + count * index, 0);
