/** Reads a command line as Ruby's programs do: a long option may be cut short where that is clear. */
import { nearest } from "../../base/nearest.ts";
import { UsageError } from "../status.ts";

export interface Option {
  /** Every spelling, with its dashes. The first is the option's name. */
  readonly names: readonly string[];
  /** What it takes. In brackets, the value must be attached and may be left out. */
  readonly value?: string;
  readonly choices?: readonly string[];
  /** Absent for one that changes nothing here, and is accepted for the sake of scripts that give it. */
  readonly help?: string;
}

/** A program's options. */
export interface Grammar {
  /** The program of Ruby's that it stands in for. */
  readonly program: string;
  readonly usage: string;
  readonly options: readonly Option[];
  /** The rest of that program's options, between spaces. */
  readonly unsupported: string;
}

export interface Arguments {
  /** By the name of each option that was given: its values, empty for a switch. */
  readonly given: Map<string, string[]>;
  readonly operands: string[];
}

/** `origin` names where the words are from, if not from the command line. */
export function parseArguments(words: readonly string[], grammar: Grammar, origin = ""): Arguments {
  const { given, operands }: Arguments = { given: new Map(), operands: [] };
  const rest = [...words];
  for (let word; (word = rest.shift()) !== undefined;) {
    if (word === "--") {
      operands.push(...rest.splice(0));
    } else if (!/^-./.test(word)) {
      operands.push(word);
    } else {
      const [, typed, attached] = /^(--[^=]*)(?:=(.*))?$/s.exec(word) ?? /^(-.)(.+)?$/s.exec(word)!;
      const { names: [name], value, choices } = optionNamed(typed!, grammar, origin);
      if (!value && attached !== undefined) {
        if (typed!.length > 2) throw new UsageError(`${typed}${origin} takes no value`);
        rest.unshift(`-${attached}`);
      }
      const argument = !value ? "" : attached ?? (value.startsWith("[") ? "" : rest.shift());
      if (argument === undefined) throw new UsageError(`${typed}${origin} needs a value: ${value}`);
      if (choices && !choices.includes(argument.toLowerCase())) {
        const others = choices.filter(Boolean).join(", ");
        throw new UsageError(`${typed} "${argument}"${origin} is not supported: use ${others}`);
      }
      given.set(name!, [...given.get(name!) ?? [], choices ? argument.toLowerCase() : argument]);
    }
  }
  return { given, operands };
}

function optionNamed(
  typed: string,
  { program, options, unsupported }: Grammar,
  origin: string,
): Option {
  const supported = options.flatMap(({ names }) => names);
  const all = [...supported, ...unsupported.split(" ")];
  const spelt = typed.replaceAll("_", "-");
  const fits = all.includes(spelt)
    ? [spelt]
    : all.filter((name) => typed.length > 2 && name.startsWith(spelt));
  const meanings = new Set(
    fits.map((name) => options.find(({ names }) => names.includes(name)) ?? name),
  );
  const [meaning] = meanings;
  if (meanings.size > 1) throw new UsageError(`${typed}${origin} could be ${fits.join(" or ")}`);
  if (typeof meaning === "object") return meaning;
  if (meaning) throw unsupportedOption(program, meaning + origin);
  const meant = typed.length > 2 ? nearest(typed, supported) : undefined;
  throw new UsageError(`Unknown option ${typed}${origin}`, {
    hint: meant ? `did you mean ${meant}?` : `mucgly --${program} --help lists the options`,
  });
}

function unsupportedOption(program: string, what: string): UsageError {
  return new UsageError(`${program}'s option ${what} is unsupported`, {
    hint: `leave it out; mucgly --${program} --help lists the options that are supported`,
  });
}

/** The words of an environment variable, in which quotes keep words together. */
export function wordsOf(text = ""): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

export function helpText({ usage, options }: Grammar): string {
  const inert = options.flatMap(({ names, help }) => help ? [] : names).join(", ");
  const rows = options.filter(({ help }) => help).map(({ names, value = "", choices, help }) => {
    const head = `  ${names.join(", ")}${/^\w/.test(value) ? " " : ""}${value}`;
    const listed = choices && !value.startsWith("[") ? `: ${choices.join(", ")}` : "";
    return `${head.length > 30 ? `${head}\n${"".padEnd(32)}` : head.padEnd(32)}${help}${listed}\n`;
  });
  const rest = inert &&
    `\nAccepted, and without effect:\n${inert.replace(/(.{1,90})(?: |$)/g, "  $1\n")}`;
  return `${usage}\n\n${rows.join("")}${rest}`;
}
