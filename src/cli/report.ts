import { formatPosition, type MucglyError, type Step } from "../base/mucgly_error.ts";
import { printable } from "./terminal.ts";

export type Severity = "error" | "warning";

const STYLES = { error: "1;31", warning: "1;33", place: "1", hint: "36", faint: "2" };

/** A longer chain is shown by its two ends. */
const CHAIN_END = 5;

/** An error or a warning as the command line shows it. */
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
    lines.push(`  ${printable(before + after)}`, `  ${blanked(before)}${paint(severity, "^")}`);
  }
  if (problem.hint) lines.push(`  ${paint("hint", "hint:")} ${printable(problem.hint)}`);
  for (const line of chainLines(problem.chain)) lines.push(`  ${paint("faint", line)}`);
  return `${lines.join("\n")}\n`;
}

/** White space as wide as `text` on a terminal. */
function blanked(text: string): string {
  const wide = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;
  return text.replace(/\p{M}/gu, "").replace(wide, "  ").replace(/[^\t]/gu, " ");
}

function chainLines(chain: readonly Step[]): string[] {
  const lines = chain.map((step) => `${step.how} from ${formatPosition(step)}`);
  const hidden = lines.length - 2 * CHAIN_END;
  if (hidden > 1) lines.splice(CHAIN_END, hidden, `… ${hidden} more`);
  return lines;
}
