/** Feeds random templates to the scanner. */
import { Fault } from "../../src/base/fault.ts";
import { SourceText } from "../../src/base/source_text.ts";
import { Decoder } from "../../src/files/decoder.ts";
import { UTF8 } from "../../src/files/unicode.ts";
import { Hooks, type HookSettings } from "../../src/syntax/hooks.ts";
import { findRegions } from "../../src/syntax/regions.ts";
import { CLASSIC_RULES, STANDARD_RULES, STRICT_RULES } from "../../src/syntax/rules.ts";
import { SlipFinder } from "../../src/syntax/slips.ts";
import { Scanner } from "../../src/syntax/scanner.ts";
import { type Dialect, Macro } from "../../src/syntax/tokens.ts";
import { pick } from "../seeded_random.ts";

const RULES = [STANDARD_RULES, CLASSIC_RULES, STRICT_RULES];
const HOOK_PARTS = [..."<>-{}|\\@()~ \n\r:+#.é😀"];
// deno-fmt-ignore
const PIECES = [
  ..."a1 \t\n\r+|~./#:é😀\0", "\r\n", "//", "\udce9", "\udcf0\udc9f", "\ufeff",
  ":if ", ":else", ":end", ":raw", ":comment ", ":undivert a", ":eater ", ":gen ", ":endgen",
];

/**
 * Scans one random input with random hooks and rules, whole and in random chunks. Throws if the two differ,
 * if anything but a positioned error is thrown, or if the scanner stops making progress.
 */
export function fuzzScanner(random: () => number): void {
  const some = <T>(most: number, make: () => T) =>
    Array.from({ length: random() * (most + 1) }, make);
  const hook = () => pick(random, HOOK_PARTS) + some(2, () => pick(random, HOOK_PARTS)).join("");
  const [beg, end] = random() < 0.3 ? ["-<", ">-"] : [hook(), hook()];
  const settings: HookSettings = {
    beg,
    end: random() < 0.1 ? beg : end,
    esc: pick(random, ["\\", "\\", "", beg, end, hook()]),
    eater: pick(random, ["", hook()]),
    multi: random() < 0.3 ? some(3, () => [hook(), hook(), ...some(1, hook)]) : [],
  };
  let hooks: Hooks;
  try {
    hooks = Hooks.DEFAULT.withSettings(settings).withRules(pick(random, RULES));
  } catch (error) {
    if (error instanceof Fault) return fuzzScanner(random);
    throw error;
  }
  const dialect = { slashComments: random() < 0.5 };
  const signs = [...hooks.escapable, hooks.eater];
  const macro = () => hooks.beg + some(2, () => pick(random, PIECES)).join("") + hooks.end;
  const text = some(
    16,
    () => random() < 0.3 ? macro() : pick(random, random() < 0.3 ? signs : PIECES),
  ).join("");
  const bytes = UTF8.encode(text).slice();
  try {
    const whole = scan(bytes, () => bytes.length, hooks, dialect);
    const chunked = scan(bytes, () => 1 + Math.floor(random() * 6), hooks, dialect);
    if (whole !== chunked) throw new Error(`Chunks matter: ${JSON.stringify([whole, chunked])}`);
    orPositioned(() => `${findRegions(new SourceText("in", text), hooks, dialect).length}`);
  } catch (cause) {
    throw new Error(
      `Scanner failed on ${
        JSON.stringify({ text, settings, dialect, rules: RULES.indexOf(hooks.rules) })
      }`,
      { cause },
    );
  }
}

function scan(bytes: Uint8Array, size: () => number, hooks: Hooks, dialect: Dialect): string {
  return orPositioned(() => {
    const decoder = new Decoder("in", UTF8);
    const scanner = new Scanner(new SourceText("in", ""), hooks, dialect);
    let result = "";
    const slips: unknown[] = [];
    const finder = new SlipFinder(({ kind, location }) =>
      slips.push(kind, location!.line, location!.column)
    );
    for (let at = 0, ended = false, steps = 0; !scanner.done; steps++) {
      if (steps > 3 * bytes.length + 10) throw new Error("The scanner makes no progress");
      const token = scanner.next(hooks);
      if (token) finder.check(token, hooks);
      if (token) result += token instanceof Macro ? describe(token) : token.text;
      else if (at < bytes.length) scanner.feed(decoder.decode(bytes.subarray(at, at += size())));
      else if (!ended) {
        ended = true;
        scanner.feed(decoder.decode(null));
        scanner.feed(null);
      }
    }
    return `${result} ${slips}`;
  });
}

function describe(macro: Macro): string {
  const { kind, name, text, margin, lastLine, location: { line, column } } = macro;
  const more = kind === "deferred" ? macro.postponed : macro.argument;
  return JSON.stringify([kind, name, text, more, margin, line, column, lastLine]);
}

function orPositioned(action: () => string): string {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Fault && error.location)) throw error;
    return `${error.location.line}:${error.location.column}: ${error.message}`;
  }
}
