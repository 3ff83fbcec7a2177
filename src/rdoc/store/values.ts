/** Defines the plain data that stands for Ruby's values in a store, and reads it safely. */

/** A Ruby value. An object is represented by the name of its class and its fields. */
export type Value =
  | null
  | boolean
  | number
  | string
  | Value[]
  | Map<Value, Value>
  | Named
  | Instance
  | Dumped;

export interface Named {
  readonly kind: "symbol" | "class";
  readonly name: string;
}

export interface Instance {
  readonly kind: "object" | "struct";
  readonly name: string;
  readonly fields: ReadonlyMap<string, Value>;
}

/**
 * An object that Ruby has stored through its class's own method, either as other values (`dumped`)
 * or as `bytes`.
 */
export interface Dumped {
  readonly kind: "dumped" | "bytes";
  readonly name: string;
  readonly data: Value;
}

export function symbol(name: string): Named {
  return { kind: "symbol", name };
}

export function instance(
  name: string,
  fields: Record<string, Value> = {},
  kind: Instance["kind"] = "object",
): Instance {
  return { kind, name, fields: new Map(Object.entries(fields)) };
}

export function dumped(name: string, data: Value[]): Dumped {
  return { kind: "dumped", name, data };
}

// A damaged store may hold anything. So each function below returns something empty if the value is
// not of the type that it expects.

function tagged(value: Value | undefined): Named | Instance | Dumped | undefined {
  return typeof value === "object" && value !== null && "kind" in value ? value : undefined;
}

/** A string, or the name of a symbol or of an object's class. */
export function textOf(value: Value | undefined): string {
  return typeof value === "string" ? value : tagged(value)?.name ?? "";
}

/** An array, or the array that an object was dumped as. */
export function listOf(value: Value | undefined): Value[] {
  const object = tagged(value);
  const list = object && "data" in object ? object.data : value;
  return Array.isArray(list) ? list : [];
}

export function fieldOf(value: Value | undefined, name: string): Value | undefined {
  const object = tagged(value);
  return object && "fields" in object ? object.fields.get(name) : undefined;
}

/** Reads a hash whose keys are strings or symbols. */
export function tableOf(value: Value | undefined): Map<string, Value> {
  return new Map(value instanceof Map ? [...value].map(([key, item]) => [textOf(key), item]) : []);
}
