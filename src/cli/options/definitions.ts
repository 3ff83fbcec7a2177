import { Fault } from "../../base/fault.ts";
import { formatNamed } from "../../data/load.ts";
import type { LoadOptions } from "../../data/options.ts";
import { encodingNamed } from "../../files/decoder.ts";
import { UsageError } from "../status.ts";
import type { Given } from "./parse_args.ts";

/** A `-D`, a `--data` or a `--merge`. */
export interface Definition {
  /** What `value` is. For a `file`, it is the path. */
  readonly kind: "text" | "json" | "file" | "stdin";
  readonly name: string | undefined;
  readonly value: string;
  /** The `b` and `c` of `-D a.b.c=1`. */
  readonly keys?: readonly string[];
  readonly merges?: boolean;
  readonly options?: LoadOptions;
}

const NAME = String.raw`(?!\d)[\w$\xa1-\uffff]+`;

/** A key within a variable. `\.` is a dot that is part of it. */
const KEY = String.raw`\.(?:\\\.|(?!:=|\\\.)[^.=])+`;

export function readDefinitions(given: readonly Given[]): Definition[] {
  const definitions: Definition[] = [];
  let waiting: Given[] = [];
  for (const flag of given) {
    if (flag.name === "define") definitions.push(variable(flag.value));
    if (flag.name === "data-format" || flag.name === "data-encoding") waiting.push(flag);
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
  const [, name, path, sign, value = ""] =
    new RegExp(`^(${NAME})((?:${KEY})*)(:?=)(.*)$`, "s").exec(typed) ?? [];
  if (name === undefined) {
    throw new UsageError(`-D takes NAME=TEXT or NAME:=JSON, not "${typed}"`, {
      hint: /^\w+(?:\.\w+)*$/.test(typed) ? `for a flag, write -D ${typed}:=true` : undefined,
    });
  }
  const keys = path!.match(new RegExp(KEY, "g"))?.map((key) => key.slice(1).replaceAll("\\.", "."));
  if (sign === "=") return { kind: "text", name, keys, value };
  try {
    JSON.parse(value);
  } catch {
    const hint = `for text, write -D ${name}${path}=…`;
    throw new UsageError(`-D ${typed}: that is not JSON`, { hint });
  }
  return { kind: "json", name, keys, value };
}

function data(flag: Given, options: LoadOptions): Definition {
  const [, name, value = flag.value] = new RegExp(`^(${NAME})=(.*)$`, "s").exec(flag.value) ?? [];
  const kind = value === "-" ? "stdin" : "file";
  return { kind, name, value, merges: flag.name === "merge", options };
}

function loadOptions(flags: readonly Given[]): LoadOptions {
  const options: LoadOptions = {};
  try {
    for (const { name, value } of flags) {
      if (name === "data-format") options.format = formatNamed(value);
      else encodingNamed(options.encoding = value);
    }
  } catch (error) {
    throw error instanceof Fault ? new UsageError(error.message, { hint: error.hint }) : error;
  }
  return options;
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
