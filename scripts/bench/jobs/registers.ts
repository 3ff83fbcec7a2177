/** The job with no template engine, as a floor. */
interface Field {
  name: string;
  bit: number;
  width: number;
  ro: boolean;
}

const hex = (n: number) => "0x" + n.toString(16).padStart(8, "0");
const mask = (f: Field) => (2 ** f.width - 1) * 2 ** f.bit;

for (const b of JSON.parse(Deno.readTextFileSync("data.json")).blocks) {
  let text = `/* ${b.name} */\n`;
  for (const r of b.regs) {
    text += `#define ${b.name.toUpperCase()}_${r.name.toUpperCase()} ${hex(r.offset)}\n`;
    for (const f of r.fields) {
      text += `#define ${r.name}_${f.name}_${f.ro ? "RO" : "RW"} ${hex(mask(f))}\n`;
    }
  }
  const bytes = new TextEncoder().encode(text);
  for (let at = 0; at < bytes.length;) at += Deno.stdout.writeSync(bytes.subarray(at));
}
