/**
 * Lists the Ruby source files that run inside the interpreter, and the operations that they offer.
 */
import analysis from "./prelude/analysis.rb" with { type: "text" };
import bridge from "./prelude/bridge.rb" with { type: "text" };
import compiler from "./prelude/compiler.rb" with { type: "text" };
import definitions from "./prelude/definitions.rb" with { type: "text" };
import files from "./prelude/files.rb" with { type: "text" };
import iterators from "./prelude/iterators.rb" with { type: "text" };
import kernel from "./prelude/kernel.rb" with { type: "text" };
import loops from "./prelude/loops.rb" with { type: "text" };
import markup from "./prelude/markup.rb" with { type: "text" };
import members from "./prelude/members.rb" with { type: "text" };
import oldest from "./prelude/oldest.rb" with { type: "text" };
import programs from "./prelude/programs.rb" with { type: "text" };
import scopes from "./prelude/scopes.rb" with { type: "text" };
import trees from "./prelude/trees.rb" with { type: "text" };

/** The program that Ruby starts with. */
export const BRIDGE: string = bridge;

/** The files that {@link BRIDGE} loads by name. */
export const PARTS: Record<string, string> = {
  analysis,
  compiler,
  definitions,
  files,
  iterators,
  kernel,
  loops,
  markup,
  members,
  oldest,
  programs,
  scopes,
  trees,
};

/**
 * The operations that JavaScript may call in Ruby. Each is a method of `MucglyBridge` that takes an
 * integer.
 */
export const OPERATIONS = [
  "effect",
  "value",
  "test",
  "prepare",
  "assign",
  "source",
  "invoke",
  "enter",
  "start_loop",
  "next_turn",
  "more_turns",
  "end_loop",
  "run_tree",
  "resume",
  "own_jump",
] as const;

export type Operation = (typeof OPERATIONS)[number];
