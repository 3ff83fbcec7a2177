/** Works out the type of loaded data, and writes it as TypeScript. */

/** The name of the type for a column of strings that all hold numbers, as is common in CSV. */
export const NUMERAL = "$mucglyNumeral";

/** The name of the type that lets an object be indexed with a computed key, as in `map[name]`. */
const DICTIONARY = "$mucglyDictionary";

/**
 * The type of text among the children of an ordered XML element. Templates tell text from an
 * element by reading `name` or `children`, so the type must allow that. The text may be used as a
 * number.
 */
const XML_TEXT = `(${NUMERAL} & { name?: never; attributes?: never; children?: never })`;

const NUMERIC = /^\s*(?:[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|0x[\da-f]+|0b[01]+|0o[0-7]+)\s*$/i;

/** Data that is nested deeper than this has the type `any`. */
const MAX_DEPTH = 24;
/** An object with more keys than this is typed as a `Record`, which accepts any key. */
const MAX_KEYS = 1000;
/** The limit on nested dictionaries. Each level doubles the work of writing the type. */
const MAX_DICTIONARIES = 3;

const typeCache = new WeakMap<object, string>();

export function typeOfData(value: unknown): string {
  if (typeof value === "string") return "string";
  if (typeof value !== "object" || value === null) return typeOf([value], 0, 0);
  if (!typeCache.has(value)) typeCache.set(value, typeOf([value], 0, 0));
  return typeCache.get(value)!;
}

/**
 * Returns one type that fits all `samples`. Objects are merged, so a key that only some of them
 * have becomes optional.
 */
function typeOf(samples: readonly unknown[], depth: number, dictionaries: number): string {
  if (depth > MAX_DEPTH) return "any";
  const kinds = Map.groupBy(samples.filter((sample) => sample != null), kindOf);
  const types = [...kinds].map(([kind, values]) => {
    if (kind === "array") return `Array<${typeOf(values.flat(), depth + 1, dictionaries)}>`;
    if (kind === "object") return objectType(values as object[], depth + 1, dictionaries);
    return kind === "string" && areNumerals(values as string[]) ? NUMERAL : kind;
  });
  return types.join(" | ") || "any";
}

function kindOf(value: unknown): string {
  return Array.isArray(value) ? "array" : typeof value;
}

export function isNumeric(text: string): boolean {
  return NUMERIC.test(text);
}

function areNumerals(texts: readonly string[]): boolean {
  return texts.some((text) => text !== "") && texts.every((text) => !text || isNumeric(text));
}

function objectType(objects: readonly object[], depth: number, dictionaries: number): string {
  const columns = new Map<string, unknown[]>();
  for (const object of objects) {
    for (const [key, value] of Object.entries(object)) {
      if (!columns.get(key)?.push(value)) columns.set(key, [value]);
    }
  }
  const all = () => [...columns.values()].flat();
  if (columns.size > MAX_KEYS) return `Record<string, ${typeOf(all(), depth, dictionaries)}>`;

  // An object whose values are all objects or lists is a dictionary. A computed key on it gives the
  // merged type of all those values.
  const isDictionary = dictionaries < MAX_DICTIONARIES && columns.size > 0 &&
    [...columns.values()].every((values) => values.every((value) => typeof value === "object"));
  const inner = dictionaries + Number(isDictionary);
  const isXml = `${[...columns.keys()]}` === "name,attributes,children" &&
    columns.get("children")!.every(Array.isArray);
  const members = [...columns].map(([key, values]) => {
    if (isXml && key === "children") return `children: ${childrenType(values, depth, inner)}`;
    const optional = values.length < objects.length ? "?" : "";
    return `${keyOf(key)}${optional}: ${typeOf(values, depth, inner)}`;
  });
  const type = `{ ${members.join("; ")} }`;
  return isDictionary ? `${type} & ${DICTIONARY}<${typeOf(all(), depth, inner)}>` : type;
}

/** The type of the lists of children of ordered XML elements. */
function childrenType(lists: readonly unknown[], depth: number, dictionaries: number): string {
  const elements = lists.flat().filter((child) => typeof child !== "string");
  const others = elements.length > 0 ? ` | ${typeOf(elements, depth, dictionaries)}` : "";
  return `Array<${XML_TEXT}${others}>`;
}

function keyOf(key: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(key)
    ? key
    : JSON.stringify(key).replace(/[\u2028\u2029]/g, (c) => `\\u${c.charCodeAt(0).toString(16)}`);
}
