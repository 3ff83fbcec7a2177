// A macro is gen(...). Each "(" within it keeps one ")" as code, so parentheses balance as in C.
Mucgly.multihook(["gen(", ")", "("]);

function crc8(byte: number, polynomial: number): string {
  for (let bit = 0; bit < 8; bit++) byte = (byte << 1 ^ (byte & 0x80 ? polynomial : 0)) & 0xff;
  return `0x${byte.toString(16).padStart(2, "0")}`;
}

function nibbleTable(polynomial: number): string {
  return Array.from({ length: 16 }, (_, n) => crc8(n, polynomial)).join(", ");
}
