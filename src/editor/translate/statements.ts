/**
 * Adds the statements of a macro or a sourced script to the script, and declares their names for
 * the rest of the template.
 */
import { ts } from "../libraries.ts";
import { HOLE } from "../read/code.ts";
import type { Parsed } from "./parse.ts";
import { CodeCopier, type Context } from "./code_copier.ts";
import type { Binding } from "./scopes.ts";
import type { Framing } from "./script.ts";
import { boundBy, declaredBy, varsWithin } from "./syntax.ts";

/**
 * Emits the statements. `details` apply to each name that they declare. `framing` is put round each
 * statement that is an expression.
 */
export function emitStatements(
  context: Context,
  parsed: Parsed,
  details: Partial<Binding> = {},
  framing?: Framing,
): void {
  const { main } = context.translation;
  const { tree, code } = parsed;
  const copier = new CodeCopier(context, parsed, main, tree);
  reportRepeated(copier);
  hoist(copier, details);
  for (const statement of tree.statements) {
    unexport(copier, statement);
    if (ts.isVariableStatement(statement)) {
      // An initializer still sees the name's former declaration.
      for (const declaration of statement.declarationList.declarations) {
        const names = boundBy(declaration.name);
        copier.visit(declaration, names);
        for (const name of names) copier.declare(name, details);
      }
    } else copier.visit(statement);
    const emit = () => copier.emit(statement.pos, statement.end);
    if (framing && ts.isExpressionStatement(statement)) {
      main.add(framing[0]);
      copier.emit(statement.pos, statement.expression.end);
      main.add(framing[1]);
    } else if (ts.isImportDeclaration(statement)) main.hoist(emit);
    else if (!ts.isExportDeclaration(statement)) emit();
    // An overload must stand directly before its function.
    if (!ts.isFunctionDeclaration(statement)) main.add("\n;");
    context.reader.endStatement();
  }
  copier.emit(tree.statements.end, code.text.length);
  main.add("\n");
}

/**
 * Reports a name that `let` or `const` declares twice within one macro. Only a later macro may
 * declare a name again.
 */
function reportRepeated(copier: CodeCopier): void {
  const names = copier.parsed.tree.statements.filter(ts.isVariableStatement)
    .filter(({ declarationList }) => declarationList.flags & ts.NodeFlags.BlockScoped).flatMap(
      declaredBy,
    );
  for (const [, again] of Map.groupBy(names, ({ text }) => text).values()) {
    if (!again || again.text.includes(HOLE)) continue;
    const message = `Syntax error: identifier '${again.text}' has already been declared`;
    copier.context.translation.reading.error(copier.placeOf(again), message);
  }
}

/**
 * Declares the names that can be used before their statement, such as functions, types and `var`s.
 */
function hoist(copier: CodeCopier, details: Partial<Binding>): void {
  const hoisted = new Map<string, Binding>();
  const declare = (name: ts.Identifier, keys: string[]) => {
    for (const key of keys) {
      const id = (hoisted.get(key) ?? hoisted.get(keys[0]!))?.id;
      hoisted.set(key, copier.declare(name, id ? { ...details, id } : details, key));
    }
  };
  for (const statement of copier.parsed.tree.statements) {
    if (ts.isVariableStatement(statement)) continue;
    const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
    for (const name of declaredBy(statement)) {
      const [value, type] = [name.text, `type ${name.text}`];
      declare(
        name,
        isType ? [type] : ts.isFunctionDeclaration(statement) ? [value] : [value, type],
      );
    }
    if (ts.isFunctionLike(statement)) continue;
    for (const name of varsWithin(statement)) declare(name, [name.text]);
  }
}

/**
 * Removes `export` from a statement. The keyword means nothing in a macro, and is not allowed
 * within the script's braces.
 */
function unexport(copier: CodeCopier, statement: ts.Statement): void {
  if (ts.isExportAssignment(statement)) {
    return copier.replaceRange(statement.getStart(), statement.expression.pos, "void ");
  }
  for (const modifier of ts.canHaveModifiers(statement) && ts.getModifiers(statement) || []) {
    if (/^(?:export|default)$/.test(modifier.getText())) copier.replace(modifier, "");
  }
}

/** The names that broken or computed code seems to declare. */
export function namesDeclaredIn({ tree }: Parsed): string[] {
  return [...tree.statements.flatMap(declaredBy), ...varsWithin(tree)].map(({ text }) => text)
    .filter((name) => name !== "");
}
