/** Loads one file through the library, from memory. */
import assert from "node:assert/strict";
import { dumpData, loadData } from "../../src/data/load.ts";
import { bytesReader } from "../../src/files/file_system.ts";
import { bytesOf } from "../support/cli.ts";
import { failure } from "../support/library.ts";

type Content = string | Uint8Array;

/** The data, and each warning as `LINE: message`. */
export function load(path: string, content: Content, options?: unknown, keepsFloats = false) {
  const warnings: string[] = [];
  const data = loadData({ path, reader: bytesReader(bytesOf(content)) }, {
    encoding: undefined,
    keepsFloats,
    warn: (message, { location }) => warnings.push(`${location?.line}: ${message}`),
  }, options);
  return { data, warnings };
}

export function reloaded(value: unknown, format: string, options?: unknown): unknown {
  const { data, warnings } = load(`d.${format}`, dumpData(value, format), options);
  assert.deepEqual(warnings, []);
  return data;
}

/** Equal, with the keys in the same order. */
export function assertSame(actual: unknown, expected: unknown): void {
  const text = (value: unknown) =>
    JSON.stringify(value, (_, v) => typeof v === "bigint" ? `${v}` : v);
  assert.deepEqual(actual, expected);
  assert.equal(text(actual), text(expected));
}

interface Extras {
  options?: unknown;
  /** Without it, there must be no warning. */
  warning?: RegExp;
}

/** One test for each `[content, data, extras]`. */
export function loads(path: string, cases: Record<string, [Content, unknown, Extras?]>): void {
  for (const [name, [content, expected, { options, warning } = {}]] of Object.entries(cases)) {
    Deno.test(`data: ${path}: ${name}`, () => {
      const { data, warnings } = load(path, content, options);
      assertSame(data, expected);
      assert.match(warnings.join("\n"), warning ?? /^$/);
    });
  }
}

/** One test for each `[content, pattern, options]`. The pattern sees the message, then the hint. */
export function refuses(path: string, cases: Record<string, [Content, RegExp, unknown?]>): void {
  for (const [name, [content, pattern, options]] of Object.entries(cases)) {
    Deno.test(`data: ${path}: refuses ${name}`, async () => {
      const setup = { files: { [path]: content }, variables: { path, options }, onWarning() {} };
      const { message, hint } = await failure("-<Mucgly.load(path, options)>-", setup);
      assert.match(`${message} | ${hint}`, pattern);
    });
  }
}
