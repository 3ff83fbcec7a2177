/** Builds the trees of blocks from tokens, and reports blocks that are ill formed. */
import { MAX_DEPTH, MAX_HELD, MAX_HELD_TEXT } from "../base/limits.ts";
import { REPLACEABLE, SHAPES, strayReason } from "./grammar.ts";
import { Macro, type Text, type Token } from "./tokens.ts";

/**
 * An item of a block's body. The commands that open, divide and end a block are not nodes, but are
 * kept in the `Block`.
 */
export type Node = Text | Macro | Block;

/** The opening command of a block, or one such as `:else`, and what follows it. */
export interface Part {
  readonly macro: Macro;
  readonly body: Node[];
}

export class Block {
  /** The parts in order. The first belongs to the opening command. */
  readonly parts: Part[];
  /** The block's `:end`, once that has been read. */
  end: Macro | undefined = undefined;

  constructor(readonly opening: Macro, body: Node[] = []) {
    this.parts = [{ macro: opening, body }];
  }

  get name(): string {
    return this.opening.name;
  }

  /** The body of the opening command. */
  get body(): Node[] {
    return this.parts[0]!.body;
  }

  part(name: string): Part | undefined {
    return this.parts.find(({ macro }) => macro.name === name);
  }

  /**
   * Returns a copy of the block with another opening command. The engine uses this once it has run
   * the inner macros of that command.
   */
  openedBy(opening: Macro): Block {
    const block = new Block(opening, this.body);
    block.parts.push(...this.parts.slice(1));
    block.end = this.end;
    return block;
  }
}

/**
 * Takes the tokens of one file in turn, checks that its blocks are well formed, and builds their
 * trees. Only the bodies of blocks that run later or again are kept, so that all else can stream.
 */
export class TreeBuilder {
  readonly #open: Block[] = [];
  /** The outermost open block whose body is kept. `#heldLength` counts its characters so far. */
  #held: Block | undefined = undefined;
  #heldLength = 0;

  /** If `roots` is given, the tree of the whole file is kept, and its top nodes are added there. */
  constructor(readonly roots?: Node[]) {}

  get innermost(): Block | undefined {
    return this.#open.at(-1);
  }

  add(token: Token): void {
    if (this.#held) this.#measure(token, this.#held);
    if (token instanceof Macro && token.role !== undefined) this.#structure(token);
    else if (this.#held || this.roots) this.#keep(token);
  }

  /** Throws if a block is still open. Call it at the end of the file. */
  finish(): void {
    const opening = this.innermost?.opening;
    if (opening) throw opening.fault(`Unclosed ":${opening.name}": the file ends before its :end`);
  }

  #structure(macro: Macro): void {
    const block = this.innermost;
    if (macro.role === "opener") return this.#begin(macro);
    if (macro.role === "jump") return this.#jump(macro);
    if (!block) return this.#stray(macro);
    if (macro.role === "part") return this.#divide(block, macro);
    this.#open.pop()!.end = macro;
    if (block === this.#held) this.#held = undefined;
  }

  #begin(opening: Macro): void {
    const block = new Block(opening);
    this.#keep(block);
    if (this.#open.push(block) > MAX_DEPTH) {
      throw opening.fault(`Blocks nest more than ${MAX_DEPTH} deep`);
    }
    if (!this.#held && SHAPES.get(block.name)!.held) [this.#held, this.#heldLength] = [block, 0];
  }

  #divide(block: Block, macro: Macro): void {
    const { name } = macro;
    const { parts, repeats } = SHAPES.get(block.name)!;
    if (!parts.includes(name)) {
      const { line } = block.opening.location;
      return this.#stray(macro, `the ":${block.name}" on line ${line} is still open`);
    }
    const last = block.parts.at(-1)!.macro.name;
    if (parts.indexOf(name) < parts.indexOf(last) || name === last && name !== repeats) {
      throw macro.fault(`":${name}" cannot follow ":${last}"`);
    }
    if (name !== repeats && macro.text.trim() !== "") {
      if (name !== "else") {
        throw macro.fault(`":${name}" takes no argument`, "put the text after it");
      }
      throw macro.fault('":else" takes no condition', repeats && `use :${repeats}`);
    }
    block.parts.push({ macro, body: [] });
  }

  #jump(macro: Macro): void {
    const owner = this.#open.findLast(({ name, parts }) =>
      name === "define" || SHAPES.get(name)!.loops && parts.at(-1)!.macro.name !== "else"
    );
    if (!owner || owner.name === "define") return this.#stray(macro);
    if (macro.text.trim() !== "") {
      throw macro.fault(`":${macro.name}" takes no argument`, "put it within an :if");
    }
    this.#keep(macro);
  }

  #stray(macro: Macro, reason: string = strayReason(macro.name)): void {
    // Within a defined block, the name may be a command that the template adds before the call.
    const mayBeAddedLater = REPLACEABLE.has(macro.name) && !macro.rules.slipsFail &&
      this.#open.some(({ name }) => name === "define");
    if (!mayBeAddedLater) throw macro.fault(`Stray ":${macro.name}": ${reason}`);
    macro.role = undefined;
    this.#keep(macro);
  }

  #keep(node: Node): void {
    if (!this.#held && !this.roots) return;
    const parts = this.innermost?.parts;
    if (parts?.length === 1 && parts[0]!.macro.name === "case") return requireBlank(node);
    (parts?.at(-1)?.body ?? this.roots!).push(node);
  }

  #measure(token: Token, { opening }: Block): void {
    this.#heldLength += token instanceof Macro ? token.end - token.start : token.text.length;
    if (this.#heldLength <= MAX_HELD) return;
    const problem = `This ":${opening.name}" block is longer than ${MAX_HELD_TEXT}`;
    throw opening.fault(problem, "is its :end missing?");
  }
}

function requireBlank(node: Node): void {
  const problem = 'Only white space may stand between ":case" and its first ":when"';
  const token = node instanceof Block ? node.opening : node;
  if (token instanceof Macro) {
    if (token.kind !== "comment") throw token.fault(problem);
  } else if (token.text.trim() !== "") throw token.fault(problem, token.text.search(/\S/));
}

/** Returns the tokens that `nodes` were built from, in the order of the text. */
export function tokensIn(nodes: readonly Node[], tokens: Token[] = []): Token[] {
  for (const node of nodes) {
    if (!(node instanceof Block)) {
      tokens.push(node);
      continue;
    }
    for (const { macro, body } of node.parts) {
      tokens.push(macro);
      tokensIn(body, tokens);
    }
    if (node.end) tokens.push(node.end);
  }
  return tokens;
}

/** Returns every macro in `nodes` in the order of the text, including the commands of blocks. */
export function macrosIn(nodes: readonly Node[]): Macro[] {
  return tokensIn(nodes).filter((token) => token instanceof Macro);
}
