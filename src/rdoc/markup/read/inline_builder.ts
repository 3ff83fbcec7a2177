/** Nests inline nodes for the parsers of RDoc, Markdown and RD. */
import { MAX_DEPTH, RdocError } from "../error.ts";
import type { Inline, Position } from "../tree.ts";

/**
 * Builds a tree from a flat run of nodes, openers such as `<b>`, and closers such as `</b>`. An
 * opener is added as text, and stays text unless a closer matches it. So no text is scanned twice.
 */
export class InlineBuilder {
  readonly #position: Position;
  readonly #nodes: Inline[] = [];
  /** For each kind of opener, the indexes in `#nodes` of those that still wait for a closer. */
  readonly #openers = new Map<string, number[]>();
  readonly #heights = new Map<Inline, number>();

  constructor(position: Position) {
    this.#position = position;
  }

  add(node: Inline): void {
    this.#nodes.push(node);
  }

  open(kind: string, source: string): void {
    if (!this.#openers.has(kind)) this.#openers.set(kind, []);
    this.#openers.get(kind)!.push(this.#nodes.length);
    this.add({ type: "text", text: source });
  }

  isOpen(kind: string): boolean {
    return Boolean(this.#openers.get(kind)?.length);
  }

  /** Leaves the latest opener of `kind` as text. */
  abandon(kind: string): void {
    this.#openers.get(kind)!.pop();
  }

  /**
   * Replaces the latest opener of `kind`, and all that follows it, with the node that `wrap`
   * returns.
   */
  close(kind: string, wrap: (children: Inline[]) => Inline | undefined): void {
    const start = this.#openers.get(kind)!.at(-1)!;
    for (const indexes of this.#openers.values()) {
      while (indexes.length > 0 && indexes.at(-1)! >= start) indexes.pop();
    }
    const children = joinText(this.#nodes.splice(start).slice(1));
    const height = 1 +
      children.reduce((max, node) => Math.max(max, this.#heights.get(node) ?? 0), 0);
    if (height > MAX_DEPTH) {
      throw new RdocError(`Tags and links nest over ${MAX_DEPTH} deep`, this.#position);
    }
    const parent = wrap(children);
    if (!parent) return;
    this.#heights.set(parent, height);
    this.add(parent);
  }

  finish(): Inline[] {
    return joinText(this.#nodes);
  }
}

function joinText(nodes: readonly Inline[]): Inline[] {
  const joined: Inline[] = [];
  for (const node of nodes) {
    const last = joined.at(-1);
    if (node.type === "text" && last?.type === "text" && node.literal === last.literal) {
      last.text += node.text;
    } else {
      joined.push(node);
    }
  }
  return joined;
}
