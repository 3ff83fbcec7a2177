import type { AnyNode, Identifier, Literal, Program } from "../libraries.ts";
import { declaredNames } from "../parser/references.ts";

/** Stands for a whole module in a {@link Binding}. */
export const NAMESPACE = "*";

/** `local` is the name within the code, `outer` the name that a module offers. */
export interface Binding {
  readonly local: string;
  readonly outer: string;
}

/** An `import` declaration, or an `export … from`. */
export interface Request {
  readonly specifier: string;
  readonly offset: number;
  readonly attributes: Record<string, string>;
  readonly bindings: Binding[];
  /** It is an `export * from`. */
  readonly exportsAll: boolean;
}

/** What code takes from other modules, and what it offers them. */
export interface Linkage {
  readonly requests: Request[];
  readonly exports: Binding[];
}

/** `undefined` for a script: code without `import` and `export` declarations. */
export function linkageOf(program: Program): Linkage | undefined {
  const statements = program.body.filter(({ type }) => /^(?:Import|Export)/.test(type));
  if (statements.length === 0) return;
  const linkage: Linkage = { requests: [], exports: [] };
  for (const statement of statements) add(statement, linkage);
  return linkage;
}

function add(node: AnyNode, { requests, exports }: Linkage): void {
  const bindings: Binding[] = [];
  /** A name that is passed on gets a local name that no code can spell. */
  const passOn = (outer: string, as: string) => {
    const local = `${requests.length} ${as}`;
    bindings.push({ local, outer });
    exports.push({ local, outer: as });
  };
  switch (node.type) {
    case "ImportDeclaration":
      for (const specifier of node.specifiers) {
        const whole = specifier.type === "ImportDefaultSpecifier" ? "default" : NAMESPACE;
        const outer = specifier.type === "ImportSpecifier" ? nameOf(specifier.imported) : whole;
        bindings.push({ local: specifier.local.name, outer });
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
  requests.push({
    specifier: nameOf(node.source),
    offset: node.source.start,
    attributes: Object.fromEntries(node.attributes.map((a) => [nameOf(a.key), nameOf(a.value)])),
    bindings,
    exportsAll: node.type === "ExportAllDeclaration" && !node.exported,
  });
}

function nameOf(node: Identifier | Literal): string {
  return node.type === "Identifier" ? node.name : String(node.value);
}
