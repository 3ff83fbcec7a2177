/** Defines the error that the markup parsers throw, and their limit on nesting. */
import type { Position } from "./tree.ts";

/** How deep includes, lists and quotes, and inline markup may each nest. */
export const MAX_DEPTH = 200;

/** A fault in a document. The message does not repeat the position. */
export class RdocError extends Error {
  /** Always `RdocError`. */
  override readonly name: string = "RdocError";
  /** The file that holds the fault, if it has a name. */
  readonly file: string | undefined;
  /** The faulty line, counted from 1. */
  readonly line: number;

  /** Describes a fault at `position`. */
  constructor(message: string, position: Position, options?: ErrorOptions) {
    super(message, options);
    this.file = position.file;
    this.line = position.line;
  }
}
