/**
 * Calls Prism, Ruby's own parser, compiled to WebAssembly. Prism needs no system calls, so all of
 * them are refused. The package's JavaScript is not used, because it needs `node:wasi`, and takes
 * several times as long as the parse to read the result.
 */
import { largeFile } from "../../../base/large_files.ts";
import { type CommentsAndErrors, Deserializer, type Node, type Span } from "./deserialize.ts";

type Serialize = (buffer: number, source: number, length: number, options: number) => void;

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  calloc(count: number, size: number): number;
  free(pointer: number): void;
  pm_buffer_sizeof(): number;
  pm_buffer_init(buffer: number): void;
  pm_buffer_value(buffer: number): number;
  pm_buffer_length(buffer: number): number;
  pm_buffer_free(buffer: number): void;
  pm_token_type_name(type: number): number;
  pm_serialize_parse: Serialize;
  pm_serialize_lex: Serialize;
}

const NOT_SUPPORTED = 58;
const encoder = new TextEncoder();
// deno-fmt-ignore
const OPTIONS = Uint8Array.of(
  0, 0, 0, 0, // no file name
  1, 0, 0, 0, // the first line
  5, 0, 0, 0, ...encoder.encode("UTF-8"),
  0, 0, 0, // no frozen literals, no flags, the latest Ruby
  1, // the text is decoded already, so a magic comment changes nothing
  0, 1, 0, // not the main script but a part of one, in which `yield` may stand anywhere
  0, 0, 0, 0, // no outer scopes
);

let instance: Exports | undefined;
const tokenNames: string[] = [];

/**
 * Parses Ruby into a tree, comments and errors. If `wanted` is given, only the methods whose code
 * matches it have a body. Throws a `RangeError` if the text nests too deep for the stack.
 */
export function parseRuby(text: string, wanted?: RegExp): CommentsAndErrors & { root: Node } {
  return call("pm_serialize_parse", text, (result) => result.tree(wanted));
}

/** Splits Ruby into tokens, each with Prism's name for its type, such as `KEYWORD_DEF`. */
export function lexRuby(text: string): CommentsAndErrors & { tokens: (Span & { name: string })[] } {
  const result = call("pm_serialize_lex", text, (result) => result.tokens());
  const tokens = result.tokens.map(({ type, start, end }) => ({ name: nameOf(type), start, end }));
  return { ...result, tokens };
}

function start(): Exports {
  const system = new Proxy({}, { get: () => () => NOT_SUPPORTED });
  const { exports } = new WebAssembly.Instance(largeFile("prism").content, {
    wasi_snapshot_preview1: system,
  });
  const prism = exports as unknown as Exports;
  prism._initialize();
  return prism;
}

function call<T>(
  entry: "pm_serialize_parse" | "pm_serialize_lex",
  text: string,
  read: (result: Deserializer) => T,
): T {
  const prism = instance ??= start();
  const source = encoder.encode(text);
  const size = prism.pm_buffer_sizeof();
  const buffer = prism.calloc(1, size + OPTIONS.length + source.length + 1);
  const [options, input] = [buffer + size, buffer + size + OPTIONS.length];
  const memory = new Uint8Array(prism.memory.buffer);
  memory.set(OPTIONS, options);
  memory.set(source, input);
  try {
    prism.pm_buffer_init(buffer);
    prism[entry](buffer, input, source.length, options);
    const [at, length] = [prism.pm_buffer_value(buffer), prism.pm_buffer_length(buffer)];
    const result = read(
      new Deserializer(new Uint8Array(prism.memory.buffer, at, length), text, source),
    );
    prism.pm_buffer_free(buffer);
    prism.free(buffer);
    return result;
  } catch (cause) {
    // A stack that has overflowed leaves the instance's memory in an unknown state.
    instance = undefined;
    throw new RangeError("it nests too deep", { cause });
  }
}

function nameOf(type: number): string {
  if (tokenNames[type]) return tokenNames[type];
  const name = new Uint8Array(instance!.memory.buffer, instance!.pm_token_type_name(type));
  return tokenNames[type] = String.fromCharCode(...name.subarray(0, name.indexOf(0)));
}
