/**
 * Checks the arguments of `api` and `Mucgly.api`, to which a script or a macro may pass anything.
 */
import { Fault } from "../../base/fault.ts";
import { nearest } from "../../base/nearest.ts";
import { isMarkup } from "../markup/options.ts";
import { type ApiOptions, LEAST_VISIBILITIES } from "./options.ts";

const OPTIONS: readonly (keyof ApiOptions)[] = ["visibility", "markup", "exclude", "include"];

const isText = (value: unknown) => typeof value === "string" && value !== "";

export function checkedPaths(paths: unknown): string[] {
  const list = [paths].flat();
  if (list.every(isText)) return list as string[];
  throw new Fault("The paths of files or folders are needed", { hint: 'for example ["lib"]' });
}

export function checkOptions(options: ApiOptions): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new Fault('The options must be an object, such as { visibility: "private" }', {
      hint: 'several paths go in one list: ["lib", "ext"]',
    });
  }
  const unknown = Object.keys(options).find((name) => !OPTIONS.some((known) => known === name));
  if (unknown !== undefined) {
    const meant = nearest(unknown, OPTIONS);
    throw new Fault(`Unknown option "${unknown}"`, {
      hint: meant ? `did you mean "${meant}"?` : `there are ${OPTIONS.join(", ")}`,
    });
  }
  const { visibility, markup, exclude = [], include = [] } = options;
  if (visibility !== undefined && !LEAST_VISIBILITIES.includes(visibility)) {
    throw new Fault(`Unknown visibility "${visibility}": use public, protected, private or nodoc`);
  }
  if (markup !== undefined && !isMarkup(markup)) {
    throw new Fault(`Unknown markup "${markup}": use rdoc, markdown, tomdoc or rd`);
  }
  const isPattern = (value: unknown) => typeof value === "string" || value instanceof RegExp;
  if (!Array.isArray(exclude) || !exclude.every(isPattern)) {
    throw new Fault('"exclude" must be a list of regular expressions, such as ["_test"]');
  }
  if (!Array.isArray(include) || !include.every((folder) => typeof folder === "string")) {
    throw new Fault('"include" must be a list of folders, such as ["doc"]');
  }
}
