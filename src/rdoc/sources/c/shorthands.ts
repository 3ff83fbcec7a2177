/** Expands the helpers of Ruby's own sources, such as `rb_file_const`, into general calls. */
import type { Call } from "./c_file.ts";

type Expand = (args: string[]) => [name: string, ...args: string[]][];

const SHORTHANDS: ReadonlyMap<string, Expand> = new Map<string, Expand>([
  ["rb_define_global_const", (args) => [["rb_define_const", "rb_cObject", ...args]]],
  ["rb_define_global_function", (args) => [["rb_define_method", "rb_mKernel", ...args]]],
  ["rb_file_const", (args) => [["rb_define_const", "rb_mFConst", ...args]]],
  [
    "rb_curses_define_const",
    ([name]) => [["rb_define_const", "mCurses", `"${name}"`, `UINT2NUM(${name})`]],
  ],
  ["define_filetest_function", (args) => [
    ["rb_define_method", "rb_mFileTest", ...args],
    ["rb_define_singleton_method", "rb_cFile", ...args],
  ]],
]);

/** Returns the calls that a shorthand stands for. Any other call is returned as it is. */
export function spelledOut(call: Call): Call[] {
  const calls = SHORTHANDS.get(call.name)?.(call.args);
  return calls?.map(([name, ...args]) => ({ ...call, name, args })) ?? [call];
}
