// The ordering and the symbolic phase. Pivots stay on the diagonal and need no test of their size, so the order, the
// fill-in, the memory, the work and the bound on the rounding all follow from the pattern alone.
import { OutOfReachError, type Refusal } from "@sojourn/bdd";
import { type Monitor, tuning } from "../core/index.js";
import type { Chain } from "../matrix/index.js";
import type { Workspace } from "../runtime/index.js";
import { CostQueue } from "./cost-queue.js";
import { EliminationGraph, type Pattern } from "./elimination-graph.js";

export type NumberKind = keyof typeof tuning.direct.updateCost;

/** A value, and its column. */
const ENTRY_BYTES = { real: 12, extended: 20, complex: 20 };
/** The tables of the rows, the work row, the absorption rates and two solutions. */
const STATE_BYTES = 100;
const PIVOTS_PER_REPORT = 256;

export class EliminationPlan {
  readonly size: number;
  /** The states, in the order of their elimination. From `firstDense` on, each is taken to be linked to all others. */
  readonly order: Int32Array;
  readonly firstDense: number;
  /** Of both factors. */
  readonly entries: number = 0;
  /** Of the factorization, in its own kind of numbers. */
  readonly multiplications: number;
  /** The N of the error bound (1 + u)^N - 1, which docs/methods/elimination.md derives. */
  readonly roundings: number = 0;
  private readonly updates = { sparse: 0, dense: 0 };

  /** `symbolicWork` is what the plan took. */
  constructor(
    readonly pattern: Pattern,
    readonly graph: EliminationGraph,
    readonly kind: NumberKind,
    readonly symbolicWork: number,
  ) {
    const { ranks, sources, targets, eliminated } = graph;
    this.size = ranks.length;
    this.firstDense = eliminated;
    this.order = new Int32Array(this.size);
    for (let state = 0, dense = eliminated; state < this.size; state++) {
      if (ranks[state] < 0) ranks[state] = dense++;
      this.order[ranks[state]] = state;
      const isDense = ranks[state] >= eliminated;
      const above = isDense ? this.size - 1 - ranks[state] : sources.degrees[state];
      const beside = isDense ? above : targets.degrees[state];
      const additions = 32 - Math.clz32(beside);
      this.entries += above + beside + 2;
      this.updates[isDense ? "dense" : "sparse"] += above * (beside + 1);
      this.roundings += 2 * above * (additions + 3) + Math.max(above, beside) + additions + 4;
    }
    this.multiplications = this.updates.sparse + this.updates.dense;
  }

  /** Of one numeric phase. */
  get work(): number {
    return this.workIn(this.kind);
  }

  get bytes(): number {
    return this.bytesIn(this.kind);
  }

  workIn(kind: NumberKind): number {
    const { sparse, dense } = tuning.direct.updateCost[kind];
    return overhead("numeric", this.size, this.entries) + sparse * this.updates.sparse + dense * this.updates.dense;
  }

  bytesIn(kind: NumberKind): number {
    return bytesOf(kind, this.size, this.entries + this.pattern.columns.length);
  }
}

/**
 * Takes the state with the least Markowitz count first, until the rest is cheaper as a dense matrix. Undefined if the
 * plan and one numeric phase take more than the budget, or more memory than there is.
 */
export function planElimination(
  pattern: Pattern,
  kind: NumberKind,
  budget: number,
  { heap }: Workspace,
  monitor?: Monitor,
): EliminationPlan | undefined {
  const size = pattern.starts.length - 1;
  const { searchCost, updateCost, fillInGrowth, graphBytes } = tuning.direct;
  const { sparse, dense } = updateCost[kind];
  const room = heap.available;
  const graph = new EliminationGraph(pattern);
  const givenLinks = graph.links;
  const queue = new CostQueue(size);
  const requeue = ({ pool, starts, ends }: EliminationGraph["sources"], pivot: number): void => {
    for (let at = starts[pivot]; at < ends[pivot]; at++) {
      if (graph.ranks[pool[at]] < 0) queue.set(pool[at], graph.cost(pool[at]));
      else queue.delete(pool[at]);
    }
  };
  const giveUp = (work: number, bytes: number): undefined => {
    const reason =
      work > budget ? "its fill-in takes more work than its budget" : "its fill-in does not fit the memory";
    const figures = { "states left": size - graph.eliminated, "expected work": work, bytes };
    monitor?.explain({ event: "left", subject: "elimination", reason, figures });
  };
  const symbolicWork = (): number => overhead("symbolic", size, graph.links) + searchCost * graph.steps;

  for (let state = size - 1; state >= 0; state--) queue.set(state, graph.cost(state));
  for (let pivots = 1, updates = 0; graph.eliminated < size; pivots++) {
    const left = size - graph.eliminated;
    const pivot = queue.takeCheapest();
    const cost = graph.cost(pivot);
    if (sparse * cost > dense * left * left && bytesOf(kind, size, graph.links + left * left) < room) break;
    // Pivots get dearer until the rest is dense, so the present count is a floor for those that are left. Where fill-in
    // outruns the elimination, so is the count of a state of mean degree.
    const links = graph.links - graph.removedLinks;
    const floor = links > fillInGrowth * givenLinks ? Math.max(cost, (links / left) ** 2) : cost;
    const ahead = Math.min(sparse * floor * (left - Math.sqrt(floor)), (dense * left ** 3) / 3);
    const work = symbolicWork() + sparse * updates + ahead;
    const bytes = bytesOf(kind, size, graph.links) + graph.bytes;
    if (work > budget || bytes > room || graph.bytes > graphBytes) return giveUp(work, bytes);
    graph.eliminate(pivot);
    updates += cost * (graph.eliminated - (size - left));
    requeue(graph.targets, pivot);
    requeue(graph.sources, pivot);
    if (pivots % PIVOTS_PER_REPORT === 0) monitor?.progress({ phase: "ordering states", fraction: 1 - left / size });
  }
  const plan = new EliminationPlan(pattern, graph, kind, symbolicWork());
  const { entries, bytes } = plan;
  const work = plan.symbolicWork + plan.work;
  if (work > budget || bytes > room) return giveUp(work, bytes);
  const figures = { states: size, "dense states": size - plan.firstDense, entries, bytes, work };
  monitor?.explain({ event: "chose", subject: "elimination", reason: "its fill-in is within the budget", figures });
  return plan;
}

/** The work of an elimination without any fill-in. */
export function leastEliminationWork({ size, transitions }: Pick<Chain, "size" | "transitions">): number {
  return overhead("symbolic", size, transitions) + overhead("numeric", size, transitions + 2 * size);
}

/** For an elimination that nothing can replace, and that has no plan. */
export function refuseElimination(
  { size }: Pick<Chain, "size">,
  { method = "gth", alternatives = ["auto"] }: Pick<Refusal, "method" | "alternatives"> = {},
): never {
  throw new OutOfReachError(`Eliminating ${size.toLocaleString("en-US")} states takes too much memory or time.`, {
    reason: "fill-in",
    method,
    alternatives,
  });
}

function overhead(phase: "symbolic" | "numeric", states: number, entries: number): number {
  return tuning.direct.stateCost[phase] * states + tuning.direct.entryCost[phase] * entries;
}

function bytesOf(kind: NumberKind, states: number, entries: number): number {
  return STATE_BYTES * states + ENTRY_BYTES[kind] * entries;
}
