/**
 * Follows the modules that code imports or sources. A local module is checked. From a package, only
 * the types are read.
 */
import { quietly } from "../../files/os.ts";
import { refuseDataImport } from "../../languages/javascript/hints.ts";
import { isInPackage, Projects } from "../../languages/javascript/modules/project.ts";
import { Resolver } from "../../languages/javascript/modules/resolve.ts";
import type { Host } from "../../languages/language.ts";
import { type Origin, type Place, reachedFrom } from "../finding.ts";
import { ts } from "../libraries.ts";
import { PlacedCode } from "../read/code.ts";
import type { JobReading } from "../read/reading.ts";
import { parse, type Parsed, syntaxError } from "./parse.ts";
import { CodeCopier, type Context } from "./code_copier.ts";
import { Script } from "./script.ts";
import { declaredBy } from "./syntax.ts";

export const RESOLUTION: ts.CompilerOptions = {
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  customConditions: ["deno", "node"],
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  allowJs: true,
};

/** Gives TypeScript the files that the job may read. */
export function resolutionHost(reading: JobReading): ts.ModuleResolutionHost {
  return {
    fileExists: (path) => reading.exists(path),
    readFile: (path) => reading.peek(path),
    realpath: (path) => reading.realPath(path),
  };
}

export function isModule({ tree }: Parsed): boolean {
  return tree.statements.some((node) =>
    ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isExportAssignment(node) ||
    isExported(node)
  );
}

function isExported(node: ts.Node): boolean {
  return (ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.Export) !== 0;
}

export class ModuleFollower {
  /**
   * The names that each local module exports. The entry is `undefined` if some of them are unknown.
   */
  readonly #exports = new Map<string, string[] | undefined>();

  readonly #resolver: Resolver;

  constructor(readonly context: Context) {
    const { files, inputs: [first = "."] } = this.#reading.job;
    const currentFile = () => typeof first === "string" ? first : first.file;
    this.#resolver = new Resolver({ options: {}, currentFile } as Host, new Projects(files));
  }

  get #reading(): JobReading {
    return this.context.translation.reading;
  }

  /**
   * Returns the real path of the module that `specifier` names at `place`, or `undefined` if there
   * are no types for it. A missing module is reported, unless it is `optional`.
   */
  resolve(specifier: string, place: Place, optional: boolean): string | undefined {
    const reading = this.#reading;
    const locate = () => this.#locate(specifier, place.source.file);
    const path = optional ? quietly(locate) : reading.attempt(place, locate);
    if (path === undefined) return;
    if (isInPackage(path) || /\.d\.[cm]?ts$/.test(path)) {
      return /\.[cm]?ts$/.test(path) ? reading.realPath(path) : undefined;
    }
    if (!reading.exists(path)) {
      if (optional || reading.outputs.has(reading.realPath(path))) return;
      return void reading.attempt(place, () => reading.require("import", path));
    }
    reading.links.push({ place, path });
    const real = reading.realPath(path);
    reading.attempt(place, () => refuseDataImport(path));
    if (/\.json$/.test(path) || this.context.translation.scripts.has(real)) return real;
    const source = /\.m?[jt]s$/.test(path) ? reading.open(path, place) : undefined;
    return source && this.add(parse(PlacedCode.ofFile(reachedFrom(place, source))));
  }

  /**
   * Adds the script of a local module, and returns its name. A broken or CommonJS module gets no
   * script.
   */
  add(parsed: Parsed): string | undefined {
    const { translation } = this.context;
    const { origin, text } = parsed.code;
    if (parsed.error) return void this.#reading.findings.push(syntaxError(parsed));
    if (!isModule(parsed) && /\b(?:exports|require)\b/.test(text)) return;
    const real = this.#reading.realPath(origin.source.file);
    const name = /\.m?[jt]s$/.test(real) ? real : `${real}.ts`;
    if (translation.scripts.has(name)) return name;
    const script = new Script(name);
    translation.scripts.set(name, script);
    const copier = new CodeCopier(this.context, parsed, script, undefined);
    copier.visit(parsed.tree);
    copier.emit();
    this.#exports.set(name, this.#exported(parsed, origin));
    return name;
  }

  exportsOf(name: string): readonly string[] | undefined {
    return this.#exports.get(name);
  }

  #exported({ tree }: Parsed, origin: Origin): string[] | undefined {
    const lists = tree.statements.map((node) => {
      if (!ts.isExportDeclaration(node)) {
        const isDefault = ts.getCombinedModifierFlags(node as never) & ts.ModifierFlags.Default;
        return isExported(node) && !isDefault ? declaredBy(node).map(({ text }) => text) : [];
      }
      const clause = node.exportClause;
      if (clause) {
        return (ts.isNamedExports(clause) ? clause.elements : [clause]).map(({ name }) =>
          name.text
        );
      }
      const { text } = node.moduleSpecifier as ts.StringLiteral;
      const path = quietly(() => this.#locate(text, origin.source.file));
      return path === undefined ? path : this.#exports.get(this.#reading.realPath(path));
    });
    if (lists.includes(undefined)) return;
    return [...new Set((lists as string[][]).flat())].filter((name) => name !== "default");
  }

  /** Returns the file that a run would import. For a package, returns the file of its types. */
  #locate(specifier: string, importer: string): string | undefined {
    const reading = this.#reading;
    const { path } = this.#resolver.resolve(specifier, importer);
    if (path === undefined || !isInPackage(path)) return path;
    const host = resolutionHost(reading);
    const name = specifier.replace(/^npm:(@?[^@]+)(?:@[^/]*)?/, "$1");
    return ts.resolveModuleName(name, reading.realPath(importer), RESOLUTION, host).resolvedModule
      ?.resolvedFileName;
  }
}
