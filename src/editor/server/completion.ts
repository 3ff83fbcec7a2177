/** Answers an editor's request for completions: commands, paths, variables and keys. */
import { quietly } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { Arguments } from "../check/arguments.ts";
import { valueTypesOf } from "../check/value_types.ts";
import { ts } from "../libraries.ts";
import { MEMBERS } from "../translate/members.ts";
import { asTyped, MARK } from "../translate/scopes.ts";
import { IDENTIFIER, nodeAt } from "../translate/syntax.ts";
import { isHostGlobal } from "../../languages/javascript/variables.ts";
import { lsp } from "./libraries.ts";
import { macroAt, type Query, scriptAt, type ScriptPlace } from "./navigation.ts";

const { CompletionItemKind: Kind } = lsp;

/** One completion, and how many characters before the cursor it replaces. */
export interface Offer {
  readonly item: lsp.CompletionItem;
  readonly replaces: number;
  /** The text to insert, if that differs from the label. */
  readonly text?: string;
}

/** Matches the name of a file that is being typed in a command, a call of a member or an import. */
const PATH =
  /(?:^[~+|]*:(?:include|source)\s+|\b(?:load|readfile|source|pushinput)\(\s*["'`]|\b(?:from|import\(?)\s*["'](?=\.\.?\/))([^"'`\r\n]*)$/;

const KINDS: Record<string, lsp.CompletionItemKind> = {
  "method": Kind.Method,
  "function": Kind.Function,
  "local function": Kind.Function,
  "property": Kind.Field,
  "getter": Kind.Field,
  "class": Kind.Class,
  "interface": Kind.Interface,
  "module": Kind.Module,
  "keyword": Kind.Keyword,
  "string": Kind.Value,
};

export function complete(query: Query): Offer[] {
  const { analysis, offset } = query;
  const { templates, reading } = analysis;
  const { macro, from } = macroAt(query) ?? {};
  if (!macro || !from || macro.kind === "comment") return [];
  const typed = macro.setting.source.text.slice(macro.start + macro.pair.beg.length, offset);
  const offers = (labels: Iterable<string>, kind: lsp.CompletionItemKind, start: string) =>
    [...new Set(labels)].map((label) => ({ item: { label, kind }, replaces: start.length }));

  const command = /^[~+|]*:(\S*)$/.exec(typed)?.[1];
  if (command !== undefined) return offers(templates.commands.names, Kind.Keyword, command);
  const path = PATH.exec(typed)?.[1];
  if (path !== undefined) {
    const cut = path.lastIndexOf("/") + 1;
    const entries = reading.folders(from).flatMap((folder) =>
      quietly(() =>
        reading.job.files.readFolder?.(paths.join(folder, path.slice(0, cut) || "."))
      ) ?? []
    ).filter(({ name }) => !name.startsWith(".") || path[cut] === ".");
    const names = (folders: boolean) =>
      entries.filter(({ isFolder }) => isFolder === folders).map(({ name }) =>
        folders ? `${name}/` : name
      );
    return [
      ...offers(names(false), Kind.File, path.slice(cut)),
      ...offers(names(true), Kind.Folder, path.slice(cut)),
    ];
  }
  const word = /[\p{ID_Continue}$]*$/u.exec(typed)![0];
  const before = typed.slice(0, typed.length - word.length);
  if (!analysis.translation) {
    return before.endsWith("Mucgly.") ? offers(MEMBERS, Kind.Method, word) : [];
  }
  // An `@` starts a variable, except after a quote, where it starts the key of an XML attribute.
  if (/(?<!["'`])@$/.test(before)) {
    const { names } = analysis.translation;
    return offers(
      [...names.visible(names.root), ...names.optional].filter((name) =>
        name !== word && IDENTIFIER.test(name) && !name.includes(MARK)
      ),
      Kind.Variable,
      word,
    );
  }
  const found = scriptAt(query);
  if (!found) return [];
  const keys = before.endsWith(".") ? offers(passedKeys(query, found), Kind.Field, word) : [];
  const bare = reading.job.bareNames && !/[\w)\]?]\.$/.test(before)
    ? offers(MEMBERS, Kind.Method, word)
    : [];
  return [...codeOffers(found, typed, word), ...keys, ...bare];
}

/**
 * Returns the keys to offer after the dot of an untyped parameter. They are the keys of the values
 * that the function's callers pass.
 */
function passedKeys({ analysis }: Query, { service, name, at }: ScriptPlace): string[] {
  const program = service.getProgram()!;
  const access = ts.findAncestor(
    nodeAt(program.getSourceFile(name)!, at, at),
    (node) => ts.isPropertyAccessExpression(node) && node.name.pos <= at,
  ) as ts.PropertyAccessExpression | undefined;
  if (!access) return [];
  return new Arguments(valueTypesOf(analysis.translation!, program)).keysOf(access.expression)
    .filter((key) => IDENTIFIER.test(key) && !key.includes(MARK));
}

function codeOffers({ service, name, at }: ScriptPlace, typed: string, word: string): Offer[] {
  const info = service.getCompletionsAtPosition(name, at, {
    includeCompletionsWithInsertText: true,
  });
  const offers = new Map<string, Offer>();
  for (
    const { name, kind, sortText, insertText, replacementSpan, kindModifiers } of info?.entries ??
      []
  ) {
    const label = asTyped(name);
    if (
      label.includes(MARK) || name.startsWith(MARK) || name.endsWith(`${MARK}0`) ||
      insertText?.includes("Symbol")
    ) {
      continue;
    }
    // The web's declarations have many globals that Deno lacks, and those are not offered.
    const isAbsent = !info!.isMemberCompletion && kindModifiers?.includes("declare") &&
      /^(?:var|function)$/.test(kind) && !isHostGlobal(name);
    if (isAbsent) continue;
    const order = label !== name || name === "Mucgly" ? "0" : sortText;
    // The completion for a key that is not an identifier replaces the dot too. The completion for a
    // string replaces the part of the string that has been typed.
    const replaces = replacementSpan
      ? Math.min(at - replacementSpan.start, typed.length)
      : word.length;
    const text = insertText && asTyped(insertText);
    const filterText = text?.startsWith("[") ? `.${label}` : undefined;
    offers.set(label, {
      item: { label, kind: KINDS[kind] ?? Kind.Variable, sortText: order, filterText },
      replaces,
      text,
    });
  }
  return [...offers.values()];
}
