/** Loads a data file with the fastest library for its format, and prints how many items it holds. */
const path = Deno.args[0]!;
const text = () => Deno.readTextFileSync(path);

const LOADERS: Record<string, () => Promise<unknown> | unknown> = {
  json: () => JSON.parse(text()),
  jsonl: () => text().trimEnd().split("\n").map((line) => JSON.parse(line)),
  async yaml() {
    const { load, CORE_SCHEMA, mergeTag } = await import("npm:js-yaml@5.6.0");
    return load(text(), { schema: CORE_SCHEMA.withTags(mergeTag) });
  },
  toml: async () => (await import("npm:smol-toml@1.9.1")).parse(text()),
  async csv() {
    const { default: papa } = await import("npm:papaparse@5.7.2");
    return papa.parse(text(), { header: true, skipEmptyLines: true }).data;
  },
  async xml() {
    const { XMLParser } = await import("npm:fast-xml-parser@5.12.1");
    return new XMLParser({ parseTagValue: false }).parse(text()).device;
  },
};

const data = await LOADERS[path.split(".").at(-1)!]!() as { items?: object };
console.log(Object.keys(data.items ?? data).length);
