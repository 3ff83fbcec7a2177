/**
 * Reads Prism's binary format. A test checks that the result equals that of the package's own
 * reader.
 */
import shapes from "./shapes.txt" with { type: "text" };

/** A range of the text, in UTF-16 code units. */
export interface Span {
  start: number;
  end: number;
}

/** A node of Prism's tree, with the few fields that documentation needs. */
export class Node implements Span {
  /** All the nodes in its fields, in the order of the fields. */
  readonly children: Node[] = [];
  name?: string;
  unescaped?: string;
  nameLoc?: Span;
  receiver?: Node;
  arguments?: Node | Node[];
  parameters?: Node;
  block?: Node;
  body?: Node | Node[];
  constantPath?: Node;
  superclass?: Node;
  expression?: Node;
  target?: Node;
  value?: Node;
  newName?: Node;
  oldName?: Node;

  /** `type` is Prism's name for the node without the suffix `Node`, such as `Def`. */
  constructor(readonly type: string, readonly start: number, readonly end: number) {}
}

/** The comments and errors that Prism reports with both a tree and a list of tokens. */
export interface CommentsAndErrors {
  comments: Span[];
  errors: (Span & { message: string })[];
}

/** The layout of one type of node: each field's kind, and its name if {@link Node} keeps it. */
type Shape = { type: string; fields: { kind: string; name?: string }[] };

const KEPT = new Set(Object.keys(new Node("", 0, 0)));
const SHAPES: Shape[] = shapes.trim().split(/\r?\n/).map((line) => {
  const [type, ...fields] = line.split(" ");
  const named = (field: string) => KEPT.has(field.slice(2)) ? field.slice(2) : undefined;
  return { type: type!, fields: fields.map((field) => ({ kind: field[0]!, name: named(field) })) };
});
const decoder = new TextDecoder();

export class Deserializer {
  #at = 0;
  #pool = 0;
  #wanted?: RegExp;
  /** The offset in the text of each byte of the source. It is absent if the source is all ASCII. */
  readonly #offsets?: Uint32Array;

  constructor(readonly bytes: Uint8Array, readonly text: string, source: Uint8Array) {
    if (source.length === text.length) return;
    const offsets = this.#offsets = new Uint32Array(source.length + 1);
    source.forEach((byte, index) => {
      offsets[index + 1] = offsets[index]! + (byte >= 0xf0 ? 2 : byte >> 6 === 2 ? 0 : 1);
    });
  }

  /**
   * Reads the result of `pm_serialize_parse`. The body of a `def` is skipped unless its code
   * matches `wanted`.
   */
  tree(wanted?: RegExp): CommentsAndErrors & { root: Node } {
    this.#wanted = wanted;
    this.#at += "PRISM".length + 4;
    const commentsAndErrors = this.#commentsAndErrors();
    this.#pool = this.#uint32(this.#at);
    this.#at += 4;
    this.#number();
    return { ...commentsAndErrors, root: this.#node()! };
  }

  /** Reads the result of `pm_serialize_lex`. */
  tokens(): CommentsAndErrors & { tokens: (Span & { type: number })[] } {
    const tokens = [];
    for (let type; (type = this.#number()) !== 0; this.#number()) {
      const { start, end } = this.#span();
      tokens.push({ type, start, end });
    }
    return { ...this.#commentsAndErrors(), tokens };
  }

  #commentsAndErrors(): CommentsAndErrors {
    const diagnostic = () => {
      this.#number();
      const found = { message: this.#string(), ...this.#span() };
      this.#at++;
      return found;
    };
    // This skips the encoding, the first line's number, and the offsets of the lines.
    this.#string();
    this.#number();
    this.#list(() => this.#number());
    const comments = this.#list(() => (this.#number(), this.#span()));
    // This skips the magic comments and `__END__`.
    this.#list(() => [this.#span(), this.#span()]);
    if (this.bytes[this.#at++]) this.#span();
    const errors = this.#list(diagnostic);
    this.#list(diagnostic);
    return { comments, errors };
  }

  #node(): Node | undefined {
    const shape = SHAPES[this.bytes[this.#at++]! - 1];
    if (!shape) return;
    const first = this.#at;
    // A node has an id, a place, a size if it is a `def`, flags, and then its fields.
    this.#number();
    const { start, end } = this.#span();
    const node = new Node(shape.type, start, end);
    const next = shape.type === "Def" ? first + 4 + this.#uint32((this.#at += 4) - 4) : undefined;
    this.#number();
    for (const { kind, name } of shape.fields) {
      if (
        next && name === "body" && this.#wanted?.test(this.text.slice(start + 1, end)) === false
      ) {
        this.#at = next;
        break;
      }
      const value = this.#field(kind, node.children);
      if (name) (node as unknown as Record<string, unknown>)[name] = value;
    }
    return node;
  }

  /**
   * Reads a field whose kind is a letter of shapes.txt. `N` and `C` are lists of `n` (nodes) and
   * `c` (constants), and `L` is an optional `l` (location).
   */
  #field(kind: string, children: Node[]): unknown {
    switch (kind) {
      case "n": {
        const child = this.#node();
        if (child) children.push(child);
        return child;
      }
      case "N":
        return this.#list(() => this.#field("n", children));
      case "c":
        return this.#constant();
      case "C":
        return this.#list(() => this.#number());
      case "l":
        return this.#span();
      case "L":
        return this.bytes[this.#at++] ? this.#span() : undefined;
      case "s":
        return this.bytes[this.#at++] === 1 ? this.#slice(this.#span()) : this.#string();
      case "v":
        return void this.#number();
      case "i":
        this.#at++;
        return void this.#list(() => this.#number());
      default:
        return void (this.#at += kind === "d" ? 8 : 1);
    }
  }

  /**
   * Reads a name from the constant pool. If its offset has the top bit set, the name is in Prism's
   * output, and otherwise in the source.
   */
  #constant(): string | undefined {
    const index = this.#number() - 1;
    if (index < 0) return;
    const start = this.#uint32(this.#pool + index * 8);
    const length = this.#uint32(this.#pool + index * 8 + 4);
    if (start >= 0) return this.#slice(this.#spanOf(start, length));
    const own = start & 0x7fffffff;
    return decoder.decode(this.bytes.subarray(own, own + length));
  }

  #list<T>(read: () => T): T[] {
    const items = [];
    for (let count = this.#number(); count > 0; count--) items.push(read());
    return items;
  }

  #string(): string {
    const length = this.#number();
    return decoder.decode(this.bytes.subarray(this.#at, this.#at += length));
  }

  #slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  #span(): Span {
    return this.#spanOf(this.#number(), this.#number());
  }

  #spanOf(start: number, length: number): Span {
    const offsets = this.#offsets;
    if (!offsets) return { start, end: start + length };
    const beyond = this.text.length;
    return { start: offsets[start] ?? beyond, end: offsets[start + length] ?? beyond };
  }

  /** Reads a number that has seven bits in each byte, the lowest first. */
  #number(): number {
    for (let value = 0, shift = 0;; shift += 7) {
      const byte = this.bytes[this.#at++]!;
      value |= (byte & 0x7f) << shift;
      if (!(byte & 0x80)) return value;
    }
  }

  #uint32(at: number): number {
    const { bytes } = this;
    return bytes[at]! | bytes[at + 1]! << 8 | bytes[at + 2]! << 16 | bytes[at + 3]! << 24;
  }
}
