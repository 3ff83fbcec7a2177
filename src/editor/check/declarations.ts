/** The declarations that every script is checked against. */
import denoTypes from "npm:@types/deno@2.7.0/index.d.ts" with { type: "text" };
import dataOptions from "../../data/options.ts" with { type: "text" };
import mucgly from "../../engine/members/mucgly.ts" with { type: "text" };
import rdoc from "../../rdoc/mod.ts" with { type: "text" };
import api from "../../rdoc/sources/api.ts" with { type: "text" };
import { VIRTUAL } from "../translate/translation.ts";
import globals from "./globals.d.ts.txt" with { type: "text" };

export const GLOBALS = `${VIRTUAL}/globals.d.ts`;

/** Deno's and the web's globals. They double the time of a check, so they wait until one is used. */
export const PLATFORM = `${VIRTUAL}/platform.d.ts`;

/** By name. The types of `Mucgly` are those of its own source; what that leaves out is `any`. */
export const DECLARATIONS: ReadonlyMap<string, string> = new Map([
  [GLOBALS, globals],
  [PLATFORM, `/// <reference lib="webworker" />\n${denoTypes}`],
  [`${VIRTUAL}/engine/members/mucgly.ts`, mucgly.replace("load<T = unknown>", "load<T = any>")],
  [`${VIRTUAL}/data/options.ts`, dataOptions],
  [`${VIRTUAL}/rdoc/mod.ts`, rdoc],
  [`${VIRTUAL}/rdoc/sources/api.ts`, api],
]);
