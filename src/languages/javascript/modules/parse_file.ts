/** Parses a file of code, and first transpiles it if it has syntax that acorn cannot read. */
import type { SourceText } from "../../../base/source_text.ts";
import { requireDecoded } from "../../../files/decoder.ts";
import { paths } from "../../../files/paths.ts";
import { type Code, derivedCode } from "../../language.ts";
import type { AnyNode } from "npm:acorn@8.19.0";
import { type Parsed, parsePlain, syntaxError, tryParse } from "../parser/parse.ts";
import { children } from "../parser/references.ts";
import defer * as transpiler from "../parser/transpile.ts";

export interface ParsedFile extends Parsed {
  /** What was parsed: the file's text, or what that was compiled to. */
  readonly code: Code;
}

/**
 * Gives the `compilerOptions` of the file's project. It is a function because few files need them.
 */
export type CompilerOptions = () => Record<string, unknown>;

/** Type arguments as people write them, without spaces round the brackets. */
const TYPE_ARGUMENTS = /[\w$]<[\w$"'{[][\w$\s,.:|"'<>[\]{}]*(?<!\s)>[(`]/;

const TYPESCRIPT_COMMONJS = /\bexport\s*=|\bimport\s+[\w$]+\s*=\s*require\b/;

export function isTypeScript(path: string): boolean {
  return /^\.[cm]?tsx?$/.test(paths.extension(path));
}

/** Parses a file with the cheapest tool that can read it: acorn, Deno's compiler, or TypeScript. */
export function parseFile(file: SourceText, options: CompilerOptions): ParsedFile {
  const { text } = file;
  const code = derivedCode(file, text);
  requireDecoded("The code", code);
  const parsedAs = (code: Code, parsed: Parsed | undefined) =>
    parsed && !hasDecorator(parsed) ? { ...parsed, code } : undefined;

  if (!/^\.[jt]sx$/.test(paths.extension(file.file))) {
    const ambiguous = isTypeScript(file.file) ? undefined : TYPE_ARGUMENTS.test(text);
    const stripped = parsedAs(code, tryParse(text, ambiguous));
    if (stripped) return stripped;
    const compiled = transpiler.transpileByDeno(file);
    const transformed = compiled && parsedAs(compiled, parsePlain(compiled.text));
    if (transformed) return { ...transformed, typed: true };
    if (!mayBeDecorated(text) && !TYPESCRIPT_COMMONJS.test(text)) throw syntaxError(code);
  }
  const compiled = transpiler.transpileByTypeScript(file, options());
  const parsed = parsePlain(compiled.text);
  if (!parsed) throw syntaxError(compiled);
  return { ...parsed, code: compiled, typed: true };
}

function mayBeDecorated(text: string): boolean {
  return /\bclass\b/.test(text) && /@|\baccessor\b/.test(text);
}

/**
 * Whether code that acorn has parsed really has a decorator. A decorator on a line of its own also
 * parses as the variable `@name`, in a field or a statement.
 */
function hasDecorator({ tree, text }: Parsed): boolean {
  const isCall = (node: AnyNode) => /^(?:Identifier|(?:Member|Call)Expression)$/.test(node.type);
  const isClass = (node: AnyNode | null | undefined): boolean =>
    node?.type === "ClassDeclaration" ||
    node != null && "declaration" in node && isClass(node.declaration);
  const within = (node: AnyNode): boolean =>
    children(node).some((child, index, all) => {
      if (node.type === "ClassBody" && text[child.start] === "@") return true;
      const bare = child.type === "ExportDefaultDeclaration"
        ? child.declaration
        : child.type === "ExpressionStatement" && child.expression;
      return bare && isCall(bare) && text[bare.start] === "@" &&
          isClass(all[index + 1]) || within(child);
    });
  return mayBeDecorated(text) && within(tree);
}
