/** Checks the flags of a job, and turns them into its settings. */
import { encodingNamed } from "../../files/decoder.ts";
import type { LanguageName } from "../../languages/load.ts";
import { Hooks, type HookSettings } from "../../syntax/hooks.ts";
import { readDefinitions } from "./definitions.ts";
import { type FlagName, isPermission } from "./flags.ts";
import { readFormatters } from "./formatters.ts";
import type { Given } from "./parse_args.ts";
import { asUsage, UsageError } from "../status.ts";

export interface SandboxSettings {
  /** The paths that may be read. `undefined` stands for the folders of the inputs. */
  readonly allowRead: string[] | undefined;
  readonly allowWrite: string[];
  readonly denyRead: string[];
  readonly denyWrite: string[];
  readonly allowEnv: string[];
  readonly timeout: number | undefined;
  readonly maxMemory: number | undefined;
}

/** What one job is asked to do. It is plain data, so that it can be sent to another process. */
export type Settings = ReturnType<typeof readSettings>;

/** Each pair is a flag, and another flag that it needs. */
const NEEDS: [FlagName, FlagName][] = [
  ["checksum", "in-place"],
  ["copy", "out-dir"],
  ["dep-target", "depfile"],
  ["standalone", "render"],
  ["symbols", "render"],
  ["markup", "render"],
];

/** Each row is a flag, and then the flags that it cannot be combined with. */
const EXCLUDES: [FlagName, ...FlagName[]][] = [
  ["output", "genout", "out-dir"],
  ["in-place", "output", "out-dir", "render", "line-directives", "multipass", "no-macros"],
  ["in-place", "skip-empty"],
  ["render", "line-directives"],
  ["typecheck", "check", "diff", "watch", "lsp"],
  ["lsp", "files", "output", "genout", "out-dir", "in-place", "project"],
  ["lsp", "check", "diff", "depfile", "watch"],
  ["strict", "classic"],
];

/** The hook for `--no-macros`. It never matches, since no decoded text holds these surrogates. */
const UNMATCHABLE_HOOK = "\udeff\udeff";

class Flags {
  constructor(readonly given: readonly Given[]) {}

  all(name: FlagName): string[] {
    return this.given.filter((flag) => flag.name === name).map(({ value }) => value);
  }

  last(name: FlagName): string | undefined {
    return this.all(name).at(-1);
  }

  has(name: FlagName): boolean {
    return this.last(name) !== undefined;
  }
}

export function readSettings(given: readonly Given[], env: (name: string) => string | undefined) {
  const flags = new Flags(given);
  checkCombinations(flags);
  const encoding = flags.last("encoding");
  asUsage(() => encodingNamed(encoding));
  if (flags.last("genout") === "") throw new UsageError("-g needs a tag that is not empty");
  if (/(?:^|[\\/])\.{0,2}$|^-$/.test(flags.last("manifest") ?? "none")) {
    throw new UsageError("--manifest needs the name of a file");
  }
  const init = flags.has("no_init") ? undefined : env("MUCGLY") || undefined;
  return {
    inputs: flags.all("files"),
    outputs: flags.all("output"),
    tag: flags.last("genout"),
    outDir: flags.last("out-dir"),
    excludes: flags.all("exclude"),
    copy: flags.has("copy"),
    skipEmpty: flags.has("skip-empty"),
    includeDirs: flags.all("include-dir"),
    encoding,
    interact: flags.has("interact"),

    definitions: readDefinitions(given),
    init,
    configs: flags.all("configs"),
    code: flags.all("cli_cmds"),
    bareNames: flags.has("module"),
    language: language(flags.last("lang") ?? (env("MUCGLY_LANG") || "js")),
    multipass: flags.has("multipass"),
    hooks: hookSettings(flags, init !== undefined),
    classic: flags.has("classic"),
    strict: flags.has("strict"),
    autoEscape: flags.last("auto-escape") as "html" | undefined,
    warnings: warnings(given),

    project: flags.last("project"),
    check: flags.has("check") || flags.has("diff"),
    diff: flags.has("diff"),
    ifChanged: flags.has("if-changed"),
    depfile: flags.last("depfile"),
    depTarget: flags.last("dep-target"),
    manifest: flags.last("manifest"),
    formatters: readFormatters(given),
    force: flags.has("force"),
    watch: flags.has("watch"),
    lineDirectives: flags.has("line-directives"),
    inPlace: flags.has("in-place")
      ? { checksum: flags.has("checksum"), force: flags.has("force") }
      : undefined,

    typecheck: flags.has("typecheck"),
    lsp: flags.has("lsp"),

    sandbox: sandboxSettings(flags),
    render: flags.last("render") as "html" | "markdown" | undefined,
    standalone: flags.has("standalone"),
    symbols: flags.last("symbols"),
    markup: flags.last("markup") as "rdoc" | "markdown" | "tomdoc" | "rd" | undefined,
  };
}

