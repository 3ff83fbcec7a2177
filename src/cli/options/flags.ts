/** The one table of flags. Parsing, `--help`, completions and project files all go by it. */

export interface Flag {
  /** The long name as help shows it. Users may type `-` and `_` alike. */
  readonly long: string;
  readonly short?: string;
  /** What help calls the value. A flag without one is a switch. */
  readonly value?: string;
  readonly choices?: readonly string[];
  readonly repeats?: boolean;
  /** Whether the flag starts another command, which takes all further arguments. */
  readonly command?: boolean;
  readonly help: string;
}

// deno-fmt-ignore
export const FLAG_GROUPS = {
  "Inputs and outputs": [
    { long: "files", short: "f", value: "FILE", repeats: true, help: "an input, like a positional one" },
    { long: "output", short: "o", value: "FILE", repeats: true, help: "one file for all inputs, or one per input" },
    { long: "genout", short: "g", value: "TAG", help: "each output is its input's path less the last TAG" },
    { long: "out-dir", value: "DIR", help: "put the outputs here, mirroring input folders" },
    { long: "exclude", value: "GLOB", repeats: true, help: "skip these paths within input folders" },
    { long: "copy", help: "copy a folder's other files to --out-dir" },
    { long: "skip-empty", help: "make no file that would be only white space" },
    { long: "include-dir", short: "I", value: "DIR", repeats: true, help: "a further folder where reads look" },
    { long: "encoding", value: "NAME", help: "the encoding of files without a byte-order mark" },
    { long: "interact", short: "i", help: "flush at once; automatic on a terminal" },
  ],
  "Variables and code": [
    { long: "define", short: "D", value: "NAME=TEXT", repeats: true, help: "set a variable; NAME:=JSON for other types" },
    { long: "data", value: "[NAME=]FILE", repeats: true, help: "load a data file; - is standard input" },
    { long: "merge", value: "[NAME=]FILE", repeats: true, help: "like --data, with objects merged deeply" },
    { long: "data-format", value: "FORMAT", repeats: true, help: "the format of the next --data or --merge" },
    { long: "data-encoding", value: "NAME", repeats: true, help: "the encoding of the next --data or --merge" },
    { long: "data-option", value: "KEY=TEXT", repeats: true, help: "an option of load for the next one; or KEY:=JSON" },
    { long: "configs", short: "c", value: "FILE", repeats: true, help: "run a file of code first" },
    { long: "cli_cmds", short: "l", value: "CODE", repeats: true, help: "run code, after every -c" },
    { long: "no_init", short: "n", help: "skip the file that MUCGLY names" },
    { long: "module", short: "m", help: "offer the members of Mucgly as bare names" },
    { long: "lang", value: "NAME", choices: ["js", "ruby"], help: "the macros' language" },
    { long: "strict", help: "the strict rules: text stays, lines are tidy, slips fail" },
    { long: "auto-escape", value: "KIND", choices: ["html"], help: "escape the values that . writes" },
    { long: "multipass", help: "run deferred macros at the end of each input" },
  ],
  "Hooks": [
    { long: "beg_sep", short: "b", value: "TEXT", help: "the begin hook" },
    { long: "end_sep", short: "e", value: "TEXT", help: "the end hook" },
    { long: "esc_sep", short: "s", value: "TEXT", help: "the escape; empty turns escaping off" },
    { long: "all_sep", short: "a", value: "TEXT", help: "both hooks and the escape" },
    { long: "multi_sep", short: "u", value: "TEXT", repeats: true, help: "several pairs: begin, end, begin, end" },
    { long: "classic", help: "the original's rules for escapes and reads" },
    { long: "no-macros", help: "no hooks and no escape, as for --render alone" },
  ],
  "Builds": [
    { long: "project", value: "FILE", help: "run the jobs that a JSON file lists" },
    { long: "check", help: "write nothing; name each stale or missing output" },
    { long: "diff", help: "like --check, with a unified diff" },
    { long: "if-changed", help: "leave an identical output untouched" },
    { long: "depfile", value: "FILE", help: "write Make and Ninja rules over all that was read" },
    { long: "dep-target", value: "FILE", help: "the depfile's only target, or that for standard output" },
    { long: "manifest", value: "FILE", help: "list the outputs; remove those that are no longer made" },
    { long: "formatter", value: "GLOB=COMMAND", repeats: true, help: "pass each output that matches through a program" },
    { long: "watch", help: "run again when anything that was read changes" },
    { long: "line-directives", help: "write #line marks for a C compiler" },
    { long: "in-place", help: "refresh the :gen regions of source files" },
    { long: "checksum", help: "record a hash of each region, to catch hand edits" },
    { long: "force", help: "overwrite edited regions, and remove edited leftovers" },
    { long: "no-warnings", help: "silence all warnings" },
    { long: "fatal-warnings", help: "make warnings errors" },
  ],
  "Types and editors": [
    { long: "typecheck", help: "run nothing; report the type errors in every branch" },
    { long: "lsp", help: "be a language server on standard input and output" },
  ],
  "Permissions (each implies --sandbox)": [
    { long: "sandbox", help: "confine macros to the inputs' folders and the outputs" },
    { long: "allow-read", value: "PATHS", repeats: true, help: "read these in place of the inputs' folders" },
    { long: "allow-write", value: "PATHS", repeats: true, help: "also write these" },
    { long: "deny-read", value: "PATHS", repeats: true, help: "never read these" },
    { long: "deny-write", value: "PATHS", repeats: true, help: "never write these" },
    { long: "allow-env", value: "NAMES", repeats: true, help: "show these environment variables" },
    { long: "timeout", value: "SECONDS", help: "stop after this long" },
    { long: "max-memory", value: "MIB", help: "stop once the template takes this much" },
  ],
  "RDoc documents": [
    { long: "render", value: "FORMAT", choices: ["html", "markdown"], help: "convert each output from RDoc" },
    { long: "standalone", help: "make a whole HTML page with a table of contents" },
    { long: "symbols", value: "FILE", help: "a table from names to URLs, for cross-references" },
    { long: "markup", value: "NAME", choices: ["rdoc", "markdown", "tomdoc", "rd"], help: "what --render reads" },
    { long: "rdoc", command: true, help: "document Ruby and C sources; takes rdoc's arguments" },
    { long: "ri", command: true, help: "look up a class or method; takes ri's arguments" },
  ],
  "About": [
    { long: "completions", value: "SHELL", choices: ["bash", "zsh", "fish"], help: "print a completion script" },
    { long: "help", short: "h", help: "print this help" },
    { long: "version", short: "V", help: "print the version" },
  ],
} as const satisfies Record<string, readonly Flag[]>;

export type FlagName = (typeof FLAG_GROUPS)[keyof typeof FLAG_GROUPS][number]["long"];

export const FLAGS: readonly Flag[] = Object.values(FLAG_GROUPS).flat();

/** Whether the flag confines templates, and so implies `--sandbox`. */
export function isPermission(name: string): boolean {
  return FLAG_GROUPS["Permissions (each implies --sandbox)"].some(({ long }) => long === name);
}

/** The first argument of a process that this program starts for itself. */
export const ROLES = { confined: "--confined-by-parent", watched: "--watched-by-parent" } as const;
