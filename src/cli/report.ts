/** Formats errors and warnings for the command line, and turns errors into exit statuses. */
import { Fault } from "../base/fault.ts";
import { formatPosition, MucglyError, type Step } from "../base/mucgly_error.ts";
import { unpositioned } from "../engine/diagnostics.ts";
import { ClosedPipe } from "../files/os.ts";
import type { Settings } from "./options/settings.ts";
import { Status, UsageError } from "./status.ts";
import { detectTerminal, printable, say, type Terminal } from "./terminal.ts";

export type Severity = "error" | "warning" | "note";

const STYLES = { error: "1;31", warning: "1;33", note: "1;36", place: "1", hint: "36", faint: "2" };

/** How many steps are shown at each end of a long chain of includes and calls. */
const CHAIN_END = 5;

/** Runs `work` and returns its exit status. If it throws, the error is reported. */
export async function reporting(work: () => Promise<number>, terminal?: Terminal): Promise<number> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof ClosedPipe) return Status.done;
    say(formatReport("error", unpositioned(error), (terminal ?? detectTerminal()).color));
    if (!(error instanceof UsageError)) return Status.error;
    say("See mucgly --help.\n");
    return Status.usage;
  }
}

export type Warn = (message: string, hint: string) => void;

/**
 * Returns a function for warnings that have no position in a template. It shows, hides or throws
 * each warning, as the flags ask.
 */
export function warner({ warnings }: Settings, { color }: Terminal): Warn {
  return (message, hint) => {
    if (warnings === "fatal") throw new Fault(message, { hint });
    if (warnings === "hidden") return;
    say(formatReport("warning", new MucglyError(message, { hint }), color));
  };
}

/** Formats an error or a warning for the terminal, with its excerpt, hint and chain of includes. */
export function formatReport(severity: Severity, problem: MucglyError, color: boolean): string {
  const paint = (style: keyof typeof STYLES, text: string) =>
    color ? `\x1b[${STYLES[style]}m${printable(text)}\x1b[0m` : printable(text);
  const place = problem.file === undefined ? "mucgly" : formatPosition(problem);
  const lines = [
    `${paint("place", `${place}:`)} ${paint(severity, `${severity}:`)} ${
      printable(problem.reason)
    }`,
  ];
  const [before = "", after = ""] = problem.excerpt ?? [];
  if (before + after !== "") {
    lines.push(
      `  ${printable(before + after)}`,
      `  ${spaceAsWideAs(before)}${paint(severity, "^")}`,
    );
  }
  if (problem.hint) lines.push(`  ${paint("hint", "hint:")} ${printable(problem.hint)}`);
  for (const line of chainLines(problem.chain)) lines.push(`  ${paint("faint", line)}`);
  return `${lines.join("\n")}\n`;
}

/** Returns white space that takes up as many columns of a terminal as `text`. */
function spaceAsWideAs(text: string): string {
  const wide = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;
  return text.replace(/\p{M}/gu, "").replace(wide, "  ").replace(/[^\t]/gu, " ");
}

function chainLines(chain: readonly Step[]): string[] {
  const lines = chain.map((step) => `${step.how} from ${formatPosition(step)}`);
  const hidden = lines.length - 2 * CHAIN_END;
  if (hidden > 1) lines.splice(CHAIN_END, hidden, `… ${hidden} more`);
  return lines;
}
