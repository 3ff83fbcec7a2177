import { copy } from "../base/bytes.ts";
import { Fault } from "../base/fault.ts";
import { SourceText } from "../base/source_text.ts";
import { drive, type Task, wait } from "../base/task.ts";
import { UTF8 } from "../files/unicode.ts";
import { Exit } from "../languages/language.ts";
import { findRegions, hasMarker, type Region } from "../syntax/regions.ts";
import { Input } from "./input.ts";
import { Job } from "./job.ts";
import { Output } from "./output/output.ts";
import type { Session } from "./session.ts";
import { TokenList } from "./token_streams.ts";

export interface InPlaceOptions {
  /** Record a checksum in each `:endgen`. One that is there already is kept up in any case. */
  checksum: boolean;
  /** Overwrite regions that were edited by hand. */
  force: boolean;
}

/** Refreshes the generated regions of a file. It is rewritten only if it changes. */
export async function refreshFile(
  session: Session,
  path: string,
  options: InPlaceOptions,
): Promise<void> {
  const { workspace } = session;
  const source = workspace.source(workspace.open(path));
  let old = "";
  try {
    for (let text; (text = await source.read()) !== null;) old += text;
  } finally {
    source.close();
  }
  const regions = findRegions(new SourceText(path, old), session.hooks, session.dialect);
  if (regions.length === 0) return;

  const output = new Output(workspace.sink(path));
  try {
    const job = new Job(session, path, output);
    job.adopt(source.format!);
    if (!old.isWellFormed() && source.format!.encoding === UTF8) job.sawMalformed(path);
    let fresh = old;
    await job.run((function* () {
      fresh = yield* refreshed(job, old, regions, options);
    })());
    if (fresh === old) return;
    output.write(fresh);
    await drive(output.close());
  } finally {
    output.discard();
  }
}

/** The file's new text. From a region that exits on, it stays as it is. */
function* refreshed(
  job: Job,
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
      content = yield* generate(job, region);
    } catch (error) {
      if (error instanceof Exit) break;
      throw error;
    }
    fresh += old.slice(at, start) + content;
    at = end;
    const recorded = text.trim();
    if (recorded === "" && !options.checksum) continue;

    const sum = yield* checksum(content);
    if (recorded !== "" && !options.force) {
      yield* refuseHandEdit(region, recorded, old.slice(start, end), sum);
    }
    fresh += `${old.slice(end, markerStart)}${pair.beg}:endgen ${sum}${pair.end}`;
    at = markerEnd;
  }
  return fresh + old.slice(at);
}

/** The lines that belong in a region. */
function* generate(job: Job, { macro, indent, lineEnding }: Region): Task<string> {
  const { root, session } = job;
  const { file } = macro.setting.source;
  job.lineEnding = lineEnding;
  const input = new Input(file, session.hooks);
  const text = yield* wait(root.collect((x) => x.read(input, new TokenList([macro]))));
  root.macro = macro;
  job.format.encoding.check?.(text);
  if (hasMarker(new SourceText(file, text), session.hooks, session.dialect)) {
    throw new Fault(
      "The generated text holds a :gen or :endgen marker, which would break the region",
    );
  }
  const lines = text.split(/\r?\n/);
  if (lines.at(-1) === "") lines.pop();
  return lines.map((line) => (line === "" ? "" : indent + line) + lineEnding).join("");
}

/** Nothing is lost by overwriting a region that is as recorded, or as it is about to be. */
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
  const found = yield* checksum(content);
  if (found === recorded || found === fresh) return;
  throw new Fault("This region was edited by hand: its checksum no longer fits", {
    location: region.macro.location,
    hint: "move the edit into the :gen code, or give --force to overwrite it",
  });
}

const FORMAT = "v1";

/** Stored in users' files: it must never change. See "Region format" in docs/build.md. */
function* checksum(content: string): Task<string> {
  const bytes = copy(UTF8.encode(content.replaceAll("\r\n", "\n"))) as Uint8Array<ArrayBuffer>;
  const digest = yield* wait(crypto.subtle.digest("SHA-256", bytes));
  return `${FORMAT}:${new Uint8Array(digest, 0, 8).toHex()}`;
}
