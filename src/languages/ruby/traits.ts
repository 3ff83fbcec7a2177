/**
 * Searches a macro's text for what the macro may do, so that the prelude can skip work for what it
 * cannot do. A false match only costs time. The search is made here because Ruby's regular
 * expressions are many times slower.
 */

const WORD = /(?<![\w@$\P{ASCII}])(?<![^.]\.)[a-z_\P{ASCII}][\w\P{ASCII}]*/gu;
const ASSIGNS = /(?<![=!<>])=(?![=~>])|<<=|>>=|=>|\bin\b|\?</;
const REFLECTS = /\b(?:binding|\w*eval|local_variables)\b/;
const HAS_BLOCK = /(?<!#)\{|\bdo\b|\bfor\b/;
const EXPANDS = /\bexpand\b/;
const STRING = /"[^"\\]*"|'[^'\\]*'/g;
const CALLS = /\bMucgly\b|\w\(|\w +:?["\w@]|[{;]/;
const ALONE = /\b(?:next|break|return|redo|__END__|BEGIN|END)\b/;
const KEEPS_STATE = /\b(?:if|unless)\b.*\.\.|#\{.*\/[imx]*o[imx]*\b/;
const OPEN_ENDED = /#(?!\{)|<<|^=begin|[\\?](?![^])/m;

/** Each test gives one flag of a macro, in the order of the flags in prelude/programs.rb. */
const TESTS: ((text: string) => boolean)[] = [
  // The macro may assign to a local variable.
  (text) => ASSIGNS.test(text) || REFLECTS.test(text),
  // The macro may use a variable without naming it.
  (text) => REFLECTS.test(text),
  // The macro may let other code see its variables while it runs.
  (text) => EXPANDS.test(text) || REFLECTS.test(text),
  // The macro may be an expression without effect.
  (text) => /\S/.test(text) && !ASSIGNS.test(text) && !CALLS.test(text.replace(STRING, '""')),
  // The macro may change its meaning if it is compiled together with other code.
  (text) => ALONE.test(text) || REFLECTS.test(text) || keepsState(text),
  // The macro may need a line ending after it, as a comment or a heredoc does.
  (text) => OPEN_ENDED.test(text),
  // The macro is one name and nothing else.
  (text) => /^[ \t\r\n]*[\p{L}_][\p{L}\w]*[ \t\r\n]*$/u.test(text),
  // The macro may have a block, which any method could keep.
  (text) => HAS_BLOCK.test(text),
];

/** Whether a macro may have a flip-flop or a `/o` pattern, which keep state in compiled code. */
export function keepsState(text: string): boolean {
  return KEEPS_STATE.test(text);
}

/** Returns a macro's flags as bits, and the words in it that may name local variables. */
export function traitsOf(text: string): [flags: number, words: string] {
  const flags = TESTS.reduce((bits, test, index) => test(text) ? bits | 1 << index : bits, 0);
  return [flags, [...new Set(text.toWellFormed().match(WORD))].join(" ")];
}
