/**
 * Reads the entities and attribute defaults that an XML file declares in its own DOCTYPE. A faulty
 * declaration is an error only where it is used. External declarations are never read.
 */
import { MAX_NESTING, TOO_DEEP } from "./problems.ts";

export type Attributes = Record<string, string>;

/** How many characters all uses of a file's own entities may stand for. */
const MAX_EXPANDED = 10_000_000;

/** How many default attributes may be added, beyond one for each character that has been read. */
const MAX_SUPPLIED = 1_000_000;

const PREDEFINED = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

/**
 * Matches a comment, a processing instruction, quoted text, a list in parentheses, a word or a `>`.
 */
const TOKEN =
  /<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)|"[^"]*"|'[^']*'|\([^()<>]*\)|%[^\s%;<>]+;|<!\w+|[^\s"'()<>[\]]+|>/g;

const CHARACTER_REFERENCE = /&(#x[\da-fA-F]+|#\d+);/g;

/** The attributes that `<!ATTLIST>` declarations give to one element. */
interface AttributeList {
  /** The type of each attribute, such as `CDATA`. */
  readonly types: Map<string, string>;
  /**
   * The default values. `typed` is the text as declared, and `value` caches that text with its
   * references replaced.
   */
  readonly defaults: { readonly name: string; readonly typed: string; value?: string }[];
}

export class Doctype {
  /** The text of each entity, or `undefined` for an external one. */
  readonly entities: Map<string, string | undefined> = new Map();
  /** The entities that stand for declarations, by their references such as `%name;`. */
  readonly #parameters = new Map<string, string | undefined>();
  readonly #lists = new Map<string, AttributeList>();
  readonly #fail: (problem: string) => never;
  #expanded = 0;
  #supplied = 0;

  constructor(text: string, fail: (problem: string) => never) {
    this.#fail = fail;
    this.#read(text, 0);
  }

  /**
   * Returns the text that `&name;` stands for. Within an attribute, line breaks and tabs become
   * spaces.
   */
  expand(name: string, inAttribute: boolean, depth: number = 0): string {
    if (!this.entities.has(name)) this.#fail(`undefined entity &${name};`);
    const text = this.entities.get(name) ??
      this.#fail(`&${name}; is an external entity, and those are never read`);
    if (text.includes("<")) this.#fail(`the entity &${name}; holds markup, and only text is read`);
    this.#count(`&${name};`, text, depth);
    return this.#resolved(text, inAttribute, depth + 1);
  }

  /**
   * Adds the declared defaults to an element's attributes. `position` is how much of the file has
   * been read, which raises the limit on defaults.
   */
  complete(element: string, attributes: Attributes, position: number): void {
    const list = this.#lists.get(element);
    if (!list) return;
    for (const given of list.defaults) {
      if (given.name in attributes) continue;
      attributes[given.name] = given.value ??= this.#resolved(given.typed, true, 0);
      if (++this.#supplied > MAX_SUPPLIED + position) {
        this.#fail(`its defaults add more than ${MAX_SUPPLIED / 1e6} million attributes`);
      }
    }
    for (const name in attributes) {
      // An attribute of any type but CDATA holds names, between which XML keeps just one space.
      if ((list.types.get(name) ?? "CDATA") === "CDATA") continue;
      attributes[name] = attributes[name]!.split(" ").filter(Boolean).join(" ");
    }
  }

  #read(declarations: string, depth: number): void {
    let words: string[] = [];
    for (const [token] of declarations.matchAll(TOKEN)) {
      if (token[0] === "<") words = [token];
      else if (token === ">") {
        if (words[0] === "<!ENTITY") this.#declareEntity(words.slice(1));
        if (words[0] === "<!ATTLIST") this.#declareAttributes(words.slice(1));
        words = [];
      } else if (/^<!\w/.test(words[0] ?? "")) words.push(token);
      else if (this.#parameters.get(token) !== undefined) {
        const text = this.#parameters.get(token)!;
        this.#count(token, text, depth);
        this.#read(text, depth + 1);
      }
    }
  }

  /**
   * Records an entity. As XML requires, its character references are replaced now, and the entities
   * within it only when it is used.
   */
  #declareEntity(words: string[]): void {
    const isParameter = words[0] === "%";
    const [word = "", value = ""] = isParameter ? words.slice(1) : words;
    const [known, name] = isParameter ? [this.#parameters, `%${word};`] : [this.entities, word];
    if (known.has(name) || PREDEFINED.has(name)) return;
    const text = literalOf(value)?.replace(CHARACTER_REFERENCE, (all, n) => characterOf(n) ?? all);
    known.set(name, text);
  }

  /**
   * Records an `<!ATTLIST>`, which gives each attribute a name, a type and a default. The first
   * declaration of a name counts.
   */
  #declareAttributes([element = "", ...rest]: string[]): void {
    const list: AttributeList = this.#lists.get(element) ?? { types: new Map(), defaults: [] };
    this.#lists.set(element, list);
    const words = rest.filter((word, at) =>
      word !== "#FIXED" && !(word === "NOTATION" && rest[at + 1]?.startsWith("("))
    );
    for (let at = 0; at + 2 < words.length; at += 3) {
      const [name, type, given] = words.slice(at, at + 3) as [string, string, string];
      if (list.types.has(name)) continue;
      list.types.set(name, type);
      const typed = literalOf(given);
      if (typed !== undefined) list.defaults.push({ name, typed });
    }
  }

  #resolved(text: string, inAttribute: boolean, depth: number): string {
    const spaced = inAttribute ? text.replace(/[\t\n\r]/g, " ") : text;
    return spaced.replace(
      /&([^&;\s]+);/g,
      (_, name) =>
        characterOf(name) ?? PREDEFINED.get(name) ?? this.expand(name, inAttribute, depth),
    );
  }

  /** Counts one use of an entity, and fails if that passes the limit on size or nesting. */
  #count(reference: string, text: string, depth: number): void {
    if ((this.#expanded += text.length + 1) > MAX_EXPANDED) {
      this.#fail(`its entities expand to more than ${MAX_EXPANDED / 1e6} million characters`);
    }
    if (depth >= MAX_NESTING) this.#fail(`the entity ${reference} contains itself, or ${TOO_DEEP}`);
  }
}

function literalOf(token: string): string | undefined {
  return token[0] === '"' || token[0] === "'" ? token.slice(1, -1) : undefined;
}

/** Returns the character for a name such as `#176` or `#xB0`, or `undefined` for any other name. */
function characterOf(name: string): string | undefined {
  const code = /^#(?:x[\da-fA-F]+|\d+)$/.test(name) ? Number(`0${name.slice(1)}`) : Infinity;
  return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}
