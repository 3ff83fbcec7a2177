/**
 * Lists the fields of each of Prism's nodes in the order of its binary format, as the package's own
 * reader has them. After a change of Prism's version:
 *
 *     deno run -A scripts/prism_shapes.ts > src/rdoc/sources/ruby/shapes.txt
 */
import { readLargeFile } from "../src/base/large_files.ts";

/** By the function that reads it, the letter of each kind of field. See `deserialize.ts`. */
const KINDS: Record<string, string> = {
  "readRequiredNode(": "n",
  "readOptionalNode(": "n",
  "readRequiredNode)": "N",
  "readRequiredConstant(": "c",
  "readOptionalConstant(": "c",
  "readRequiredConstant)": "C",
  "readLocation(": "l",
  "readOptionalLocation(": "L",
  "readStringField(": "s",
  "readVarInt(": "v",
  "readByte(": "b",
  "readDouble(": "d",
  "readInteger(": "i",
};

export function prismShapes(): string {
  const read = (name: string) => Deno.readTextFileSync(new URL(name, readLargeFile("prism").url));
  const classes = read("nodes.js");
  const cases = read("deserialize.js").matchAll(
    /nodes\.(\w+)Node\(nodeID, location, [^,)]*\)(.*)/g,
  );
  return [...cases].map(([, type, reads]) => {
    const constructor = new RegExp(`class ${type}Node [^]*?constructor\\(.*?flags(.*)\\)`);
    const names = constructor.exec(classes)![1]!.match(/[a-zA-Z]+/g) ?? [];
    const calls = reads!.replace(/\{ length.*?\}/g, "").match(/read\w+[()]/g) ?? [];
    return [type, ...calls.map((call, index) => `${KINDS[call]}:${names[index]}`)].join(" ") + "\n";
  }).join("");
}

if (import.meta.main) console.log(prismShapes().trimEnd());
