/**
 * Does by hand what the workloads of many files ask of Mucgly: writes each file under a temporary
 * name, and renames it. The argument is a number of headers to make, or a folder to copy.
 */
const [what = ""] = Deno.args;

function replace(name: string, bytes: Uint8Array): void {
  Deno.writeFileSync("out/.temporary", bytes);
  Deno.renameSync("out/.temporary", `out/${name}`);
}

Deno.mkdirSync("out", { recursive: true });
if (Number(what) > 0) {
  const encoder = new TextEncoder();
  for (let n = 0; n < Number(what); n++) replace(`${n}.h`, encoder.encode(`#define N${n} ${n}\n`));
} else {
  for (const { name } of Deno.readDirSync(what)) {
    replace(name, Deno.readFileSync(`${what}/${name}`));
  }
}
