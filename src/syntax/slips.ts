/** Finds slips in a template's tokens. A slip is valid, but hardly what its author meant. */
import { Slip } from "../base/fault.ts";
import { takesExpression } from "./grammar.ts";
import type { Hooks } from "./hooks.ts";
import { Macro, type Text, type Token } from "./tokens.ts";

const CLOSING_TAG = /^[A-Za-z][\w:.-]*\s*>/;

/** How far a line is searched for the end hook that a macro was meant to have. */
const LOOK_AHEAD = 200;

/**
 * Checks the tokens of one file in turn. What it finds does not depend on how the text is chunked.
 */
export class SlipFinder {
  /** The latest macro, until text follows it. */
  #macro: Macro | undefined = undefined;
  /**
   * An escape that changes the text, and is not reported yet. If a begin hook follows directly,
   * escaped or not, the escape was meant and is never reported.
   */
  #escape: Text | undefined = undefined;
  /**
   * A macro that an end hook within its code may have cut short, as in `-<:if i>-1>-`. `#rest` is
   * the text of the line after it.
   */
  #maybeCut: Macro | undefined = undefined;
  #rest = "";

  constructor(readonly report: (slip: Slip) => void) {}

  /** Checks the next token, which was scanned with `hooks`. */
  check(token: Token, hooks: Hooks): void {
    if (token instanceof Macro) {
      this.#macro = token;
      this.#escape = this.#maybeCut = undefined;
      if (token.kind === "comment") this.#checkComment(token);
    } else if (token.escape !== undefined) {
      this.#maybeCut = undefined;
      this.#checkEscape(token, hooks);
    } else {
      if (this.#escape) this.finish();
      const macro = this.#macro;
      if (
        macro && (macro.eats || macro.kind === "command" || startsOperand(token.text.charCodeAt(0)))
      ) {
        this.#maybeCut = macro;
        this.#rest = macro.eats ? macro.setting.source.text[macro.end] ?? "" : "";
      }
      this.#macro = undefined;
      if (this.#maybeCut) this.#followLine(this.#maybeCut, token.text);
    }
  }

  /** Reports the escape that is still waiting, if there is one. Call it at the end of the file. */
  finish(): void {
    const escape = this.#escape;
    if (!escape) return;
    this.#escape = undefined;
    const message = escape.text === ""
      ? "This escape is dropped, with the space or line ending after it"
      : "These two escapes are written as one";
    this.report(
      new Slip("escape", message, {
        location: escape.location,
        hint: "to keep the text as it is, start the file with :strict, or give --strict",
      }),
    );
  }

  #checkEscape(token: Text, { rules, esc, beg, end }: Hooks): void {
    if (/^[\udc80-\udcff]/u.test(token.source.characterBefore(token.start))) {
      this.report(
        new Slip("encoding", "This escape follows a byte that is not UTF-8, and may belong to it", {
          location: token.location,
          hint: "name the file's encoding, as in --encoding shift_jis",
          fatal: rules.slipsFail,
        }),
      );
      return;
    }
    if (token.escape === "hook") this.#escape = this.#macro = undefined;
    const afterMacro = this.#macro !== undefined && this.#macro.margin === undefined;
    if (token.escape !== "plain" || afterMacro || esc === beg || esc === end) return;
    if (!rules.dropsEscapes && !rules.escapesOnlyHooks) this.#escape ??= token;
  }

  #checkComment(macro: Macro): void {
    if (macro.name !== "" || macro.rules.tagsAreText || !CLOSING_TAG.test(macro.text)) return;
    this.report(
      new Slip("tag", `This is a comment: all is dropped up to the next "${macro.pair.end}"`, {
        location: macro.location,
        hint: "if it is a closing tag, start the file with :strict, or give --strict",
      }),
    );
  }

  /**
   * Adds `text` to the rest of the macro's line, and reports a second end hook that follows code.
   */
  #followLine(macro: Macro, text: string): void {
    const rest = this.#rest += text.slice(0, LOOK_AHEAD - this.#rest.length);
    const { end } = macro.pair;
    const at = rest.indexOf(end);
    if (at < 0 && rest.length < LOOK_AHEAD && !rest.includes("\n")) return;
    this.#maybeCut = undefined;
    // An end hook before a `<` is no sign of a slip. In `<b>-</b>`, it is only the end of a tag and
    // a dash.
    if (at < 0 || rest[at + end.length] === "<" || !continuesCode(macro, rest.slice(0, at))) return;
    const { esc } = macro.setting.hooks;
    this.report(
      new Slip("cut", `The macro ends at this "${end}", and a second one follows as text`, {
        location: macro.setting.source.locate(macro.end - end.length),
        hint: `if it is part of the code, put a space within it${
          esc && `, or write "${esc}${end}"`
        }`,
        fatal: macro.rules.slipsFail,
      }),
    );
  }
}

/** Whether a character code is that of a letter, a digit, or one of `_`, `$`, `@`, `(` and `.`. */
function startsOperand(code: number): boolean {
  return code >= 97 && code <= 122 || code >= 64 && code <= 90 || code >= 48 && code <= 57 ||
    code === 95 || code === 36 || code === 40 || code === 46;
}

/** Whether the macro's code, its end hook and `rest` read as one expression. */
function continuesCode(macro: Macro, rest: string): boolean {
  const isCommand = takesExpression(macro.name);
  if (!isCommand && macro.kind !== "code" && macro.kind !== "value") return false;
  if (macro.trimsAfter || macro.margin !== undefined) return false;
  if (!/^[<>=!*/%&|^+-]*[+-]$/.test(macro.pair.end)) return false;
  if (!startsOperand((isCommand ? rest.replace(/^ /, "") : rest).charCodeAt(0))) return false;
  const bare = rest.replace(/"[^"]*"|'[^']*'|`[^`]*`/g, "s").replace(
    /\b(?:in|instanceof|typeof|await|new)\b/g,
    "+",
  );
  // The rest is not taken for code if it looks like a second line, prose, a file's extension, the
  // key before YAML's ">-", or HTML.
  if (/[\r\n"'#\\]|\w\s+\w|^\.\D|<[/!]/.test(bare) || !/[\w)\]}]\s*;?\s*$/.test(bare)) return false;
  return !/<[a-z]/i.test(bare) || /&&|\|\||\?/.test(bare);
}
