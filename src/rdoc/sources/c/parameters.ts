/** Makes up the parameter list of a method that is written in C. */

/**
 * Names the parameters `p1`, `p2` and so on, from the method's `arity` or from a call of
 * `rb_scan_args` in its `code`.
 */
export function parametersOf(arity: string | undefined, code = ""): string {
  const count = Number(arity);
  const scanned = /\brb_scan_args\s*\([^,]*,[^,]*,\s*"(\d)?(\d)?(\*)?(\d)?(:)?(&)?"/.exec(code);
  if (!(count >= 0 && count <= 15) && !(count === -1 && scanned)) return "(*args)";
  const [, required = 0, optional = 0, rest, last = 0, keywords, block] = count >= 0
    ? ["", count]
    : scanned!;
  let number = 0;
  const some = (count: string | number, suffix = (_: number) => "") =>
    Array.from({ length: Number(count) }, () => `p${++number}${suffix(number)}`);
  const names = [
    ...some(required),
    ...some(optional, (number) => ` = v${number}`),
    rest && "*args",
    ...some(last),
    ...some(keywords ? 1 : 0, () => " = {}"),
    block && "&block",
  ];
  return `(${names.filter(Boolean).join(", ")})`;
}
