/** Writes the pieces of Ruby's Marshal format, for the data given to Ruby and for `ri` stores. */

/** A growing buffer in the Marshal format. The caller builds its values from these pieces. */
export class MarshalWriter {
  #bytes = new Uint8Array(64);
  #length = 0;
  /** The number of each symbol that has been written. */
  readonly #symbols = new Map<string, number>();

  /** `encode` gives the UTF-8 of text that is not all ASCII. */
  constructor(readonly encode: (text: string) => Uint8Array) {
    this.ascii("\x04\x08");
  }

  /** All that has been written. */
  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  ascii(text: string): void {
    this.#reserve(text.length);
    for (let i = 0; i < text.length; i++) this.#bytes[this.#length++] = text.charCodeAt(i);
  }

  append(bytes: Uint8Array): void {
    this.#reserve(bytes.length);
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  /** Writes `tag` and an integer. An integer from 0 to 122 takes one byte, and any other five. */
  tagged(tag: string, integer: number): void {
    this.ascii(tag);
    this.#reserve(5);
    const isSmall = integer >= 0 && integer < 123;
    this.#bytes[this.#length++] = isSmall ? integer && integer + 5 : integer < 0 ? -4 : 4;
    if (isSmall) return;
    for (let shift = 0; shift < 32; shift += 8) this.#bytes[this.#length++] = integer >> shift;
  }

  /** Writes `tag`, the number of bytes in `content`, and those bytes. */
  counted(tag: string, content: string | Uint8Array): void {
    const isEncoded = typeof content !== "string" || !/[^\0-\x7f]/.test(content);
    const encoded = isEncoded ? content : this.encode(content);
    this.tagged(tag, encoded.length);
    if (typeof encoded === "string") this.ascii(encoded);
    else this.append(encoded);
  }

  string(text: string): void {
    this.counted('I"', text);
    // The string has one attribute, `E: true`, which says that it is in UTF-8.
    this.ascii("\x06");
    this.symbol("E");
    this.ascii("T");
  }

  /** A symbol is spelled out the first time, and is written as its number after that. */
  symbol(name: string): void {
    const number = this.#symbols.get(name);
    if (number !== undefined) return this.tagged(";", number);
    this.#symbols.set(name, this.#symbols.size);
    this.counted(":", name);
  }

  #reserve(more: number): void {
    if (this.#length + more <= this.#bytes.length) return;
    const larger = new Uint8Array((this.#length + more) * 2);
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}
