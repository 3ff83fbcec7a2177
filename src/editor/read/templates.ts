/** Reads the templates of a job in the order of a run. No code is run, and every branch is read. */
import type { SourceText } from "../../base/source_text.ts";
import { knownLoadOptions } from "../../engine/members/second_argument.ts";
import { HOOK_COMMANDS } from "../../syntax/hook_commands.ts";
import { Hooks } from "../../syntax/hooks.ts";
import { findRegions, nearMarker } from "../../syntax/regions.ts";
import { rulesFor } from "../../syntax/rules.ts";
import { SlipFinder } from "../../syntax/slips.ts";
import { type Dialect, Macro } from "../../syntax/tokens.ts";
import { findingOf, type Origin, type Place, placeIn, reachedFrom } from "../finding.ts";
import { PlacedCode } from "./code.ts";
import { Commands } from "./commands.ts";
import { nextPass } from "./deferred.ts";
import { COMPUTED, type MacroEmitter, type MemberCall, type TemplateReader } from "./emitter.ts";
import { HOOK_MEMBERS } from "./hook_members.ts";
import type { JobReading, SearchStart } from "./reading.ts";
import { Structure } from "./structure.ts";
import { TolerantScanner } from "./tolerant_scanner.ts";

/** An included file is checked once for each include of it, up to this many times in one job. */
const MAX_VISITS = 100;

/** A macro that was read, with what is needed to find the files that it names. */
export interface FoundMacro {
  readonly macro: Macro;
  readonly from: SearchStart;
}

/** One file while it is being read. */
class OpenFile implements SearchStart {
  readonly name: string;
  readonly sourcing: string[] = [];
  readonly deferred: Macro[] = [];
  /**
   * The files to read when the current statement ends (`sourced`), and when the macro ends
   * (`pushed`).
   */
  readonly sourced: (() => void)[] = [];
  readonly pushed: (() => void)[] = [];
  /**
   * True once code has set hooks that only a run could tell. The rest of the file is then skipped.
   */
  hooksUnknown = false;

  constructor(readonly origin: Origin, public hooks: Hooks) {
    this.name = origin.source.file;
  }
}

export class Templates implements TemplateReader, Dialect {
  readonly commands: Commands = new Commands();
  readonly ownCommands: ReadonlyMap<string, unknown> = this.commands.own;
  readonly slashComments: boolean;
  /** The files that were read as templates. */
  readonly files: Set<string> = new Set();
  /** All the macros that were read. An inner macro comes after the one that holds it. */
  readonly macros: FoundMacro[] = [];
  readonly #emitter: MacroEmitter;
  readonly #inputs: OpenFile[] = [];
  readonly #visits = new Map<string, number>();
  /** The files of the current top-level input that hold deferred macros for a later pass. */
  readonly #passes: OpenFile[] = [];

  constructor(readonly reading: JobReading, emitterFor: (reader: TemplateReader) => MacroEmitter) {
    this.slashComments = reading.job.language !== "ruby";
    this.#emitter = emitterFor(this);
  }

