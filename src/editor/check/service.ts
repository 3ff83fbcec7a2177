/** Runs TypeScript's language service over the scripts of a job, which exist only in memory. */
import { largeFile } from "../../base/large_files.ts";
import { quietly } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { pathOfUrl } from "../../languages/javascript/modules/project.ts";
import { ts } from "../libraries.ts";
import { RESOLUTION, resolutionHost } from "../translate/modules.ts";
import { MARK } from "../translate/scopes.ts";
import { type JobTranslation, VIRTUAL } from "../translate/translation.ts";
import { DECLARATIONS, GLOBALS, PLATFORM } from "./declarations.ts";

const OPTIONS: ts.CompilerOptions = {
  ...RESOLUTION,
  target: ts.ScriptTarget.ESNext,
  lib: ["lib.esnext.d.ts"],
  types: [],
  moduleDetection: ts.ModuleDetectionKind.Force,
  checkJs: true,
  noEmit: true,
  skipLibCheck: true,
  allowUnreachableCode: true,
  allowUnusedLabels: true,
  strict: false,
  // This lets `let x` and `[]` take the types of their later values. The errors that this option
  // adds are dropped.
  noImplicitAny: true,
  // This makes TypeScript report a key that a dictionary in the data lacks.
  noPropertyAccessFromIndexSignature: true,
};

const LIBRARY_FOLDER = paths.dirname(
  paths.slashed(pathOfUrl(new URL(largeFile("typescript").url))),
);

/** Whether the file declares what the language, Deno or the web provides. */
export function isStandard({ fileName }: ts.SourceFile): boolean {
  return fileName.startsWith(LIBRARY_FOLDER) || fileName === PLATFORM;
}

/** TypeScript's language service. It keeps what it has parsed from one translation to the next. */
export class Service {
  readonly #service = ts.createLanguageService(this.#host());
  readonly #versions = new Map<string, { text: string | undefined; version: number }>();
  #translation: JobTranslation | undefined = undefined;
  #usesPlatform = false;
  #projectVersion = 0;

  /** Points the language service at `translation`, and returns the service. */
  on(translation: JobTranslation): ts.LanguageService {
    if (translation !== this.#translation) this.#projectVersion++;
    this.#translation = translation;
    this.#usesPlatform ||= translation.usesPlatform;
    return this.#service;
  }

  #read(name: string): string | undefined {
    const { scripts, data, reading } = this.#translation!;
    if (name.startsWith(LIBRARY_FOLDER)) return quietly(() => Deno.readTextFileSync(name));
    return scripts.get(name)?.text ?? data.get(name)?.text ?? DECLARATIONS.get(name) ??
      (name.startsWith(VIRTUAL) ? undefined : reading.peek(name));
  }

  #version(name: string): string {
    if (name.startsWith(LIBRARY_FOLDER) || DECLARATIONS.has(name)) return "0";
    const [text, known] = [this.#read(name), this.#versions.get(name)];
    if (!known || known.text !== text) {
      this.#versions.set(name, { text, version: this.#projectVersion });
    }
    return `${this.#versions.get(name)!.version}`;
  }

  #resolve(specifier: string, importer: string): ts.ResolvedModuleWithFailedLookupLocations {
    const { scripts, reading } = this.#translation!;
    if (specifier === MARK) return { resolvedModule: undefined };
    if (!scripts.has(importer) && !DECLARATIONS.has(importer)) {
      return ts.resolveModuleName(specifier, importer, OPTIONS, resolutionHost(reading));
    }
    const name = scripts.has(importer)
      ? specifier
      : new URL(specifier, `file://${importer}`).pathname;
    const extension = /(?:\.d)?\.\w+$/.exec(name)?.[0] ?? "";
    const exists = this.#read(name) !== undefined;
    return { resolvedModule: exists ? { resolvedFileName: name, extension } : undefined };
  }

  #host(): ts.LanguageServiceHost {
    return {
      getCompilationSettings: () => OPTIONS,
      getProjectVersion: () => `${this.#projectVersion}`,
      getScriptFileNames: () => [
        GLOBALS,
        ...this.#usesPlatform ? [PLATFORM] : [],
        ...this.#translation!.scripts.keys(),
      ],
      getScriptVersion: (name) => this.#version(name),
      getScriptSnapshot: (name) => {
        const text = this.#read(name);
        return text === undefined ? text : ts.ScriptSnapshot.fromString(text);
      },
      resolveModuleNameLiterals: (literals, importer) =>
        literals.map(({ text }) => this.#resolve(text, importer)),
      getCurrentDirectory: () => VIRTUAL,
      getDefaultLibFileName: (options) => `${LIBRARY_FOLDER}/${ts.getDefaultLibFileName(options)}`,
      useCaseSensitiveFileNames: () => true,
      fileExists: (name) => this.#read(name) !== undefined,
      readFile: (name) => this.#read(name),
    };
  }
}
