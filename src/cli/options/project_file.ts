/** Parses a project file, which is JSON with comments, and whose keys are long flags. */
import { nearest } from "../../base/nearest.ts";
import type { Location, SourceText } from "../../base/source_text.ts";
import {
  type Node as JsonNode,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "npm:jsonc-parser@3.3.1";
import { UsageError } from "../status.ts";
import { type Flag, isPermission } from "./flags.ts";
import { flagNamed } from "./parse_args.ts";
import { PROJECT_FLAGS } from "./project_keys.ts";

/** One flag of a job. A key whose value is a list gives one entry for each item. */
export interface Entry {
  readonly flag: Flag;
  /** The flag's value, which is empty for a switch. */
  readonly value: string;
  readonly location: Location;
}

export interface JobText {
  /** The job's flags in the order of the file. A key may occur more than once. */
  readonly entries: Entry[];
  readonly location: Location;
}

export function parseProject(source: SourceText): JobText[] {
  const errors: ParseError[] = [];
  const root = parseTree(source.text, errors, { allowTrailingComma: true });
  const refuse = ({ offset }: { offset: number }, message: string, hint?: string): never => {
    throw new UsageError(message, { location: source.locate(offset), hint });
  };
  for (const error of errors) {
    const problem = printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&").toLowerCase();
    refuse(error, `This is not JSON: ${problem}`);
  }

  function flagOf(key: JsonNode): Flag {
    const name: string = key.value;
    const flag = flagNamed(name);
    if (flag && PROJECT_FLAGS.includes(flag)) return flag;
    if (flag) {
      const what = isPermission(flag.long) ? `the permission flag "${name}"` : `"${name}"`;
      return refuse(key, `A project cannot hold ${what}`, `give --${name} on the command line`);
    }
    const bare = name.replace(/^-+/, "");
    const meant = PROJECT_FLAGS.find(({ long, short }) => long === bare || short === bare)?.long ??
      nearest(bare, PROJECT_FLAGS.map(({ long }) => long));
    return refuse(key, `Unknown key "${name}"`, meant && `did you mean "${meant}"?`);
  }

  function entriesOf(property: JsonNode): Entry[] {
    const [key, node] = property.children as [JsonNode, JsonNode];
    if (key.value === "$schema") return [];
    const flag = flagOf(key);
    const entry = ({ offset }: JsonNode, value: string) => ({
      flag,
      value,
      location: source.locate(offset),
    });
    if (!flag.value) {
      if (node.type !== "boolean") refuse(node, `"${key.value}" takes true or false`);
      return node.value ? [entry(key, "")] : [];
    }
    const items = flag.repeats && node.type === "array" ? node.children! : [node];
    // With no input, the job would wait for standard input.
    if (flag.long === "files" && items.length === 0) refuse(node, '"files" names no input');
    return items.map((item) => {
      if (item.type !== "string") {
        const list = flag.repeats ? ", or a list of them" : "";
        refuse(item, `"${key.value}" takes a string${list}`, `write it as "${flag.value}"`);
      }
      if (flag.choices && !flag.choices.includes(item.value)) {
        refuse(item, `"${key.value}" takes ${flag.choices.join(" or ")}, not "${item.value}"`);
      }
      return entry(item, item.value);
    });
  }

  return (root!.type === "array" ? root!.children! : [root!]).map((job) => {
    if (job.type !== "object") refuse(job, "A job is an object whose keys are long flags");
    return { entries: job.children!.flatMap(entriesOf), location: source.locate(job.offset) };
  });
}
