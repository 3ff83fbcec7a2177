/** Runs the `:gen` regions of a file for `--in-place`, and writes their new text into it. */
import { copy } from "../base/bytes.ts";
import { Fault } from "../base/fault.ts";
import { MucglyError } from "../base/mucgly_error.ts";
import { SourceText } from "../base/source_text.ts";
import { drive, type Task, wait } from "../base/task.ts";
import { UTF8 } from "../files/unicode.ts";
import { Exit } from "../languages/language.ts";
import type { Macro } from "../syntax/tokens.ts";
import { lostBracket } from "../syntax/comments.ts";
import {
  findRegions,
  hasMarker,
  leavesComments,
  nearMarker,
  type Region,
} from "../syntax/regions.ts";
import { Input } from "./input/input.ts";
import type { Expansion } from "./expansion.ts";
import { Reader } from "./input/reader.ts";
import { runJob } from "./top_level.ts";
import { Job } from "./job.ts";
import { Output } from "./output/output.ts";
import type { Environment } from "./environment.ts";
import { TokenList } from "./input/tokens.ts";
import { expandTokens } from "./token_loop.ts";

export interface InPlaceOptions {
  /** Whether to record a checksum in each `:endgen`. An existing checksum is always updated. */
  checksum: boolean;
  /** Whether to overwrite regions that were edited by hand. */
  force: boolean;
}

/** Refreshes the generated regions of a file. The file is rewritten only if its text changes. */
export async function refreshFile(
  environment: Environment,
  path: string,
  options: InPlaceOptions,
): Promise<void> {
  const { files } = environment;
  const source = files.source(files.open(path));
  let old = "";
  try {
    for (let text; (text = await source.read()) !== null;) old += text;
  } finally {
    source.close();
  }
  const whole = new SourceText(path, old);
  const slip = nearMarker(whole, environment.hooks, environment);
  if (slip) environment.slip(slip);
  const regions = findRegions(whole, environment.hooks, environment);
  if (regions.length === 0) return;

  const output = new Output(files.sink(path));
  try {
    const job = new Job(environment, path, output);
    job.adopt(source.format!);
    if (!old.isWellFormed() && source.format!.encoding === UTF8) job.sawMalformed(path);
    let fresh = old;
    await runJob(job, function* (root) {
      fresh = yield* refreshed(root, old, regions, options);
    });
    if (fresh === old) return;
    output.write(fresh);
    await drive(output.close());
  } finally {
    output.discard();
  }
}

/**
 * Returns the file's new text. If a region's code exits, that region and all later ones stay as
 * they are.
 */
function* refreshed(
  root: Expansion,
  old: string,
  regions: Region[],
  options: InPlaceOptions,
): Task<string> {
  let fresh = "";
  let at = 0;
  for (const region of regions) {
    const { start, end, endMarker: { pair, start: markerStart, end: markerEnd, text } } = region;
    let content: string;
    try {
      content = yield* generate(root, region);
    } catch (error) {
      if (error instanceof Exit) break;
      throw error;
    }
    if (!options.force) refuseBrokenComment(region, old, content);
    fresh += old.slice(at, start) + content;
    at = end;
    const recorded = text.trim();
    if (recorded === "" && !options.checksum) continue;

    const sum = yield* checksum(content, region);
    if (recorded !== "" && !options.force) {
      yield* refuseHandEdit(region, recorded, old.slice(start, end), sum);
    }
    fresh += `${old.slice(end, markerStart)}${pair.beg}:endgen ${sum}${pair.end}`;
    at = markerEnd;
  }
  return fresh + old.slice(at);
}

/** Returns the new content of a region, indented and with the line endings of its `:gen`. */
function* generate(root: Expansion, region: Region): Task<string> {
  const { macro, indent, lineEnding } = region;
  const { job, environment } = root;
  const { file } = macro.setting.source;
  job.lineEnding = lineEnding;
  const text = yield* textOf(root, region);
  root.macro = macro;
  job.format.encoding.check?.(text);
  if (hasMarker(new SourceText(file, text), environment.hooks, environment)) {
    throw new Fault(
      "The generated text holds a :gen or :endgen marker, which would break the region",
    );
  }
  const lines = text.split(lineEnding === "\r" ? /\r\n?|\n/ : /\r?\n/);
  if (lines.at(-1) === "") lines.pop();
  return lines.map((line) => (line === "" ? "" : indent + line) + lineEnding).join("");
}

