/**
 * Writes the code that makes the frame for a block's body, with a variable for each of its cells.
 */
import { cellParameter, nameParameter } from "../generated_names.ts";

/** What the code of a body does with names. */
export class Usage {
  readonly used: Set<string> = new Set();
  /** The names that the body's own macros declare. An include may declare any other name. */
  readonly declared: Set<string> = new Set();
  /** Whether the body makes a function, which keeps the cells that it was made with. */
  makesFunctions = false;
}

interface FramePlan {
  /** The names of the constants that hold this frame and the one round it. */
  readonly name: string;
  readonly outer: string;
  /** Names, with expressions for their values. */
  readonly locals: readonly [string, string][];
  /** Whether this is the body of a defined block. */
  readonly isCall: boolean;
  /** Whether what the body declares is local to it. */
  readonly strict: boolean;
}

/**
 * Puts `statements` within their frame, and adds their `usage` to `beyond`, the enclosing body's.
 *
 * Under strict, any code may declare any name in the frame, by way of an include that a helper or a
 * getter asks for. So each name needs a cell of the frame's own, which stands for the outer one until
 * it is declared. Making those takes time in each turn. Unless a function could keep them, the body
 * borrows the outer cells, and gets its own only when other code first looks into the frame.
 */
export function framed(frame: FramePlan, statements: string, usage: Usage, beyond: Usage): string {
  const { name: own, outer, locals, isCall, strict } = frame;
  const values = new Map(locals);
  const borrowed: string[] = [];
  for (const name of strict ? usage.used : []) {
    if (values.has(name)) continue;
    if (!usage.makesFunctions && !usage.declared.has(name)) borrowed.push(name);
    else values.set(name, `UNSET, ${cellParameter(name)}`);
  }
  for (const name of [...usage.used, ...values.keys()]) beyond.used.add(name);
  beyond.makesFunctions ||= usage.makesFunctions || isCall;

  if (isCall && !strict) {
    statements = `${own}.call = new Call(); try {\n${statements}} finally { ${own}.call.end(); }\n`;
  }
  const cells = [...values].map(([name, value]) => `new Cell(${nameParameter(name)}, ${value})`);
  const outside = borrowed.map((name, i) => `, outer${i} = ${cellParameter(name)}`);
  const inside = [
    ...[...values.keys()].map((name, i) => `const ${cellParameter(name)} = ${own}.cells[${i}];`),
    ...borrowed.map((name, i) => `let ${cellParameter(name)} = outer${i};`),
  ];
  const resolved = borrowed.map((name) =>
    `${cellParameter(name)} = ${own}.resolve(${nameParameter(name)});`
  );
  // V8 allocates a function that is assigned directly to a property in its old generation, slowly.
  const onFirstLook = `const look = () => { ${resolved.join("")} }; ${own}.onFirstLook = look;`;
  if (borrowed.length > 0) inside.push(onFirstLook);
  return `{ const ${own} = r.scope = new Frame(${outer}, [${cells}], ${strict})${
    outside.join("")
  };\n` +
    `{ ${inside.join("\n")}\n${statements}} }\n`;
}
