/** Holds the declarations that every script is checked against, such as the type of `Mucgly`. */
import denoTypes from "npm:@types/deno@2.7.0/index.d.ts" with { type: "text" };
import dataOptions from "../../data/options.ts" with { type: "text" };
import mucgly from "../../engine/members/mucgly.ts" with { type: "text" };
import rdoc from "../../rdoc/mod.ts" with { type: "text" };
import api from "../../rdoc/sources/api.ts" with { type: "text" };
import { VIRTUAL } from "../translate/translation.ts";
import globals from "./globals.d.ts.txt" with { type: "text" };

export const GLOBALS = `${VIRTUAL}/globals.d.ts`;

/**
 * The file that declares Deno's and the web's globals. Loading it doubles the time of a check, so
 * it is loaded only once code uses one of those globals.
 */
export const PLATFORM = `${VIRTUAL}/platform.d.ts`;

/**
 * The text of each file of declarations, by name. The type of `Mucgly` is read from the engine's
 * own source. Any type imported from a file that is not listed here is `any`.
 */
export const DECLARATIONS: ReadonlyMap<string, string> = new Map([
  [GLOBALS, globals],
  [PLATFORM, `/// <reference lib="webworker" />\n${denoTypes}`],
  [`${VIRTUAL}/engine/members/mucgly.ts`, mucgly.replace("load<T = unknown>", "load<T = any>")],
  [`${VIRTUAL}/data/options.ts`, dataOptions],
  [`${VIRTUAL}/rdoc/mod.ts`, rdoc],
  [`${VIRTUAL}/rdoc/sources/api.ts`, api],
]);
