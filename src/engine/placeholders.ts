/**
 * With `--multipass`, a deferred macro leaves a placeholder: its number between two lone
 * surrogates, which no decoded text holds. Being text, it finds its way through diversions, defined
 * blocks and captures to the place where the macro will run.
 */

export const PLACEHOLDER = /\udffe(\d+)\udfff/u;

export function placeholder(id: number): string {
  return `\udffe${id}\udfff`;
}

export function hasPlaceholder(text: string): boolean {
  return !text.isWellFormed() && PLACEHOLDER.test(text);
}
