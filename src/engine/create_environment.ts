/** Makes environments, and connects each to its language and to the members of `Mucgly`. */
import { Fault, Slip } from "../base/fault.ts";
import type { SourceText } from "../base/source_text.ts";
import type { FileSystem } from "../files/file_system.ts";
import { quietly } from "../files/os.ts";
import type { Host } from "../languages/language.ts";
import { loadLanguage } from "../languages/load.ts";
import { Hooks, type HookSettings } from "../syntax/hooks.ts";
import { rulesFor } from "../syntax/rules.ts";
import { Environment, type EnvironmentOptions } from "./environment.ts";
import { Expansion } from "./expansion.ts";
import { IncludeCache } from "./input/include_cache.ts";
import { createMembers } from "./members/members.ts";

/** Loads the language, and makes one environment. */
export async function createEnvironment(options: EnvironmentOptions): Promise<Environment> {
  return (await environmentFactory(options))();
}

/**
 * Returns a function that makes environments. They share loaded and compiled code, but no
 * variables.
 */
export async function environmentFactory(
  options: EnvironmentOptions,
  settings: HookSettings = {},
): Promise<() => Environment> {
  if (options.strict && options.classic) throw new Fault("strict cannot be combined with classic");
  if (options.autoEscape !== undefined && options.autoEscape !== "html") {
    throw new Fault(`autoEscape takes "html", not ${Deno.inspect(options.autoEscape)}`);
  }
  const createLanguage = await loadLanguage(options.language, options.autoEscape !== undefined);
  const hooks = Hooks.DEFAULT.withRules(rulesFor(options)).withSettings(settings);
  const [includes, slips] = [new IncludeCache(), new Set<string>()];
  // The environments share one set of members. A member acts on the expansion whose code calls it.
  // If the caller is outside all of these environments, the member acts on the newest.
  let newest: Environment;
  const members = createMembers(() => {
    const running = Expansion.running;
    return running?.environment.options === options ? running : Expansion.current(newest);
  });
  return () => {
    newest = new Environment(options, hooks, includes, slips);
    if (options.language === "ruby") newest.files.keepsFloats = true;
    newest.language = createLanguage(new EnvironmentHost(newest, members));
    return newest;
  };
}

/** An environment as its language sees it. */
class EnvironmentHost implements Host {
  constructor(readonly environment: Environment, readonly members: Record<string, unknown>) {}

  get options(): EnvironmentOptions {
    return this.environment.options;
  }

  runtime(): Expansion {
    return Expansion.current(this.environment);
  }

  wrapFiles(wrap: (files: FileSystem) => FileSystem): void {
    const { files } = this.environment;
    files.system = wrap(files.system);
  }

  currentFile(): string {
    return Expansion.current(this.environment).input.name;
  }

  readCode(path: string): SourceText {
    const { files } = this.environment;
    return files.text(files.open(path));
  }

  noteRead(path: string): void {
    quietly(() => this.options.files.open(path)?.close());
  }

  expectLoopsOrPromises(): void {
    this.environment.expectPromises();
  }

  reachesOutside(): void {
    this.environment.filesMayChange ||= !this.options.confined;
  }

  leftBehind(promise: Promise<unknown>): void {
    this.environment.noteLeftBehind(promise, Expansion.current(this.environment));
  }

  dropped(what: "value" | "text"): void {
    const { macro } = Expansion.current(this.environment);
    if (macro?.kind !== "code") return;
    const message = what === "value"
      ? "This code has no effect, and its value is not written"
      : "The text of this defined block is not written";
    this.environment.slip(
      new Slip("dot", message, {
        location: macro.location,
        hint: `to write it, put a dot before it: ${macro.pair.beg}.…${macro.pair.end}`,
        fatal: macro.rules.slipsFail,
      }),
    );
  }
}
