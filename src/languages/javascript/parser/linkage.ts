/** Finds what a piece of code imports and exports. */
import type { AnyNode, Identifier, Literal } from "npm:acorn@8.19.0";
import type { Parsed } from "./parse.ts";
import { declaredNames } from "./references.ts";

/** Stands for a whole module in a {@link LinkedName}. */
export const NAMESPACE = "*";

/** `local` is the name within the code, `outer` the name that a module offers. */
export interface LinkedName {
  readonly local: string;
  readonly outer: string;
}

interface ImportedName extends LinkedName {
  /** Whether the name may be a type's, which no module exports at run time. */
  readonly mayBeType: boolean;
}

/** An `import` declaration, or an `export … from`. */
export interface Request {
  readonly specifier: string;
  readonly offset: number;
  readonly attributes: Record<string, string>;
  readonly bindings: ImportedName[];
  /** Whether the declaration is an `export * from`. */
  readonly exportsAll: boolean;
}

/** What code takes from other modules, and what it offers them. */
export interface Linkage {
  readonly requests: Request[];
  readonly exports: LinkedName[];
}

/** The code's imports and exports, or `undefined` for a script, which has no such declaration. */
export function linkageOf(
  { tree, text }: Parsed,
  mayBeType: (local: string) => boolean,
): Linkage | undefined {
  const statements = tree.body.filter(({ type }) => /^(?:Import|Export)/.test(type));
  if (statements.length === 0) return;
  const linkage: Linkage = { requests: [], exports: [] };
  for (const statement of statements) add(statement, text, linkage, mayBeType);
  return linkage;
}

function add(
  node: AnyNode,
  text: string,
  { requests, exports }: Linkage,
  mayBeType: (local: string) => boolean,
): void {
  const bindings: ImportedName[] = [];
  /** Reads a name or a string. The parser has seen `$` in place of `@`, so this puts `@` back. */
  const nameOf = (node: Identifier | Literal): string => {
    if (node.type === "Identifier") return node.name;
    const typed = text.slice(node.start, node.end).match(/[$@]/g) ?? [];
    return String(node.value).replace(/[$@]/g, (sign) => typed.shift() ?? sign);
  };
  /** A name that is re-exported gets a local name that no code can spell. */
  const passOn = (outer: string, as: string) => {
    const local = `${requests.length} ${as}`;
    bindings.push({ local, outer, mayBeType: false });
    exports.push({ local, outer: as });
  };
  switch (node.type) {
    case "ImportDeclaration":
      for (const specifier of node.specifiers) {
        const whole = specifier.type === "ImportDefaultSpecifier" ? "default" : NAMESPACE;
        const outer = specifier.type === "ImportSpecifier" ? nameOf(specifier.imported) : whole;
        const local = specifier.local.name;
        bindings.push({ local, outer, mayBeType: mayBeType(local) });
      }
      break;
    case "ExportAllDeclaration":
      if (node.exported) passOn(NAMESPACE, nameOf(node.exported));
      break;
    case "ExportNamedDeclaration":
      for (const { local, exported } of node.specifiers) {
        if (node.source) passOn(nameOf(local), nameOf(exported));
        else exports.push({ local: nameOf(local), outer: nameOf(exported) });
      }
      for (const name of node.declaration ? declaredNames(node.declaration) : []) {
        exports.push({ local: name, outer: name });
      }
      break;
    case "ExportDefaultDeclaration":
      exports.push({ local: declaredNames(node.declaration)[0] ?? "default", outer: "default" });
      return;
    default:
      return;
  }
  if (!node.source) return;
  // TypeScript drops an import of nothing but types.
  if (bindings.length > 0 && bindings.every((binding) => binding.mayBeType)) return;
  requests.push({
    specifier: nameOf(node.source),
    offset: node.source.start,
    attributes: Object.fromEntries(node.attributes.map((a) => [nameOf(a.key), nameOf(a.value)])),
    bindings,
    exportsAll: node.type === "ExportAllDeclaration" && !node.exported,
  });
}