  get #input(): OpenFile {
    return this.#inputs.at(-1)!;
  }

  readJob(): void {
    const { reading } = this;
    const hooks = this.#configure();
    for (const file of hooks ? reading.job.inputs : []) {
      const source = reading.open(file);
      if (!source) continue;
      const input = new OpenFile({ source, chain: [] }, hooks!);
      this.#within(input, () => reading.job.inPlace ? this.#regions() : this.#tokens(source));
      for (let left; (left = this.#passes.shift());) {
        const { origin, deferred } = left;
        const pass = nextPass(origin.source, deferred);
        this.#within(new OpenFile(origin, deferred[0]!.setting.hooks), () => this.#tokens(pass));
      }
    }
    this.commands.reportUnknown(reading);
  }

  call({ name, args, place, inFunction, inTry }: MemberCall): ReturnType<TemplateReader["call"]> {
    const { reading } = this;
    const input = this.#input;
    const literal = typeof args[0] === "string" ? args[0] : undefined;
    const change = HOOK_MEMBERS.get(name);
    if (change && !inFunction) {
      this.#changeHooks(place, args.includes(COMPUTED) ? undefined : (old) => change(old, ...args));
    } else if (name === "source") {
      input.sourced.push(() => this.#source(literal, place, inFunction || inTry));
    } else if (name === "pushinput") {
      input.pushed.push(() => this.#include(inFunction ? undefined : literal, place, inTry));
    } else if (name === "command") {
      if (literal === undefined) this.commands.incomplete = true;
      else this.commands.own.set(literal, place);
    } else if (name === "pushoutput" || name === "block" || name === "file") {
      if (literal !== undefined && name === "pushoutput") reading.noteOutput(literal);
      this.#emitter.redirects();
    } else if (name === "expand" || name === "processfile") {
      if (name === "processfile" && typeof args[1] === "string") reading.noteOutput(args[1]);
      this.#unseen();
    } else if (name === "readfile" && literal !== undefined) {
      reading.link(literal, input, place);
    } else if (name === "load" && literal !== undefined && !args.includes(COMPUTED)) {
      const found = reading.find("load", literal, input, place, inFunction || inTry);
      const type = found &&
        reading.dataType(found, knownLoadOptions(args[1]), place);
      if (type) return { type, path: found.path };
    }
  }

  endStatement(): void {
    for (const read of this.#input.sourced.splice(0)) read();
  }

  /**
   * Reads the configuration code, and returns the hooks that the inputs start with. Returns
   * `undefined` if those are invalid, or only a run could tell them.
   */
  #configure(): Hooks | undefined {
    const { reading, reading: { job } } = this;
    let hooks = Hooks.DEFAULT.withRules(rulesFor(job));
    for (const file of job.configuration) {
      const source = reading.open(file);
      if (!source) {
        this.#unseen();
        continue;
      }
      const input = new OpenFile({ source, chain: [] }, hooks);
      this.#within(input, () => this.#emitter.source(input.origin));
      if (input.hooksUnknown) return;
      hooks = input.hooks;
    }
    return reading.attempt(undefined, () => hooks.withSettings(job.hooks));
  }

  #within(input: OpenFile, read: () => void): void {
    this.#inputs.push(input);
    read();
    this.#endMacro();
    this.#inputs.pop();
    if (input.deferred.length > 0) this.#passes.push(input);
  }

  #tokens(source: SourceText): void {
    const input = this.#input;
    const { origin } = input;
    this.files.add(input.name);
    const report = (fault: unknown) =>
      this.reading.findings.push(findingOf(fault, { ...origin, start: 0, end: 0 }));
    const scanner = new TolerantScanner(source, this, report);
    const slips = new SlipFinder(report);
    const structure = new Structure(origin, this.reading, this.#emitter);
    for (let token; !input.hooksUnknown && (token = scanner.next(input.hooks));) {
      slips.check(token, input.hooks);
      if (token instanceof Macro) this.#macro(token, structure, scanner.unclosed.has(token));
      else structure.addText(token);
    }
    slips.finish();
    structure.finish(!input.hooksUnknown);
  }

  #regions(): void {
    const input = this.#input;
    const { origin, hooks } = input;
    const slip = nearMarker(origin.source, hooks, this);
    if (slip) this.reading.findings.push(findingOf(slip));
    const regions = this.reading.attempt(undefined, () => findRegions(origin.source, hooks, this));
    for (const { macro, fallback } of regions ?? []) {
      const structure = new Structure(origin, this.reading, this.#emitter);
      input.hooks = hooks;
      const fails = fallback && !this.#emitter.parses(PlacedCode.ofMacro(origin, macro));
      this.#macro(fails ? fallback : macro, structure);
      structure.finish(true);
    }
  }

  /**
   * Reads one macro. `structure` is `undefined` for an inner macro, which cannot be part of a
   * block.
   */
  #macro(macro: Macro, structure: Structure | undefined, unclosed = false): void {
    const input = this.#input;
    const place = placeIn(input.origin, macro);
    const { name, hooks, sourcing } = input;
    this.macros.push({ macro, from: { name, hooks, sourcing } });
    for (const inner of macro.nested ? macro.body : []) {
      if (inner instanceof Macro) this.#macro(inner, undefined);
    }
    if (macro.builtIn && macro.name === "define") {
      this.commands.definedBlocks.add(/[^\s(<]*/.exec(macro.text.trimStart())![0]);
    }
    const given = { macro, unclosed, code: PlacedCode.ofMacro(input.origin, macro) };
    if (!structure && macro.role) {
      this.reading.error(place, `":${macro.name}" cannot stand within another macro`);
    } else if (!structure?.addMacro(given)) {
      if (macro.kind === "code" || macro.kind === "value") this.#emitter.code(given);
      else if (macro.kind === "command" && !unclosed) this.#command(macro, place);
      else if (macro.kind === "deferred" && this.reading.job.multipass && !unclosed) {
        input.deferred.push(macro);
        this.#emitter.defers();
      }
    }
    this.#endMacro();
  }

  #endMacro(): void {
    this.endStatement();
    for (const read of this.#input.pushed.splice(0)) read();
  }

  #command(macro: Macro, place: Place): void {
    const { name, nested } = macro;
    const { reading } = this;
    const argument = nested ? undefined : macro.argument;
    const change = macro.builtIn ? HOOK_COMMANDS.get(name) : undefined;
    if (name === "strict" && change && reading.job.classic) {
      reading.error(place, '":strict" cannot be combined with --classic');
    } else if (change) {
      this.#changeHooks(place, nested ? undefined : (hooks) => change(hooks, argument!));
    } else if (name === "include") this.#include(argument?.trim(), place);
    else if (name === "source") this.#source(argument?.trim(), place);
    else if (name === "file" && !this.commands.own.has(name)) this.#emitter.redirects();
    else if (name === "output" || name === "block") {
      if (argument?.trim()) reading.noteOutput(argument.trim());
      this.#emitter.redirects();
    } else if (name === "gen" || name === "endgen") {
      reading.error(place, `Stray ":${name}": regions are refreshed by --in-place`);
    } else if (nested && macro.text === "") this.#unseen();
    else this.commands.use(name, place);
  }

  /**
   * Changes the hooks of the current file. `change` is left out if only a run could tell the new
   * ones.
   */
  #changeHooks(place: Place, change?: (hooks: Hooks) => Hooks): void {
    const input = this.#input;
    if (change) {
      input.hooks = this.reading.attempt(place, () => change(input.hooks)) ?? input.hooks;
      return;
    }
    this.reading.note(place, "What follows is not checked: its hooks are computed");
    input.hooksUnknown = true;
    this.#unseen();
  }

  #include(name: string | undefined, place: Place, optional = false): void {
    const source = this.#follow("include", name, place, optional);
    // A file that includes itself, directly or not, is read only once.
    if (!source || this.#inputs.some(({ name }) => this.#isSame(name, source.file))) return;
    const visits = this.#visits.get(source.file) ?? 0;
    this.#visits.set(source.file, visits + 1);
    // The limit applies only to nested includes, since only those can multiply without bound.
    if (visits >= MAX_VISITS && this.#inputs.length > 1) return;
    const input = new OpenFile(reachedFrom(place, source), this.#input.hooks);
    this.#within(input, () => this.#tokens(source));
  }

  #source(name: string | undefined, place: Place, optional = false): void {
    const { sourcing } = this.#input;
    const source = this.#follow("source", name, place, optional);
    if (!source || sourcing.some((name) => this.#isSame(name, source.file))) return;
    sourcing.push(source.file);
    this.#emitter.source(reachedFrom(place, source));
    sourcing.pop();
  }

  /** Opens a file that is included or sourced. `name` is `undefined` if it is computed. */
  #follow(
    verb: string,
    name: string | undefined,
    place: Place,
    optional: boolean,
  ): SourceText | undefined {
    const { reading } = this;
    if (name === undefined) reading.note(place, `This ${verb} is skipped: its name is computed`);
    const found = name === undefined
      ? name
      : reading.find(verb, name, this.#input, place, optional);
    const source = found && reading.text(found, place);
    if (!source) this.#unseen();
    return source;
  }

  #isSame(one: string, other: string): boolean {
    return this.reading.realPath(one) === this.reading.realPath(other);
  }

  /** Notes that code runs here which the checker cannot see. It may add any name or command. */
  #unseen(): void {
    this.commands.incomplete = true;
    this.#emitter.unseen();
  }
}
