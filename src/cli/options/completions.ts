/** Writes the scripts of `--completions` for bash, zsh and fish. */
import { quoteShell } from "../../engine/output/quoting.ts";
import { type Flag, FLAGS } from "./flags.ts";

/** The flags that start another command. After one of them, only files are offered. */
const COMMANDS = FLAGS.filter(({ command }) => command).map(({ long }) => `--${long}`);

export function completionScript(shell: string): string {
  return shell === "bash" ? bash() : shell === "zsh" ? zsh() : fish();
}

function names({ short, long }: Flag): string[] {
  return [...(short ? [`-${short}`] : []), `--${long}`];
}

function valueKind({ value = "", choices }: Flag): "choice" | "file" | "folder" | "text" {
  if (choices) return "choice";
  return value === "DIR" ? "folder" : /FILE|PATHS/.test(value) ? "file" : "text";
}

function bash(): string {
  const cases = FLAGS.filter(({ value }) => value).map((flag) => {
    const action = {
      choice: `COMPREPLY=($(compgen -W "${flag.choices?.join(" ")}" -- "$word"))`,
      file: ":",
      folder: "compopt -o dirnames +o default 2>/dev/null",
      text: "compopt +o default 2>/dev/null",
    }[valueKind(flag)];
    return `    ${names(flag).join("|")}) ${action}; return ;;`;
  });
  return `_mucgly() {
  local word=\${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  case $COMP_CWORD:\${COMP_WORDS[1]} in
    1:*) ;;
    ${COMMANDS.map((name) => `*:${name}`).join("|")}) return ;;
  esac
  case \${COMP_WORDS[COMP_CWORD-1]} in
${cases.join("\n")}
  esac
  if [[ $word == -* ]]; then
    COMPREPLY=($(compgen -W "${FLAGS.flatMap(names).join(" ")}" -- "$word"))
  fi
}
complete -o default -F _mucgly mucgly
`;
}

function zsh(): string {
  const escaped = (text: string) => text.replace(/[[\]:]/g, "\\$&");
  const specs = FLAGS.flatMap((flag) => {
    const action = {
      choice: `(${flag.choices?.join(" ")})`,
      file: "_files",
      folder: "_files -/",
      text: " ",
    };
    const value = flag.value ? `:${escaped(flag.value)}:${action[valueKind(flag)]}` : "";
    return names(flag).map((name) => {
      const joint = !flag.value ? "" : name.startsWith("--") ? "=" : "+";
      return quoteShell(`${flag.repeats ? "*" : ""}${name}${joint}[${escaped(flag.help)}]${value}`);
    });
  });
  return `#compdef mucgly
_mucgly() {
  if (( CURRENT > 2 )) && [[ $words[2] == (${COMMANDS.join("|")}) ]]; then _files; return; fi
  _arguments -s -S \\
    ${specs.join(" \\\n    ")} \\
    '*:template:_files'
}
if [[ $funcstack[1] == _mucgly ]]; then _mucgly "$@"; else compdef _mucgly mucgly; fi
`;
}

function fish(): string {
  const own = quoteShell(
    `not string match -qr -- "^(${COMMANDS.join("|")})\\z" (commandline -opc)`,
  );
  return FLAGS.map((flag) => {
    const value = {
      choice: ` -x -a '${flag.choices?.join(" ")}'`,
      file: " -r -F",
      folder: " -x -a '(__fish_complete_directories)'",
      text: " -x",
    }[valueKind(flag)];
    const short = flag.short ? ` -s ${flag.short}` : "";
    const help = quoteShell(flag.help);
    const name = `${short} -l ${flag.long}${flag.value ? value : ""}`;
    return `complete -c mucgly -n ${own}${name} -d ${help}\n`;
  }).join("");
}
