/** What an editor asks about the name at the cursor. */
import type { Analysis, Checker } from "../checker.ts";
import { ts } from "../libraries.ts";
import { asTyped, MARK } from "../translate/scopes.ts";
import { VIRTUAL } from "../translate/translation.ts";
import { filesOf } from "../translate/variables.ts";
import type { lsp } from "./libraries.ts";
import type { Positions } from "./positions.ts";
import type { Template } from "./workspace.ts";

/** The script that stands for `offset` in the template, and the offset there. */
export function scriptAt(
  { translation }: Analysis,
  { isFile }: Template,
  offset: number,
  checker: Checker,
): { service: ts.LanguageService; name: string; at: number } | undefined {
  for (const script of translation?.scripts.values() ?? []) {
    const at = script.offsetOf(isFile, offset);
    if (at !== undefined) {
      return { service: checker.serviceFor(translation!), name: script.name, at };
    }
  }
}

export function hover(
  analysis: Analysis,
  template: Template,
  offset: number,
  checker: Checker,
  positions: Positions,
): lsp.Hover | undefined {
  const found = scriptAt(analysis, template, offset, checker);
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

export function definitions(
  analysis: Analysis,
  template: Template,
  offset: number,
  checker: Checker,
  positions: Positions,
): lsp.Location[] {
  const { reading, templates, translation } = analysis;
  const link = reading.links.findLast(({ place: { source, start, end } }) =>
    start <= offset && offset < end && template.isFile(source.file)
  );
  if (link) return [positions.ofOffsets(link.path, 0, 0)];
  const command = templates.macros.find(({ macro: { start, end, name, setting } }) =>
    start <= offset && offset < end && templates.commands.own.has(name) &&
    template.isFile(setting.source.file)
  );
  if (command) return [positions.ofPlace(templates.commands.own.get(command.macro.name)!)];

  const found = scriptAt(analysis, template, offset, checker);
  const infos = found?.service.getDefinitionAtPosition(found.name, found.at) ?? [];
  return infos.flatMap(({ fileName, name, textSpan: { start, length } }) => {
    const place = translation!.scripts.get(fileName)?.placeOf(start, start + length);
    if (place) return [positions.ofPlace(place)];
    const isVariable = fileName === translation!.main.name &&
      reading.job.variables?.has(asTyped(name));
    const dataFiles = isVariable
      ? filesOf(reading.job, asTyped(name))
      : translation!.data.get(fileName)?.paths;
    if (dataFiles) return keyIn(dataFiles, asTyped(name), analysis, positions);
    const isOnDisk = !fileName.startsWith(VIRTUAL) && !translation!.scripts.has(fileName);
    return isOnDisk ? [positions.ofOffsets(fileName, start, start + length)] : [];
  });
}

/** Where a key is first written in data files, or else the start of the only one. */
function keyIn(
  files: readonly string[],
  name: string,
  { reading }: Analysis,
  positions: Positions,
): lsp.Location[] {
  const key = RegExp.escape(name.replace(/^"(.*)"$/, "$1"));
  for (const after of [String.raw`["']?\s*[:=]`, String.raw`(?![\w-])`]) {
    for (const file of files.toReversed()) {
      const match = new RegExp(String.raw`(?<![\w-])${key}(?=${after})`).exec(
        reading.peek(file) ?? "",
      );
      if (match) return [positions.ofOffsets(file, match.index, match.index + match[0].length)];
    }
  }
  return files.length === 1 ? [positions.ofOffsets(files[0]!, 0, 0)] : [];
}
