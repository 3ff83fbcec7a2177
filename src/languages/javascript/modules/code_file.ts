/** Tells what kind of code a file holds, and compiles each text once for all environments. */
import { BoundedMap } from "../../../base/bounded_map.ts";
import type { SourceText } from "../../../base/source_text.ts";
import { quietly } from "../../../files/os.ts";
import { paths } from "../../../files/paths.ts";
import { derivedCode } from "../../language.ts";
import type { Unit, UnitCompiler } from "../compiled/unit.ts";
import { linkageOf } from "../parser/linkage.ts";
import { parsePlain } from "../parser/parse.ts";
import { COMMONJS_NAMES, compileCommonJs, type CompiledModule, compileModule } from "./compile.ts";
import type { Compiled } from "./globals.ts";
import { isTypeScript, type ParsedFile, parseFile } from "./parse_file.ts";
import { isInPackage, type Projects } from "./project.ts";
import type { CompileOptions } from "./rewriter.ts";

/** One version of one file's text, with the results of parsing and compiling it so far. */
interface Entry {
  readonly text: string;
  /** The `compilerOptions` that the file was compiled with, as JSON, if it needed them. */
  options?: string;
  hasImportOrExport?: boolean;
  module?: CompiledModule;
  commonJs?: Compiled;
  script?: Unit;
}

const caches = new WeakMap<UnitCompiler, BoundedMap<string, Entry>>();

/**
 * Matches whatever may start an `import` or `export` declaration. A file without a match has none,
 * and need not be parsed to find that out.
 */
const MAY_IMPORT_OR_EXPORT = /(?<![\w$.])(?:import(?![\w$]|\s*[.(])|export(?![\w$]))/;

export class CodeFile {
  readonly #entry: Entry;
  #parsed: ParsedFile | undefined = undefined;

  constructor(
    readonly file: SourceText,
    readonly isPackage: boolean,
    readonly compiler: UnitCompiler,
    readonly projects: Projects,
  ) {
    const cache = caches.get(compiler) ?? new BoundedMap<string, Entry>(2048);
    caches.set(compiler, cache);
    const key = `${+isPackage}${file.file}`;
    const known = cache.get(key);
    const fits = known?.text === file.text &&
      (known.options === undefined || known.options === JSON.stringify(this.#compilerOptions()));
    cache.set(key, this.#entry = fits ? known : { text: file.text });
  }

  /** Whether the file has `import` or `export` declarations. */
  get hasImportOrExport(): boolean {
    const { text } = this.file;
    // A package's JavaScript is assumed to be valid. So if V8 rejects it as the body of a function,
    // it must be a module.
    const declares = () =>
      this.#isPackageJavaScript
        ? !quietly(() => new Function(text.replace(/^#!/, "//")))
        : linkageOf(this.#parse(this.#mayBeCommonJs), () => false) !== undefined;
    return this.#entry.hasImportOrExport ??= MAY_IMPORT_OR_EXPORT.test(text) && declares();
  }

  /** Whether the file is a package's ES module, which V8 can run without any rewriting. */
  isPlainModule(required: boolean): boolean {
    return this.#isPackageJavaScript && !this.isCommonJs(required);
  }

  get #isPackageJavaScript(): boolean {
    return this.isPackage && /\.[cm]?js$/.test(this.file.file);
  }

  /**
   * Whether `:source` runs the file as one long macro. A CommonJS file runs that way too, if it
   * makes no use of `module`.
   */
  get isScript(): boolean {
    if (this.hasImportOrExport) return false;
    if (!this.#mayBeCommonJs || /\btypeof (?:module|exports|require)\b/.test(this.file.text)) {
      return true;
    }
    const script = quietly(() => this.script);
    const needs = (name: string) =>
      COMMONJS_NAMES.includes(name) && !script!.declared.includes(name);
    return script?.names.some(needs) === false || !this.isCommonJs(false);
  }

  /**
   * Whether the file is CommonJS. `required` says that `require` asks for it, which makes CommonJS
   * the default.
   */
  isCommonJs(required: boolean): boolean {
    const extension = paths.extension(this.file.file);
    if (/^\.m[jt]s$/.test(extension)) return false;
    if (/^\.c[jt]s$/.test(extension)) return !this.hasImportOrExport;
    const byDefault = required || this.isPackage;
    if (!this.isPackage && this.hasImportOrExport) return false;
    // A file without these words means the same either way, so no package.json need be read.
    if (!byDefault && !/\b(?:module|exports|require|__(?:dir|file)name)\b/.test(this.file.text)) {
      return false;
    }
    const type = quietly(() => this.projects.packageJson(this.file.file))?.json.type;
    const declared = type === "commonjs" ||
      (byDefault || isInPackage(this.file.file)) && type !== "module";
    return declared && !this.hasImportOrExport;
  }

  get module(): CompiledModule {
    return this.#entry.module ??= compileModule(this.#parse(false), this.#options);
  }

  get commonJs(): Compiled {
    return this.#entry.commonJs ??= this.#commonJsWithoutParser() ??
      compileCommonJs(this.#parse(true), this.#options);
  }

  /** The file as one long macro. */
  get script(): Unit {
    const { file } = this;
    const isPlain = !/\b(?:enum|namespace|class)\b|<\w/.test(file.text);
    return this.#entry.script ??= this.compiler.unit(
      isPlain ? derivedCode(file, file.text) : this.#parse(false).code,
      "effect",
      { shared: false },
    );
  }

  /**
   * Compiles a package's CommonJS without the parser. Only `import()` would have to be rewritten,
   * and most such files have none.
   */
  #commonJsWithoutParser(): Compiled | undefined {
    const { text, file } = this.file;
    if (
      !this.isPackage || !this.#mayBeCommonJs || isTypeScript(file) || /\bimport\s*\(/.test(text)
    ) return;
    const source = `(function* () { yield function (${COMMONJS_NAMES}) {${
      text.replace(/^#!/, "//")
    }\n} })`;
    const bind = quietly(() => this.compiler.scripts.evaluate<Compiled["bind"]>(source, [], true));
    return bind && { bind, cells: [], globals: [] };
  }

  get #mayBeCommonJs(): boolean {
    const { file, text } = this.file;
    return paths.extension(file) === ".cjs" ||
      /\bmodule\.exports\b|\bexports\.|\brequire\(/.test(text);
  }

  /**
   * Parses the file. With `sloppy`, the file is first tried as code that need not be in strict
   * mode.
   */
  #parse(sloppy: boolean): ParsedFile {
    const { file } = this;
    const script = sloppy && !isTypeScript(file.file) && parsePlain(file.text, "script");
    if (script) return { ...script, code: derivedCode(file, file.text) };
    return this.#parsed ??= parseFile(file, () => {
      const options = this.#compilerOptions();
      this.#entry.options = JSON.stringify(options);
      return options;
    });
  }

  #compilerOptions(): Record<string, unknown> {
    return this.projects.compilerOptions(this.file.file);
  }

  get #options(): CompileOptions {
    const { scripts, autoEscape } = this.compiler;
    return { scripts, autoEscape, isPackage: this.isPackage, typed: isTypeScript(this.file.file) };
  }
}
