/** Transpiles the TypeScript and JSX that cannot be run just by blanking out types. */
import type ts from "npm:typescript@6.0.3";
import { builtin } from "../../../base/builtin.ts";
import type { SourceText } from "../../../base/source_text.ts";
import { loadTypeScript } from "../../../base/typescript.ts";
import { paths } from "../../../files/paths.ts";
import { type Code, derivedCode } from "../../language.ts";
import { Unparsable } from "../hints.ts";
import { AT_SIGN } from "./parse.ts";

const MAP_COMMENT = "//# sourceMappingURL=data:application/json;base64,";

/** Matches the `compilerOptions` that change what code the compiler makes. */
const HONOURED =
  /^(?:experimentalDecorators|emitDecoratorMetadata|verbatimModuleSyntax|jsx(?:Factory|FragmentFactory|ImportSource)?)$/;

/** Transpiles `enum`, `namespace` and parameter properties, with Deno's own compiler. */
export function transpileByDeno(file: SourceText): Code | undefined {
  const mask = unusedLetter(file.text);
  const masked = file.text.replace(AT_SIGN, mask);
  let output: string;
  try {
    output = builtin("node:module").stripTypeScriptTypes(masked, {
      mode: "transform",
      sourceMap: true,
    });
  } catch {
    return;
  }
  return mapped(file, output, mask);
}

/**
 * Transpiles decorators, `accessor`, JSX and `export =`, with TypeScript. Deno compiles these only
 * for a module that it then runs itself, and with Mucgly's `compilerOptions` in place of the
 * user's.
 */
export function transpileByTypeScript(file: SourceText, options: Record<string, unknown>): Code {
  const typescript = loadTypeScript();
  const fileName = /^\.[jt]sx$/.test(paths.extension(file.file)) ? "file.tsx" : "file.ts";
  const mask = unusedLetter(file.text);
  const honoured = Object.entries(options).filter(([key]) => HONOURED.test(key));
  const { options: compilerOptions } = typescript.convertCompilerOptionsFromJson({
    jsx: "react",
    ...Object.fromEntries(honoured),
    ...options.jsx === "precompile" && { jsx: "react-jsx" },
    // The newest target that has no decorators of its own.
    target: "es2024",
    module: "preserve",
    inlineSourceMap: true,
  }, ".");
  const { outputText, diagnostics: [problem] = [] } = typescript.transpileModule(
    maskVariables(file.text, fileName, mask),
    { fileName, compilerOptions, reportDiagnostics: true },
  );
  if (!problem) return mapped(file, outputText, mask);
  const reason = typescript.flattenDiagnosticMessageText(problem.messageText, " ")
    .replace(/\.$/, "").replace(/^./, (letter) => letter.toLowerCase());
  throw new Unparsable(`Syntax error: ${reason}`, derivedCode(file, file.text), problem.start ?? 0);
}

/** Masks each `@` that has nothing to decorate, and so starts the name of a variable. */
function maskVariables(text: string, fileName: string, mask: string): string {
  const { createSourceFile, canHaveDecorators, isDecorator, ScriptTarget } = loadTypeScript();
  const found = new Set<number>();
  const visit = (node: ts.Node): void => {
    if (isDecorator(node) && !canHaveDecorators(node.parent)) found.add(node.getStart());
    node.forEachChild(visit);
  };
  visit(createSourceFile(fileName, text, ScriptTarget.Latest, true));
  const masked = text.replace(AT_SIGN, (sign, offset) => found.has(offset) ? mask : sign);
  // An `@name` that was mistaken for a decorator may have hidden further ones, so the text is
  // parsed again.
  return masked === text ? text : maskVariables(masked, fileName, mask);
}

/** A letter that can stand for `@` in an identifier, and be found again in any output. */
function unusedLetter(text: string): string {
  for (let code = 0xa000;; code++) {
    const letter = String.fromCharCode(code);
    if (!spellings(letter).test(text)) return letter;
  }
}

function spellings(letter: string): RegExp {
  return new RegExp(`${letter}|\\\\u${letter.charCodeAt(0).toString(16)}`, "gi");
}

/**
 * Wraps a compiler's output as code. The source map at its end leads each offset back to `file`.
 */
function mapped(file: SourceText, output: string, mask: string): Code {
  const end = output.lastIndexOf(MAP_COMMENT);
  const text = (end < 0 ? output : output.slice(0, end)).replace(spellings(mask), "@");
  const locate = (offset: number) => {
    const { SourceMap } = builtin("node:module");
    const map = new SourceMap(JSON.parse(atob(output.slice(end + MAP_COMMENT.length))));
    const lines = text.slice(0, offset).split("\n");
    const { originalLine = 0, originalColumn = 0 } = map
      .findEntry(lines.length - 1, lines.at(-1)!.length) as Record<string, number>;
    const before = file.text.split(/(?<=\n|\r(?!\n))/, originalLine).join("");
    return file.locate(before.length + originalColumn);
  };
  return { text, locate, detached: () => locate };
}
