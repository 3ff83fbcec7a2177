import { safeUrl } from "./urls.ts";

/** Finds the URL of a class, method or other name under any of the spellings that RDoc allows. */
export class SymbolTable {
  readonly #urls = new Map<string, string>();
  /** By `#m`: the URL of the only method of that name, or `undefined` if there are several. */
  readonly #methods = new Map<string, string | undefined>();

  constructor(symbols: Record<string, string>) {
    for (const [name, target] of Object.entries(symbols)) {
      if (typeof target !== "string") {
        throw new TypeError(`Cannot add the symbol "${name}": its URL is not a string`);
      }
      const url = safeUrl(target);
      if (!url) continue;
      this.#urls.set(name, url);
      const method = /#[^#]+$/.exec(name)?.[0];
      if (method) this.#methods.set(method, this.#methods.has(method) ? undefined : url);
    }
  }

  find(reference: string): string | undefined {
    const name = reference.replace(/^::|\(\)$/g, "");
    const url = this.#urls.get(reference) ?? this.#urls.get(name) ?? this.#methods.get(name);
    if (url !== undefined) return url;
    // `A::m` and `A.m` both name a class method; `A.m` may also name an instance method.
    const [, owner, separator, method] = /^(.+)(::|\.)([^:.]+)$/.exec(name) ?? [];
    if (separator === "::") return this.#urls.get(`${owner}.${method}`);
    return separator &&
      (this.#urls.get(`${owner}::${method}`) ?? this.#urls.get(`${owner}#${method}`));
  }
}
