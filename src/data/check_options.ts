/** Checks the options that a macro or `--data-option` gives for loading a file. */
import { Fault } from "../base/fault.ts";
import { nearest } from "../base/nearest.ts";
import type { LoadOptions } from "./options.ts";

const isText = (value: unknown) => typeof value === "string";
const isSwitch = (value: unknown) => typeof value === "boolean";
const isOrdinal = (value: unknown) => Number.isInteger(value) && value as number >= 1;

/**
 * Each option has a description of its values for error messages, and a function that tests a
 * value.
 */
const OPTIONS: Record<keyof LoadOptions, [string, (value: unknown) => boolean]> = {
  format: ["a name", isText],
  encoding: ["a name", isText],
  header: ["a row's number from 1, true or false", (value) => isSwitch(value) || isOrdinal(value)],
  sheet: ["a name, or a number from 1", (value) => isText(value) || isOrdinal(value)],
  fill: ["true or false", isSwitch],
  text: ["true or false", isSwitch],
  all: ["true or false", isSwitch],
  lists: ["a list of names", (value) => Array.isArray(value) && value.every(isText)],
  ordered: ["true or false", isSwitch],
};

/** Checks the options that a macro gave to `Mucgly.load`, and returns those that are set. */
export function checkOptions(given: object): LoadOptions {
  const options: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    const checked = checkOption(name, value, "Mucgly.load");
    if (checked !== undefined) options[name] = checked;
  }
  return options;
}

/**
 * Checks one option and returns its value, or `undefined` if it is left at its default. `caller` is
 * the member or flag that error messages name. `hint` is added to the error for a wrong value.
 */
export function checkOption(name: string, value: unknown, caller: string, hint?: string): unknown {
  if (!Object.hasOwn(OPTIONS, name)) {
    const names = Object.keys(OPTIONS);
    const meant = nearest(name, names);
    throw new Fault(`${caller} has no option "${name}"`, {
      hint: meant ? `did you mean "${meant}"?` : `it takes ${names.join(", ")}`,
    });
  }
  if (value === undefined || value === null) return;
  const [takes, accepts] = OPTIONS[name as keyof LoadOptions];
  const checked = typeof value === "bigint" ? Number(value) : value;
  if (accepts(checked)) return checked;
  throw new Fault(`The option "${name}" of ${caller} takes ${takes}`, { hint });
}
