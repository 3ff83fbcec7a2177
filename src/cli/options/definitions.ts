/** Reads the flags that give templates their variables. */
import defer * as checking from "../../data/check_options.ts";
import type { PathStep } from "../../data/layers.ts";
import { formatNamed } from "../../data/load.ts";
import type { LoadOptions } from "../../data/options.ts";
import { encodingNamed } from "../../files/decoder.ts";
import { asUsage, UsageError } from "../status.ts";
import type { Given } from "./parse_args.ts";

/** A `-D`, a `--data` or a `--merge`. */
export interface Definition {
  /** Says how to read `value`. For the kind "file", `value` is a path. */
  readonly kind: "text" | "json" | "file" | "stdin";
  readonly name: string | undefined;
  readonly value: string;
  /** The text before the `=` or `:=` of a `-D`, as it was typed. */
  readonly target?: string;
  /** The `0`, `b` and `c` of `-D a[0].b.c=1`. */
  readonly steps?: readonly PathStep[];
  readonly merges?: boolean;
  readonly options?: LoadOptions;
}

const NAME = String.raw`(?!\d)[\w$\xa1-\uffff]+`;

/** Matches one `.key` after a variable's name. `\.` stands for a dot within the key. */
const KEY = String.raw`\.(?:\\\.|(?!:=|\\\.)[^.=])+`;

/** The flags that say how the next file is loaded. */
const LOAD_FLAGS: readonly string[] = ["data-format", "data-encoding", "data-option"];

export function readDefinitions(given: readonly Given[]): Definition[] {
  const definitions: Definition[] = [];
  let waiting: Given[] = [];
  for (const flag of given) {
    if (flag.name === "define") definitions.push(variable(flag.value));
    if (LOAD_FLAGS.includes(flag.name)) waiting.push(flag);
    if (flag.name !== "data" && flag.name !== "merge") continue;
    definitions.push(data(flag, loadOptions(waiting)));
    waiting = [];
  }
  if (waiting[0]) {
    throw new UsageError(`--${waiting[0].name} must come before the --data or --merge it is for`);
  }
  checkStandardInput(definitions, given);
  return definitions;
}

function variable(typed: string): Definition {
  const [, name, items = "", path = "", sign, value = ""] =
    new RegExp(`^(${NAME})((?:\\[\\d+\\])*)((?:${KEY})*)(:?=)(.*)$`, "s").exec(typed) ?? [];
  if (name === undefined) {
    throw new UsageError(`-D takes NAME=TEXT or NAME:=JSON, not "${typed}"`, {
      hint: /^\w+(?:\.\w+)*$/.test(typed) ? `for a flag, write -D ${typed}:=true` : undefined,
    });
  }
  const target = name + items + path;
  const keys = path.match(new RegExp(KEY, "g"))?.map((key) => key.slice(1).replaceAll("\\.", "."));
  const steps = [...items.match(/\d+/g)?.map(Number) ?? [], ...keys ?? []];
  if (sign === ":=") jsonOf("-D", target, value);
  return { kind: sign === "=" ? "text" : "json", name, target, steps, value };
}

/** Parses the JSON in an argument such as `-D target:=json`, or throws a usage error. */
function jsonOf(flag: string, target: string, json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    const hint = `for text, write ${flag} ${target}=…`;
    throw new UsageError(`${flag} ${target}:=${json}: that is not JSON`, { hint });
  }
}

function data(flag: Given, options: LoadOptions): Definition {
  const [, name, value = flag.value] = new RegExp(`^(${NAME})=(.*)$`, "s").exec(flag.value) ?? [];
  const kind = value === "-" ? "stdin" : "file";
  return { kind, name, value, merges: flag.name === "merge", options };
}

function loadOptions(flags: readonly Given[]): LoadOptions {
  const options: Record<string, unknown> = {};
  asUsage(() => {
    for (const { name, value: typed } of flags) {
      const [key, value] = name === "data-option"
        ? option(typed)
        : [name.slice("data-".length), typed];
      if (value === undefined) delete options[key];
      else options[key] = key === "format" ? formatNamed(`${value}`) : value;
      if (key === "encoding" && value !== undefined) encodingNamed(`${value}`);
    }
  });
  return options;
}

/** The key and the checked value of a `--data-option`. */
function option(typed: string): [string, unknown] {
  const flag = "--data-option";
  const [, key, sign, text = ""] = /^([^:=]+)(:?=)(.*)$/s.exec(typed) ?? [];
  if (key === undefined) {
    throw new UsageError(`${flag} takes KEY=TEXT or KEY:=JSON, not "${typed}"`, {
      hint: /^\w+$/.test(typed) ? `for a switch, write ${flag} ${typed}:=true` : undefined,
    });
  }
  if (sign === ":=") return [key, checking.checkOption(key, jsonOf(flag, key, text), flag)];
  const json = key === "lists" && text[0] !== "[" ? JSON.stringify(text.split(",")) : text;
  return [
    key,
    checking.checkOption(key, text, flag, `= gives text; for JSON, write ${key}:=${json}`),
  ];
}

function checkStandardInput(definitions: readonly Definition[], given: readonly Given[]): void {
  const uses = definitions.filter(({ kind }) => kind === "stdin").length;
  if (uses === 0) return;
  if (uses > 1) throw new UsageError("Only one --data or --merge can read standard input");
  const inputs = given.filter(({ name }) => name === "files");
  if (inputs.length === 0 || inputs.some(({ value }) => value === "-")) {
    throw new UsageError("The data and a template cannot both come from standard input", {
      hint: "name the template's file",
    });
  }
  if (given.some(({ name }) => name === "watch")) {
    throw new UsageError("--watch needs data in files: it cannot use standard input");
  }
}
