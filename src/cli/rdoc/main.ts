/** `mucgly --rdoc` and `mucgly --ri`. Each takes the arguments after its flag, and gives the exit status. */

export async function rdocCommand(args: readonly string[]): Promise<number> {
  return await (await import("./rdoc.ts")).rdoc(args);
}

export async function riCommand(args: readonly string[]): Promise<number> {
  return (await import("./ri.ts")).ri(args);
}
