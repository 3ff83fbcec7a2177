/** Runs a block's tree for Ruby, a macro at a time. */
import { Fault } from "../../base/fault.ts";
import type { Eventual, Task } from "../../base/task.ts";
import { Macro, Text } from "../../syntax/tokens.ts";
import { Block, type Node } from "../../syntax/tree.ts";
import type { Code, Jump, Loop, Program, Runtime, Scope, Use } from "../language.ts";

interface Steps {
  compile(code: Code, use: Use): Program;
  turns(header: Code, scope: Scope): Generator<Scope>;
  define(header: Code, scope: Scope, body: (scope: Scope) => Eventual<string>): void;
}

export function treeLoop(ruby: Steps, turns: Generator<Scope>): Loop {
  return {
    // deno-lint-ignore require-yield
    *first() {
      return turns.next().value;
    },
    *rest(block, runtime) {
      yield* eachTurn(ruby, turns, block, runtime);
    },
    // deno-lint-ignore require-yield
    *close() {
      turns.return(undefined);
    },
  };
}

function* eachTurn(ruby: Steps, turns: Generator<Scope>, block: Block, runtime: Runtime): Task {
  const outer = runtime.scope;
  for (const scope of turns) {
    runtime.scope = scope;
    const jump = yield* runTree(ruby, block.body, runtime);
    runtime.macro = block.opening;
    yield* runtime.conclude(undefined) ?? [];
    if (jump === "break") break;
  }
  runtime.scope = outer;
}

export function* runTree(
  ruby: Steps,
  tree: Block | readonly Node[],
  runtime: Runtime,
): Task<Jump | undefined> {
  if (tree instanceof Block) return yield* runBlock(ruby, tree, runtime);
  for (const node of tree) {
    if (node instanceof Text) runtime.copy(node);
    else if (node instanceof Macro) {
      if (node.role === "jump") return node.name as Jump;
      yield* runtime.perform(node) ?? [];
    } else {
      const restore = node.opening.indents ? runtime.indent(node.opening) : undefined;
      const jump = yield* runBlock(ruby, node, runtime);
      restore?.();
      if (jump) return jump;
    }
  }
}

function* runBlock(ruby: Steps, block: Block, runtime: Runtime): Task<Jump | undefined> {
  if (block.name === "raw") return yield* runTree(ruby, block.body, runtime);
  if (block.name === "if") {
    for (const { macro, body } of block.parts) {
      const test = runtime.macro = yield* runtime.resolve(macro);
      if (macro.name === "else" || ruby.compile(test, "test")(runtime.scope)) {
        return yield* runTree(ruby, body, runtime);
      }
    }
    return;
  }
  const opening = runtime.macro = yield* runtime.resolve(block.opening);
  if (block.name === "for") {
    yield* eachTurn(ruby, ruby.turns(opening, runtime.scope), block, runtime);
  } else if (block.name === "define") {
    const call = runtime.define(block, (child, scope: Scope) => {
      child.scope = scope;
      return runTree(ruby, block.body, child);
    });
    ruby.define(opening, runtime.scope, call as (scope: Scope) => Eventual<string>);
  } else if (block.name === "divert") {
    const end = runtime.divert(opening);
    try {
      return yield* runTree(ruby, block.body, runtime);
    } finally {
      end();
    }
  } else throw new Fault(`Ruby has no ":${block.name}"`);
}
