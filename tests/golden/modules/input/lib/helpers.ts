import { hex } from "./hex.ts";

export function constant(name: string, value: number): void {
  Mucgly.puts(`#define ${name} ${hex(value)}`);
}
