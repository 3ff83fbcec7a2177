import { UsageError } from "../status.ts";
import type { Given } from "./parse_args.ts";

/** A `-D` or a `--data`. */
export interface Definition {
  readonly kind: "text" | "json" | "file";
  readonly name: string | undefined;
  readonly value: string;
}

export function readDefinitions(given: readonly Given[]): Definition[] {
  return given.flatMap(definition);
}

function definition({ name: flag, value }: Given): Definition[] {
  if (flag !== "define" && flag !== "data") return [];
  const [, name, sign, rest] = /^((?!\d)[\w$\xa1-\uffff]+)(:?=)(.*)$/s.exec(value) ??
    [];
  if (flag === "data") {
    return [
      sign === "="
        ? { kind: "file", name, value: rest! }
        : { kind: "file", name: undefined, value },
    ];
  }
  if (name === undefined) {
    throw new UsageError(`-D takes NAME=TEXT or NAME:=JSON, not "${value}"`, {
      hint: /^\w+$/.test(value) ? `for a flag, write -D ${value}:=true` : undefined,
    });
  }
  if (sign === "=") return [{ kind: "text", name, value: rest! }];
  try {
    JSON.parse(rest!);
  } catch {
    throw new UsageError(`-D ${value}: that is not JSON`, { hint: `for text, write -D ${name}=…` });
  }
  return [{ kind: "json", name, value: rest! }];
}
