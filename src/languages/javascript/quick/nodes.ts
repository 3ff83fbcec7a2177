/**
 * Makes the closures for expressions other than operators. They are made outside the parser, so
 * that they do not keep it in memory.
 */
import type { Host } from "../../language.ts";
import type { ValueChecks } from "../value_checks.ts";
import type { Frame, Name } from "../variables.ts";
import type { Node } from "./operators.ts";

/**
 * For each `ReferenceError`, the place where the unset name was read. Closures leave no stack frame
 * that would tell.
 */
export const unsetNames: WeakMap<object, { code: string; offset: number }> = new WeakMap();

/** What can be assigned to: a name, an `@name`, or a member. */
export type Place =
  | { readonly node: Node; readonly name: Name; readonly marked: boolean }
  | { readonly node: Node; readonly name?: undefined; readonly object: Node; readonly key: Node };

export function constant(value: unknown): Node {
  return () => value;
}

/**
 * A whole number that is passed in when the code runs, so that one closure serves for any number.
 */
export function passedNumber(index: number): Node {
  return (_, numbers) => numbers[index];
}

export function variable(name: Name, code: string, offset: number): Node {
  return (scope) => {
    try {
      return scope.resolve(name).value;
    } catch (error) {
      if (error instanceof ReferenceError) unsetNames.set(error, { code, offset });
      throw error;
    }
  };
}

/** A name with the `@` mark, which means the environment's variable and never a local name. */
export function markedName({ cell }: Name): Node {
  return () => cell.variable;
}

export function member(object: Node, key: Node): Node {
  return (scope, numbers) => object(scope, numbers)[key(scope, numbers)];
}

/**
 * An optional chain. `rest` gets a node for the object's value, and makes the part after the `?.`.
 */
export function optional(object: Node, rest: (held: Node) => Node): Node {
  let held: unknown;
  const chain = rest(() => held);
  return (scope, numbers) =>
    (held = object(scope, numbers)) == null ? undefined : chain(scope, numbers);
}

export function conditional(test: Node, yes: Node, no: Node): Node {
  return (scope, numbers) => test(scope, numbers) ? yes(scope, numbers) : no(scope, numbers);
}

export function sequence(first: Node, second: Node): Node {
  return (scope, numbers) => (first(scope, numbers), second(scope, numbers));
}

export function assignment(place: Place, value: Node): Node {
  const { name } = place;
  if (!name) {
    return (scope, numbers) =>
      place.object(scope, numbers)[place.key(scope, numbers)] = value(scope, numbers);
  }
  if (place.marked) return (scope, numbers) => name.cell.variable = value(scope, numbers);
  return (scope, numbers) => scope.resolve(name).value = value(scope, numbers);
}

export function increment(name: Name, marked: boolean): Node {
  if (marked) return () => (name.cell.variable as number)++;
  return (scope) => (scope.resolve(name).value as number)++;
}

export function declaration(kind: "let" | "const", name: Name, value: Node): Node {
  return (scope, numbers) =>
    void (scope.declare(scope.resolve(name))[kind] = value(scope, numbers));
}

export function typeOf(operand: Node, place: Place | undefined): Node {
  if (!place?.name || place.marked) return (scope, numbers) => typeof operand(scope, numbers);
  return (scope) => typeof scope.resolve(place.name).peek;
}

export function array(items: readonly Node[]): Node {
  return (scope, numbers) => evaluateAll(items, scope, numbers);
}

export function object(entries: readonly (readonly [string, Node])[]): Node {
  return (scope, numbers) =>
    Object.fromEntries(entries.map(([key, value]) => [key, value(scope, numbers)]));
}

export function template(head: Node, value: Node, tail: string): Node {
  return (scope, numbers) => `${head(scope, numbers)}${value(scope, numbers)}${tail}`;
}

export function checkedSum(a: Node, b: Node, checks: ValueChecks): Node {
  return (scope, numbers) => checks.add(a(scope, numbers), b(scope, numbers));
}

export function checkedBits(value: Node, checks: ValueChecks): Node {
  return (scope, numbers) => checks.bits(value(scope, numbers));
}

export function checkedHole(value: Node, checks: ValueChecks): Node {
  return (scope, numbers) => checks.asText(value(scope, numbers));
}

/** A call of a function or a method. `callee` is the source of `fn`, for the error message. */
export function call(
  fn: Node,
  place: Place | undefined,
  args: readonly Node[],
  callee: string,
  host: Pick<Host, "leftBehind">,
): Node {
  const method = place && !place.name ? place : undefined;
  return (scope, numbers) => {
    const owner = method?.object(scope, numbers);
    const target = method ? owner[method.key(scope, numbers)] : fn(scope, numbers);
    const values = evaluateAll(args, scope, numbers);
    if (typeof target !== "function") throw new TypeError(`${callee} is not a function`);
    const result = Reflect.apply(target, owner, values);
    if (result instanceof Promise) host.leftBehind(result);
    return result;
  };
}

/** A call of the function `name` that is a statement by itself. */
export function discarded(name: Name, call: Node): Node {
  return (scope, numbers) => scope.resolve(name).discard(call(scope, numbers));
}

/** Deals with the value of a macro without a dot, which is not written. */
export interface UnusedValues {
  /**
   * Drops the value without awaiting it. A promise is recorded in case it is rejected later, and
   * the lost text of a defined block is reported.
   */
  ignoreResult(result: unknown): undefined;
  /** Reports that a macro did nothing but compute a value. */
  dropValue(): undefined;
}

/** A code macro. It is `idle` if it does nothing but compute a value. */
export function effect(
  program: Node,
  idle: boolean,
  helpers: UnusedValues,
): Node {
  if (idle) return (scope, numbers) => (program(scope, numbers), helpers.dropValue());
  return (scope, numbers) => helpers.ignoreResult(program(scope, numbers));
}

/** An arrow function of one or two parameters. */
export function arrow(names: Name[], body: Node): Node {
  if (names.length === 1) {
    return (scope, numbers) => (a: unknown) => body(scope.with(names, [a]), numbers);
  }
  return (scope, numbers) => (a: unknown, b: unknown) => body(scope.with(names, [a, b]), numbers);
}

function evaluateAll(nodes: readonly Node[], scope: Frame, numbers: number[]): unknown[] {
  const values = new Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) values[i] = nodes[i]!(scope, numbers);
  return values;
}
