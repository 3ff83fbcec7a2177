/** Defines the names that rewritten code uses, and hides them again in what the user sees. */

const PREFIX = "$mucgly";

/** The parameter that holds `import()` and `import.meta`. */
export const MODULE_PARAMETER = `${PREFIX}Module`;

/** The parameter that holds the operators which keep track of markup. */
export const MARKUP_PARAMETER = `${PREFIX}Markup`;

/** The parameter that holds the `ValueChecks` of a `.` macro. */
export const CHECKS_PARAMETER = `${PREFIX}Checks`;

/** The parameter that holds the function which gives a direct `eval` its local names. */
export const EVAL_PARAMETER = `${PREFIX}Eval`;

/** The constant that holds the `Name` of `x`. */
export function nameParameter(name: string): string {
  return `${PREFIX}Name_${name}`;
}

/** The parameter that holds the cell of `x` or of `@x`. */
export function cellParameter(name: string): string {
  return name.startsWith("@") ? `${PREFIX}$${name.slice(1)}` : `${PREFIX}_${name}`;
}

/** The accessor to use for `@x`, in a place where plain `x` would use `accessor`. */
export function markedAccessor(accessor: string): string {
  return accessor === "get()" ? "getVariable()" : "variable";
}

const CELL_USE = /\$mucgly([_$])([^.\s]+)\.(?:get\w*\((?:\.\.\.)?\)|\w+)/g;
const HELPER_CALL = /\$mucgly(?:Markup|Checks)\.\w+\((?:\.\.\.)?\)/g;

/** Spells the variables in rewritten code, or in a message about it, as the user typed them. */
export function asTyped(text: string): string {
  return text
    .replace(CELL_USE, (_, kind, name) => (kind === "$" ? "@" : "") + name)
    .replace(HELPER_CALL, "(intermediate value)")
    .replaceAll(`${MODULE_PARAMETER}.import`, "import")
    .replaceAll(`${MODULE_PARAMETER}.meta`, "import.meta");
}

const sourceOf = Function.prototype.toString;

function toString(this: unknown): string {
  return asTyped(sourceOf.call(this));
}

/** Gives a function that is stored in a variable the name and source that it had as typed. */
export function presentAsTyped(fn: { name: string }, name: string): void {
  const define = (key: string, value: unknown) =>
    Reflect.defineProperty(fn, key, { value, configurable: true, writable: true });
  if (fn.name === "") define("name", name);
  if (fn.toString === sourceOf && sourceOf.call(fn).includes(PREFIX)) define("toString", toString);
}
