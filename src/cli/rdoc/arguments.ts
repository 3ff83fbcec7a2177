/** Parses a command line as Ruby's programs do, where a long option may be abbreviated. */
import { nearest } from "../../base/nearest.ts";
import { UsageError } from "../status.ts";

export interface Option {
  /** Every spelling of the option, with its dashes. The first is the option's name. */
  readonly names: readonly string[];
  /**
   * The placeholder for its value, such as `DIR`. A value in brackets, such as `[LEVEL]`, is
   * optional and must be attached to the option.
   */
  readonly value?: string;
  readonly choices?: readonly string[];
  /** The option's line of help. An option without one is accepted and has no effect. */
  readonly help?: string;
}

/** A program's options. */
export interface Grammar {
  /** The name of the Ruby program that this command replaces: `rdoc` or `ri`. */
  readonly program: string;
  readonly usage: string;
  readonly options: readonly Option[];
  /** The options of that program that are refused, separated by spaces. */
  readonly unsupported: string;
}

export interface Arguments {
  /** The values of each option that was given, by its name. A switch has the value `""`. */
  readonly given: Map<string, string[]>;
  readonly operands: string[];
}

/**
 * Splits `words` into options and operands. If the words are not from the command line, `origin`
 * names their source in messages, as in ` in RDOCOPT`.
 */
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
  if (meaning) {
    throw new UsageError(`${program}'s option ${meaning}${origin} is unsupported`, {
      hint: `leave it out; mucgly --${program} --help lists the options that are supported`,
    });
  }
  const meant = typed.length > 2 ? nearest(typed, supported) : undefined;
  throw new UsageError(`Unknown option ${typed}${origin}`, {
    hint: meant ? `did you mean ${meant}?` : `mucgly --${program} --help lists the options`,
  });
}

/** Splits the value of an environment variable into words. Quotes keep words together. */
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
