/** Warnings about what a macro has just done. */
import { Slip } from "../base/fault.ts";
import type { Writer } from "./writer.ts";

/** Warns at the running macro, once for each file and `kind`, under the strict rules too. */
export function warn(writer: Writer, kind: string, message: string, hint: string): void {
  writer.environment.slip(new Slip(kind, message, { location: writer.macro?.location, hint }));
}
