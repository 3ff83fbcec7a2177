/** Lists the members of `Mucgly`, by asking the engine for them. */
import { createMembers } from "../../engine/members/members.ts";

/** The names of the members of `Mucgly`. */
export const MEMBERS: ReadonlySet<string> = new Set(
  Object.keys(createMembers(() => {
    throw new Error("No template runs here");
  })),
);
