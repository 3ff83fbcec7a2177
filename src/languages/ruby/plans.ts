/** Keeps the plans of one environment, under the numbers that Ruby knows them by. */
import type { Token } from "../../syntax/tokens.ts";
import { Block, type Node } from "../../syntax/tree.ts";
import { Plan, type PlanHost } from "./plan.ts";
import { Ledger } from "./log_player.ts";

interface Entry {
  readonly id: number;
  readonly plan: Plan;
  readonly tokens: readonly unknown[];
  /** How many runs of the plan are under way. */
  runs: number;
}

export class Plans {
  readonly ledger: Ledger = new Ledger();
  readonly #live = new Map<number, Plan>();
  /**
   * The plans by their block's last token. A file that is included again has the same tokens, in a
   * new tree.
   */
  readonly #known = new WeakMap<object, Entry>();
  #count = 0;

  constructor(readonly planHost: PlanHost) {}

  get(id: number): Plan | undefined {
    return this.#live.get(id);
  }

  /**
   * Returns the number of a tree's plan, and makes the plan if need be. The number is valid until
   * `release` is called.
   */
  take(tree: Block, begun: boolean): { id: number; release(): void } {
    const key = tree.end!;
    // An opening command with inner macros is a new token each time, though it may read the same.
    const tokens = [begun, tree.opening.text, ...tokensOf([tree]).slice(1)];
    let entry = this.#known.get(key);
    if (entry?.tokens.length !== tokens.length || entry.tokens.some((t, i) => t !== tokens[i])) {
      entry = { id: ++this.#count, plan: new Plan(this.planHost, tree, begun), tokens, runs: 0 };
      this.#known.set(key, entry);
    }
    const { id, plan } = entry;
    entry.runs++;
    this.#live.set(id, plan);
    this.ledger.steps.set(id, plan.steps);
    const release = () => {
      if (--entry.runs > 0 || plan.defines) return;
      this.#live.delete(id);
      this.ledger.steps.delete(id);
    };
    return { id, release };
  }
}

function tokensOf(nodes: readonly Node[]): Token[] {
  return nodes.flatMap((node) =>
    node instanceof Block
      ? node.parts.flatMap(({ macro, body }) => [macro, ...tokensOf(body)])
      : node
  );
}
