/** Runs templates in this process, over files in memory. */
import assert from "node:assert/strict";
import { expand, MemoryFileSystem, MucglyError, type Options } from "../../mod.ts";
import type { Tree } from "./cli.ts";

export type Setup = Options & { files?: Tree };

export function expanded(template: string, { files, ...options }: Setup = {}): Promise<string> {
  return expand(template, { fileSystem: new MemoryFileSystem(files), onWarning() {}, ...options });
}

export async function failure(
  work: string | Promise<unknown>,
  setup?: Setup,
): Promise<MucglyError> {
  const outcome = await (typeof work === "string" ? expanded(work, setup) : work).catch((e) => e);
  assert(outcome instanceof MucglyError, `expected a MucglyError, got ${Deno.inspect(outcome)}`);
  return outcome;
}

/** One test for each `[template, output, setup]`. */
export function expands(
  topic: string,
  cases: Record<string, [string, string, Setup?]>,
  common?: Setup,
): void {
  for (const [name, [template, output, setup]] of Object.entries(cases)) {
    Deno.test(`${topic}: ${name}`, async () =>
      assert.equal(await expanded(template, { ...common, ...setup }), output));
  }
}

/** One test for each `[template, pattern, setup]`. The pattern sees the message, then the hint. */
export function fails(
  topic: string,
  cases: Record<string, [string, RegExp, Setup?]>,
  common?: Setup,
): void {
  for (const [name, [template, pattern, setup]] of Object.entries(cases)) {
    Deno.test(`${topic}: ${name}`, async () => {
      const { message, hint } = await failure(template, { ...common, ...setup });
      assert.match(hint ? `${message} | ${hint}` : message, pattern);
    });
  }
}

/**
 * {@link expands}, twice: as the template stands, where much of it runs as it is read, and within
 * a block, where all of it is compiled.
 */
export function expandsBothWays(
  topic: string,
  cases: Record<string, [string, string, Setup?]>,
  common?: Setup,
): void {
  expands(topic, cases, common);
  const within = (
    [template, ...rest]: [string, string, Setup?],
  ) => [`-<:case 1>-\n-<:when 1>-\n${template}-<:end>-`, ...rest];
  const compiled = Object.entries(cases).map(([name, entry]) => [name, within(entry)]);
  expands(`${topic}, compiled`, Object.fromEntries(compiled), common);
}
