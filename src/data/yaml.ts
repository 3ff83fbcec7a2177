import { messageOf } from "../base/fault.ts";
import { YAML } from "./libraries.ts";
import type { SourceText } from "../base/source_text.ts";
import { badData, plainData } from "./values.ts";

const REWORDED: Record<string, string> = {
  DUPLICATE_KEY: "duplicate key",
  MULTIPLE_DOCS: "the file holds several documents",
  NON_STRING_KEY: "a key must be plain text",
};

/** YAML 1.2 with merge keys. Keys, and numbers with a leading zero, stay as they were typed. */
export function parseYaml(source: SourceText): unknown {
  const { parseDocument, visit } = YAML.module;
  const options = { merge: true, intAsBigInt: true, stringKeys: true, prettyErrors: false };
  const document = parseDocument(source.text, options);
  const [error] = [...document.errors, ...document.warnings];
  if (error) throw badData(source, error.pos[0], REWORDED[error.code] ?? error.message);

  const anchors = new Set<string | undefined>();
  visit(document, {
    Value(_, node) {
      anchors.add(node.anchor);
      if ("source" in node && !node.tag && /^[-+]?0\d+$/.test(node.source!)) {
        node.value = node.source;
      }
    },
    Alias(_, { source: name, range }) {
      if (!anchors.has(name)) throw badData(source, range![0], `there is no anchor "${name}"`);
    },
  });
  try {
    // Aliases share one value, so their number needs no limit.
    return plainData(document.toJS({ mapAsMap: true, maxAliasCount: -1 }));
  } catch (error) {
    throw badData(source, 0, messageOf(error));
  }
}
