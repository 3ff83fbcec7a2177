/** Answers an editor's requests for hover and "go to definition". */
import type { Analysis, Checker } from "../checker.ts";
import { ts } from "../libraries.ts";
import type { FoundMacro } from "../read/templates.ts";
import { asTyped, MARK } from "../translate/scopes.ts";
import { nodeAt } from "../translate/syntax.ts";
import { VIRTUAL } from "../translate/translation.ts";
import { filesOf } from "../translate/variables.ts";
import { findKey } from "./data_keys.ts";
import type { lsp } from "./libraries.ts";
import type { Positions } from "./positions.ts";
import type { Template } from "./template.ts";

/** A place in a template that an editor asks about, with everything needed to answer. */
export interface Query {
  readonly template: Template;
  readonly offset: number;
  readonly analysis: Analysis;
  readonly checker: Checker;
  readonly positions: Positions;
}

/** Returns the innermost macro whose hooks enclose the place of the query. */
export function macroAt({ analysis, template, offset }: Query): FoundMacro | undefined {
  return analysis.templates.macros.findLast(({ macro: { start, end, pair, setting } }) =>
    start + pair.beg.length <= offset && template.isFile(setting.source.file) &&
    offset <= end - (setting.source.text.endsWith(pair.end, end) ? pair.end.length : 0)
  );
}

/** A place in a generated script: the script's name, and the offset in it. */
export interface ScriptPlace {
  readonly service: ts.LanguageService;
  readonly name: string;
  readonly at: number;
}

export function scriptAt(
  { analysis: { translation }, template: { isFile }, offset, checker }: Query,
): ScriptPlace | undefined {
  for (const script of translation?.scripts.values() ?? []) {
    const at = script.offsetOf(isFile, offset);
    if (at !== undefined) {
      return { service: checker.serviceFor(translation!), name: script.name, at };
    }
  }
}

export function hover(query: Query): lsp.Hover | undefined {
  const { analysis, positions } = query;
  const found = scriptAt(query);
  const info = found?.service.getQuickInfoAtPosition(found.name, found.at);
  if (!found || !info) return;
  const signature = asTyped(ts.displayPartsToString(info.displayParts)).replace(
    /^(?:let|var) /,
    "",
  );
  if (signature === "any" || signature.includes(MARK)) return;
  const { start, length } = info.textSpan;
  const place = analysis.translation!.scripts.get(found.name)!.placeOf(start, start + length);
  const fence = "`".repeat(
    Math.max(2, ...signature.match(/`+/g)?.map(({ length }) => length) ?? []) + 1,
  );
  const value = `${fence}ts\n${signature}\n${fence}\n${
    ts.displayPartsToString(info.documentation)
  }`;
  return {
    contents: { kind: "markdown", value: value.trimEnd() },
    range: place && positions.ofPlace(place).range,
  };
}

export function definitions(query: Query): lsp.Location[] {
  const { analysis, template, offset, positions } = query;
  const { reading, templates, translation } = analysis;
  const link = reading.links.findLast(({ place: { source, start, end } }) =>
    start <= offset && offset < end && template.isFile(source.file)
  );
  if (link) return [positions.ofOffsets(link.path, 0, 0)];
  const found = scriptAt(query);
  const command = !found && templates.commands.own.get(macroAt(query)?.macro.name ?? "");
  if (command) return [positions.ofPlace(command)];

  const infos = found?.service.getDefinitionAtPosition(found.name, found.at) ?? [];
  return infos.flatMap(({ fileName, name, textSpan: { start, length } }) => {
    const place = translation!.scripts.get(fileName)?.placeOf(start, start + length);
    if (place) return [positions.ofPlace(place)];
    const { job } = reading;
    if (fileName === translation!.main.name && job.variables?.has(asTyped(name))) {
      return keyIn(filesOf(job, asTyped(name)), [asTyped(name)], query);
    }
    const data = translation!.data.get(fileName);
    if (data) {
      const file = found!.service.getProgram()!.getSourceFile(fileName)!;
      return keyIn(data.paths, pathTo(nodeAt(file, start, start + length)), query);
    }
    const isOnDisk = !fileName.startsWith(VIRTUAL) && !translation!.scripts.has(fileName);
    return isOnDisk ? [positions.ofOffsets(fileName, start, start + length)] : [];
  });
}

/** Returns the keys that lead from the root of the data's type to the member at `node`. */
function pathTo(node: ts.Node | undefined): string[] {
  const member = ts.findAncestor(node, ts.isPropertySignature);
  return member ? [...pathTo(member.parent), (member.name as ts.Identifier).text] : [];
}

/**
 * Returns where a key is written in the data files. If the key is not found and there is only one
 * file, returns the start of that file.
 */
function keyIn(
  files: readonly string[],
  path: readonly string[],
  { analysis: { reading }, positions }: Query,
): lsp.Location[] {
  for (const file of files.toReversed()) {
    // With `--data NAME=FILE`, the first key is that name, which is not written in the file.
    const isNamed = reading.job.dataFiles.some((data) =>
      data.path === file && data.name === path[0]
    );
    const start = findKey(reading.peek(file) ?? "", path.slice(Number(isNamed)));
    if (start !== undefined) return [positions.ofOffsets(file, start, start + path.at(-1)!.length)];
  }
  return files.length === 1 ? [positions.ofOffsets(files[0]!, 0, 0)] : [];
}
