const TABLE = new Uint32Array(256);
for (let n = 0; n < 256; n++) {
  let c = n;
  for (let k = 0; k < 8; k++) c = c & 1 ? 0xedb88320 ^ (c >>> 1) : c >>> 1;
  TABLE[n] = c;
}

function step(crc, byte) {
  return TABLE[(crc ^ byte) & 255] ^ (crc >>> 8);
}

export function compute() {
  let crc = -1;
  for (let i = 0; i < 200e6; i++) crc = step(crc, Math.imul(i, 31) >>> 3);
  return ~crc >>> 0;
}
