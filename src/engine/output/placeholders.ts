/**
 * Makes and finds placeholders. With `--multipass`, a deferred macro writes one: its number,
 * spelled in the noncharacters that Unicode reserves for a program's own use. Because a placeholder
 * is text, it passes through diversions, defined blocks, captures and quoting to the place where
 * the macro will run.
 */

const ZERO = 0xfdd0;

export const PLACEHOLDER = /\ufdee([\ufdd0-\ufdd9]+)\ufdef/;

export function placeholder(id: number): string {
  return `\ufdee${String.fromCharCode(...[...`${id}`].map((digit) => ZERO + Number(digit)))}\ufdef`;
}

/** Reads the number from the group that {@link PLACEHOLDER} captures. */
export function placeholderId(digits: string): number {
  return [...digits].reduce((id, digit) => id * 10 + digit.charCodeAt(0) - ZERO, 0);
}

export function withoutPlaceholders(text: string): string {
  return text.includes("\ufdee") ? text.replace(new RegExp(PLACEHOLDER, "g"), "") : text;
}
