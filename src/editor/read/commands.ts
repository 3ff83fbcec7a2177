/** Collects the commands that a job adds and uses, and reports those that are unknown. */
import { nearest } from "../../base/nearest.ts";
import { COMMANDS, SYNONYMS } from "../../engine/commands/commands.ts";
import { ROLES, strayReason } from "../../syntax/grammar.ts";
import { definedBlockHint } from "../../syntax/hints.ts";
import type { Place } from "../finding.ts";
import type { JobReading } from "./reading.ts";

/**
 * The commands of one job. They are judged only once the whole job has been read, because a defined
 * block may use a command that is added after it.
 */
export class Commands {
  /** The user's own commands, with the place where each is added. */
  readonly own: Map<string, Place> = new Map();
  /** The names of the defined blocks. Using one as a command gets a special hint. */
  readonly definedBlocks: Set<string> = new Set();
  /** True if code may have added commands that the checker could not see. */
  incomplete = false;
  readonly #used: { name: string; place: Place }[] = [];

  get names(): string[] {
    return [...new Set([...COMMANDS.keys(), ...ROLES.keys(), ...this.own.keys()])];
  }

  /** Records a use of a command that does not belong to a block, for {@link reportUnknown}. */
  use(name: string, place: Place): void {
    if (!COMMANDS.has(name)) this.#used.push({ name, place });
  }

  reportUnknown(reading: JobReading): void {
    for (const { name, place } of this.#used) {
      if (this.own.has(name) || this.incomplete) continue;
      if (name === "") reading.error(place, 'The name of a command must follow ":" directly');
      else if (ROLES.has(name)) reading.error(place, `Stray ":${name}": ${strayReason(name)}`);
      else {
        const meant = SYNONYMS.find(([pattern]) => pattern.test(name))?.[1] ??
          nearest(name, this.names, Math.max(1, Math.floor(name.length / 3)));
        const [word] = name.split("(") as [string];
        const hint = this.definedBlocks.has(word)
          ? definedBlockHint(word)
          : meant && `did you mean :${meant}?`;
        reading.error(place, `Unknown command ":${name}"`, hint);
      }
    }
  }
}
