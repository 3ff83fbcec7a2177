/** Looks names up in the table of symbols and URLs that the user gives. */
import { methodIn, withoutArguments } from "./reference.ts";
import { safeUrl } from "./urls.ts";

/** Finds the URL of a class, method or other name under any of the spellings that RDoc allows. */
export class SymbolTable {
  readonly #urls = new Map<string, string>();
  /**
   * The URL of each method, by its name without the class, such as `#m` or `::m`. The value is
   * `undefined` if several classes have a method of that name.
   */
  readonly #methods = new Map<string, string | undefined>();

  constructor(symbols: Record<string, string>) {
    for (const [name, target] of Object.entries(symbols)) {
      if (typeof target !== "string") {
        throw new TypeError(`Cannot add the symbol "${name}": its URL is not a string`);
      }
      const url = safeUrl(target);
      if (!url) continue;
      this.#urls.set(name, url);
      const method = /#[^#]+$|(?:::|\.)[^A-Z:.][^:.]*$/.exec(name)?.[0].replace(/^\./, "::");
      if (method) this.#methods.set(method, this.#methods.has(method) ? undefined : url);
    }
  }

  find(reference: string): string | undefined {
    const name = withoutArguments(reference);
    const url = this.#urls.get(reference) ?? this.#urls.get(name.replace(/^::/, ""));
    if (url !== undefined) return url;
    // A table may have owners that are not Ruby constants, such as `os.path`.
    const [, owner = "", member] = /^(?:::)?(.+)((?:::|[#.])[^:#.]+)$/.exec(name) ?? [];
    if (!member) return this.#methods.get(name);
    // `A::m` and `A.m` are two spellings of one class method.
    return methodIn(member).keys.flatMap((key) => [key, key.replace(/^::/, ".")])
      .map((key) => this.#urls.get(owner + key)).find((url) => url !== undefined);
  }
}
