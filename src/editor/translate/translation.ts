/**
 * Holds the TypeScript that stands for one job: its scripts, the types of its data, and its names.
 */
import { runtimeHint } from "../../languages/javascript/hints.ts";
import { isHostGlobal } from "../../languages/javascript/variables.ts";
import type { Finding, Place } from "../finding.ts";
import { HOLE, type PlacedCode } from "../read/code.ts";
import type { JobReading } from "../read/reading.ts";
import { MEMBERS } from "./members.ts";
import { MARK, Names, type NameUse } from "./scopes.ts";
import { type Framing, Script } from "./script.ts";

/** The folder of the files that exist only in the checker's memory. */
export const VIRTUAL = `/${MARK}`;

/** The place where an editor asks for completions. Half-typed code is completed there. */
export interface Cursor {
  readonly isFile: (name: string) => boolean;
  readonly offset: number;
}

/**
 * A check of one expression that must wait until types are known. `finding` is reported if the
 * expression's type is as `kind` says.
 */
export interface Probe {
  readonly kind: "not a function" | "not iterable" | "void";
  readonly finding: Finding;
}

/** In a script, `("$mucglyProbe7", value)` marks the value of the probe with that index. */
export const PROBE = `${MARK}Probe`;

/** The name of a function that holds code with an inner macro. */
export const COMPUTED_CODE = `${MARK}Computed`;

/** The types of data, as a file of declarations. */
interface DataFile {
  readonly text: string;
  /** The files that the data may come from. */
  readonly paths: readonly string[];
}

/**
 * The translation of one job. The emitter fills it while the job is read, and the checker and the
 * server then query it.
 */
export class JobTranslation {
  readonly main: Script = new Script(`${VIRTUAL}/job.ts`);
  /** All the scripts, by name. The name of a local module's script is the module's real path. */
  readonly scripts: Map<string, Script> = new Map([[this.main.name, this.main]]);
  readonly data: Map<string, DataFile> = new Map();
  readonly names: Names = new Names();
  readonly probes: Probe[] = [];
  /** Whether code uses a global that is Deno's or the web's, and not the language's. */
  usesPlatform = false;
  readonly #untyped = new Map<Script, Set<string>>();

  constructor(readonly reading: JobReading, readonly cursor?: Cursor) {}

  /** Returns the index of the cursor in `code`, or `undefined` if the cursor is elsewhere. */
  cursorIn(code: PlacedCode): number | undefined {
    const { cursor } = this;
    return cursor?.isFile(code.origin.source.file) ? code.indexOf(cursor.offset) : undefined;
  }

  /** Puts the type of data into a file of declarations, and returns a type that refers to it. */
  dataType(type: string, paths: readonly string[]): string {
    // The type is given to a constant, because the name of a type alias would appear in messages.
    const text = `export const data: ${type};`;
    const [name = `${VIRTUAL}/data/${this.data.size}.d.ts`] =
      [...this.data].find(([, known]) => known.text === text && `${known.paths}` === `${paths}`) ??
        [];
    this.data.set(name, { text, paths });
    return `typeof import("${name}").data`;
  }

  /** Adds a probe, and returns the text to put before and after the expression that it is about. */
  probe(kind: Probe["kind"], finding: Finding): Framing {
    return [`("${PROBE}${this.probes.push({ kind, finding }) - 1}", `, "\n)"];
  }

  /** Returns an identifier of type `any` to stand for `name`, and declares it in `script`. */
  untyped(name: string, script: Script): string {
    const id = `${name}${MARK}0`;
    const declared = this.#untyped.get(script) ?? new Set();
    if (!declared.has(id)) {
      script.hoist(() => script.add(`var ${id} = ${HOLE};`));
      this.#untyped.set(script, declared.add(id));
    }
    return id;
  }

  isBuiltin(name: string): boolean {
    return this.member(name) !== undefined || isHostGlobal(name);
  }

  /**
   * Returns the expression for an undeclared name that is a global or a member of `Mucgly`. Any
   * other name is reported as an error.
   */
  builtin(use: NameUse, place: Place, assigned: boolean): string | undefined {
    const { name } = use;
    const member = this.member(name);
    if (member && !assigned) return member;
    if (isHostGlobal(name) && !assigned) {
      this.usesPlatform ||= !LANGUAGE_GLOBALS.test(name);
      return name;
    }
    const message = assigned
      ? `Cannot assign to ${name}: it is not declared`
      : `${name} is not defined`;
    this.reading.error(
      place,
      message,
      runtimeHint(message, lineUpTo(place), () => this.names.visible(use.scope), [...MEMBERS]),
    );
  }

  /** The expression for `Mucgly`, or for one of its members as a bare name. */
  member(name: string): string | undefined {
    if (name === "Mucgly") return name;
    if (this.reading.job.bareNames && MEMBERS.has(name)) return `Mucgly.${name}`;
  }

  finish(): void {
    for (const script of this.scripts.values()) script.finish();
  }
}

/**
 * The commonest globals of JavaScript itself. Using one does not load the declarations for Deno and
 * the web.
 */
const LANGUAGE_GLOBALS =
  /^(?:Math|JSON|Number|BigInt|Boolean|String|Symbol|Object|RegExp|Map|Set|\w*Array|Date|Intl|Promise|Error|parseInt|parseFloat|isNaN|isFinite|undefined|NaN|Infinity)$/;

/** The text of a place, with what precedes it on its line. */
function lineUpTo({ source: { text }, start, end }: Place): string {
  return text.slice(text.lastIndexOf("\n", start) + 1, end);
}
