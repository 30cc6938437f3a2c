// State reduction after Grassmann, Taksar and Heyman, "Regenerative analysis and steady state distributions for Markov
// chains". A pivot is the sum of the rates out of a state, never a difference, so each result has a small relative error.
import { OutOfReachError } from "@sojourn/bdd";
import type { SolverOptions } from "../core/index.js";
import type { Chain } from "../matrix/index.js";
import { DENSE_COST, reduceDense } from "./dense-reduction.js";
import { Graph, type Pivot, type Reducible, SMALLEST_PIVOT } from "./reduction-graph.js";

export interface Reduction {
  readonly pivots: Pivot[];
  /** In sparse updates. */
  readonly work: number;
}

/** An update takes about as long as this many multiplications in a sweep. */
export const UPDATE_COST = 30;
/** An entry takes about this much of the JavaScript heap, which holds no more than the second number. */
const BYTES_PER_ENTRY = 60;
const MOST_ENTRIES = 2e7;
/** Setting up and removing one state costs about this many updates. */
const STATE_COST = 60;
/** Below this many states, what remains is always reduced as a dense matrix. */
const DENSE_STATES = 16;

/** The least work that a reduction takes, even without any fill-in. */
export function leastEliminationWork(chain: Chain): number {
  return UPDATE_COST * (STATE_COST * chain.size + 10 * chain.transitions);
}

/**
 * Removes the states one by one, the cheapest first (Markowitz), and the last ones as a dense matrix. With a gain, each
 * pivot records its row; without, its column, and one state remains. Undefined means too many updates or entries.
 */
export function reduce(
  problem: Reducible,
  allowance: number,
  { monitor }: Pick<SolverOptions, "monitor">,
): Reduction | undefined {
  const { chain } = problem;
  const mostEntries = Math.min(MOST_ENTRIES, chain.workspace.heap.available / BYTES_PER_ENTRY);
  let work = leastEliminationWork(chain) / UPDATE_COST;
  if (work > allowance || chain.transitions > mostEntries) return undefined;
  const graph = new Graph(problem);
  const queue = new CostQueue(chain.size);
  for (let state = chain.size - 1; state >= 0; state--) queue.set(state, graph.cost(state));
  const pivots: Pivot[] = [];
  for (let left = chain.size; left > DENSE_STATES; left--) {
    const state = queue.takeCheapest();
    if (state === undefined) break;
    const cost = graph.cost(state);
    // Pivots only get dearer, so the present price of those that are left is a floor.
    if (work + Math.min(cost * (left - Math.sqrt(cost)), DENSE_COST * left ** 3) > allowance) return undefined;
    if (cost > 3 * DENSE_COST * left ** 2 && chain.workspace.roomFor(left * (left + 2)) > 0) break;
    if (graph.entries > mostEntries) return undefined;
    // A state that is hardly ever left waits for the end, where the dense reduction knows what to do with it.
    if (graph.exitRate(state) < SMALLEST_PIVOT) continue;
    work -= graph.updates;
    pivots.push(graph.remove(state, (neighbour) => queue.set(neighbour, graph.cost(neighbour))));
    work += graph.updates;
    if (left % 64 === 0) monitor?.progress({ phase: "eliminating states", fraction: 1 - left / chain.size });
  }
  const last = reduceDense(chain.workspace, graph, monitor);
  return { pivots: pivots.concat(last), work: work + DENSE_COST * last.length ** 3 };
}

/** For a reduction that was asked for by name, and has failed. */
export function refuseElimination({ size }: Chain): never {
  const states = size.toLocaleString("en-US");
  throw new OutOfReachError(`Eliminating ${states} states takes too much memory or time. Try --method auto.`);
}

/** States in buckets of about equal cost. An entry that is out of date is skipped when it comes up. */
class CostQueue {
  private readonly buckets: number[][] = [];
  private readonly bucketOf: Int32Array;
  private cheapest = 0;

  constructor(size: number) {
    this.bucketOf = new Int32Array(size).fill(-1);
  }

  set(state: number, cost: number): void {
    const bucket = Math.floor(8 * Math.log2(1 + cost));
    if (this.bucketOf[state] === bucket) return;
    this.bucketOf[state] = bucket;
    while (this.buckets.length <= bucket) this.buckets.push([]);
    this.buckets[bucket].push(state);
    this.cheapest = Math.min(this.cheapest, bucket);
  }

  takeCheapest(): number | undefined {
    while (this.cheapest < this.buckets.length) {
      const state = this.buckets[this.cheapest].pop();
      if (state === undefined) this.cheapest++;
      else if (this.bucketOf[state] === this.cheapest) {
        this.bucketOf[state] = -1;
        return state;
      }
    }
    return undefined;
  }
}