/**
 * Returns the text that a `:gen` writes. The region's `fallback` is tried only if its `macro`
 * fails, or would empty the region because its lines were left as comments. What the first try has
 * done cannot be undone, so there is a warning if code runs twice.
 */
function* textOf(root: Expansion, { macro, fallback, start, end }: Region): Task<string> {
  if (!fallback) return yield* expanded(root, macro);
  const plain = yield* outcomeOf(root, macro);
  if (neverRan(macro, plain)) return yield* expanded(root, fallback);
  const emptied = plain === "" && start < end && leavesComments(macro);
  if (typeof plain === "string" && !emptied) return plain;

  const extended = yield* outcomeOf(root, fallback);
  const outcome = neverRan(fallback, extended) ? plain : extended;
  if (typeof outcome !== "string") throw outcome;
  if (outcome === extended) {
    const first = typeof plain === "string" ? "wrote nothing" : `failed (${plain.reason})`;
    const reason = `This code has run twice: it ${first} until its comment signs were read anew`;
    const hint = "start each of its lines with exactly the sign that stands before :gen";
    root.environment.options.warn(new MucglyError(reason, { location: macro.location, hint }));
  }
  return outcome;
}

/** Returns the text that a macro writes, or the error with which it fails. */
function* outcomeOf(root: Expansion, macro: Macro): Task<string | MucglyError> {
  try {
    return yield* expanded(root, macro);
  } catch (error) {
    if (error instanceof MucglyError) return error;
    throw error;
  }
}

/** Whether a macro failed with a syntax error of its own, and so had no effect. */
function neverRan({ nested }: Macro, outcome: string | MucglyError): boolean {
  return typeof outcome !== "string" && outcome.reason.startsWith("Syntax error") &&
    outcome.chain.length === 0 && !nested;
}

function* expanded(root: Expansion, macro: Macro): Task<string> {
  const input = new Input(macro.setting.source.file, root.environment.hooks);
  const reader = new Reader(new TokenList([macro]));
  return `${yield* wait(root.collect((child) => expandTokens(child, reader), input))}`;
}

function refuseBrokenComment(
  { start, end, macro, endMarker, lineEnding }: Region,
  file: string,
  content: string,
): void {
  const old = file.slice(start, end);
  if (old === content) return;
  const lineStart = ({ start }: Macro) => file.lastIndexOf(lineEnding.at(-1)!, start) + 1;
  const text = {
    before: file.slice(0, start),
    genLines: file.slice(lineStart(macro), start),
    genLead: file.slice(lineStart(macro), macro.start),
    endLead: file.slice(end, endMarker.start),
    after: file.slice(end),
  };
  const lost = lostBracket(text, old, content);
  if (!lost) return;
  const [marker, what] = "end" in lost
    ? [macro, `"${lost.end}" that ends`]
    : [endMarker, `"${lost.start}" that starts`];
  throw marker.fault(
    `Refreshing this region would remove the ${what} this marker's comment`,
    "move it to the marker's own line, or give --force",
  );
}

/**
 * Throws if a region's content was edited by hand. Content is safe to overwrite if its checksum is
 * the `recorded` one, or is `fresh`, that of the new content.
 */
function* refuseHandEdit(region: Region, recorded: string, content: string, fresh: string): Task {
  if (!recorded.startsWith(`${FORMAT}:`)) {
    throw new Fault(
      `Cannot check this region: "${recorded}" is not a checksum of format ${FORMAT}`,
      {
        location: region.endMarker.location,
        hint: "a newer Mucgly may have written it; --force overwrites the region",
      },
    );
  }
  const found = yield* checksum(content, region);
  if (found === recorded || found === fresh) return;
  throw new Fault("This region was edited by hand: its checksum no longer fits", {
    location: region.macro.location,
    hint: "move the edit into the :gen code, or give --force to overwrite it",
  });
}

const FORMAT = "v1";

/**
 * Computes a region's checksum. Checksums are stored in users' files, so this must never change.
 * See "Region format" in docs/regions.md.
 */
function* checksum(content: string, { lineEnding }: Region): Task<string> {
  const bytes = copy(
    UTF8.encode(content.replaceAll(lineEnding === "\r" ? "\r" : "\r\n", "\n")),
  ) as Uint8Array<ArrayBuffer>;
  const digest = yield* wait(crypto.subtle.digest("SHA-256", bytes));
  return `${FORMAT}:${new Uint8Array(digest, 0, 8).toHex()}`;
}
