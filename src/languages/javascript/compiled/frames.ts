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
 * Wraps `statements` in the code that makes their frame, and adds their `usage` to `outerUsage`,
 * which is that of the enclosing body.
 *
 * Under strict, any code may declare any name in the frame, because a helper or a getter can ask
 * for an include. So each name needs its own cell in the frame, which stands for the outer cell
 * until the name is declared. Making those cells would take time in each turn. The body therefore
 * borrows the outer cells, and gets its own only when other code first looks a name up in the
 * frame. A body that makes functions never borrows, because a function could keep a borrowed cell.
 */
export function framed(
  frame: FramePlan,
  statements: string,
  usage: Usage,
  outerUsage: Usage,
): string {
  const { name: own, outer, locals, isCall, strict } = frame;
  const values = new Map(locals);
  const borrowed: string[] = [];
  for (const name of strict ? usage.used : []) {
    if (values.has(name)) continue;
    if (!usage.makesFunctions && !usage.declared.has(name)) borrowed.push(name);
    else values.set(name, `UNSET, ${cellParameter(name)}`);
  }
  for (const name of [...usage.used, ...values.keys()]) outerUsage.used.add(name);
  outerUsage.makesFunctions ||= usage.makesFunctions || isCall;

  if (isCall && !strict) {
    statements =
      `${own}.call = new CallVariables(); try {\n${statements}} finally { ${own}.call.end(); }\n`;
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
  // The function gets a name first. If it were assigned directly to the property, V8 would allocate
  // it in the old generation, which is slow.
  const onFirstLook = `const look = () => { ${resolved.join("")} }; ${own}.onFirstLook = look;`;
  if (borrowed.length > 0) inside.push(onFirstLook);
  return `{ const ${own} = r.scope = new Frame(${outer}, [${cells}], ${strict})${
    outside.join("")
  };\n` +
    `{ ${inside.join("\n")}\n${statements}} }\n`;
}
