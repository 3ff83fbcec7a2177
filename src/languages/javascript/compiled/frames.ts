/** The frame round the body of a block: its local names, as constants that hold cells. */
import { cellParameter, nameParameter } from "../generated_names.ts";

/** What the code of a body does with names. */
export class Usage {
  readonly used: Set<string> = new Set();
  readonly declared: Set<string> = new Set();
  /** It runs code that is not known yet, such as an include, which may declare anything. */
  dynamic = false;
  /** It calls a function. */
  calls = false;
}

interface FramePlan {
  /** The constants that hold this frame and the one round it. */
  readonly name: string;
  readonly outer: string;
  /** Names, with expressions for their values. */
  readonly locals: readonly [string, string][];
  /** It is the body of a defined block. */
  readonly isCall: boolean;
  /** What the body declares is its own. */
  readonly strict: boolean;
}

/** `statements` within their frame. What of their `usage` reaches beyond it is added to `beyond`. */
export function framed(frame: FramePlan, statements: string, usage: Usage, beyond: Usage): string {
  const { name: own, outer, locals, isCall, strict } = frame;
  const values = new Map(locals);
  for (const name of !strict ? [] : usage.dynamic ? usage.used : usage.declared) {
    if (!values.has(name)) values.set(name, `UNSET, ${outer}.resolve(${nameParameter(name)})`);
  }
  for (const name of [...usage.used, ...values.keys()]) beyond.used.add(name);
  if (!strict && !isCall) {
    for (const name of usage.declared) if (!values.has(name)) beyond.declared.add(name);
    beyond.dynamic ||= usage.dynamic;
    beyond.calls ||= usage.calls;
  }

  const open = strict && (usage.dynamic || usage.calls);
  if (values.size === 0 && !open && !isCall) return `{ const ${own} = ${outer};\n${statements}}\n`;
  if (isCall && !strict && (usage.dynamic || usage.declared.size > 0)) {
    statements = `${own}.call = new Call(); try {\n${statements}} finally { ${own}.call.end(); }\n`;
  }
  const cells = [...values].map(([name, value]) =>
    `const ${cellParameter(name)} = new Cell(${nameParameter(name)}, ${value});\n`
  );
  const list = [...values.keys()].map(cellParameter);
  return `{ ${
    cells.join("")
  }const ${own} = r.scope = new Frame(${outer}, [${list}], ${open});\n${statements}}\n`;
}