function checkCombinations(flags: Flags): void {
  for (const [name, needed] of NEEDS) {
    if (flags.has(name) && !flags.has(needed)) throw new UsageError(`--${name} needs --${needed}`);
  }
  // With a project, --force is for whichever of its jobs can use it.
  const forced: FlagName[] = ["in-place", "manifest", "project"];
  if (flags.has("force") && !forced.some((name) => flags.has(name))) {
    throw new UsageError("--force needs --in-place or --manifest");
  }
  for (const [name, ...others] of EXCLUDES) {
    const other = flags.has(name) && others.find((other) => flags.has(other));
    if (other) throw new UsageError(`--${name} cannot be combined with --${other}`);
  }
}

/** What is done with warnings. Of `--no-warnings` and `--fatal-warnings`, the later one counts. */
function warnings(given: readonly Given[]): "shown" | "hidden" | "fatal" {
  const flag = given.findLast(({ name }) => name === "no-warnings" || name === "fatal-warnings");
  return !flag ? "shown" : flag.name === "no-warnings" ? "hidden" : "fatal";
}

function language(name: string): LanguageName {
  if (name === "js" || name === "ruby") return name;
  throw new UsageError(`MUCGLY_LANG takes js or ruby, not "${name}"`);
}

function hookSettings(flags: Flags, hasInit: boolean): HookSettings {
  if (flags.has("no-macros")) return { beg: UNMATCHABLE_HOOK, end: UNMATCHABLE_HOOK, esc: "" };
  const all = flags.last("all_sep");
  const multi = flags.all("multi_sep");
  if (multi.length % 2) throw new UsageError("-u comes in pairs: a begin hook, then an end hook");
  const settings = {
    beg: flags.last("beg_sep") ?? all,
    end: flags.last("end_sep") ?? all,
    esc: flags.last("esc_sep") ?? all,
    multi: multi.length > 0 ? [multi] : undefined,
  };
  // Configuration code may still change the escape, so a clash with the default escape is no error
  // then.
  const configured = flags.has("configs") || flags.has("cli_cmds") || hasInit;
  asUsage(() => (configured ? Hooks.DEFAULT.withEscape("") : Hooks.DEFAULT).withSettings(settings));
  return settings;
}

function sandboxSettings(flags: Flags): SandboxSettings | undefined {
  const list = (name: FlagName) => flags.all(name).flatMap((v) => v.split(",")).filter(Boolean);
  const amount = (name: FlagName) => {
    const value = flags.last(name);
    if (value === undefined) return;
    if (Number(value) > 0) return Number(value);
    throw new UsageError(`--${name} takes a number above 0, not "${value}"`);
  };
  if (!flags.given.some(({ name }) => isPermission(name))) return;
  return {
    allowRead: flags.has("allow-read") ? list("allow-read") : undefined,
    allowWrite: list("allow-write"),
    denyRead: list("deny-read"),
    denyWrite: list("deny-write"),
    allowEnv: list("allow-env"),
    timeout: amount("timeout"),
    maxMemory: amount("max-memory"),
  };
}
