// Long-run means from the backward error of a vector. It needs no second solve, and stiffness does not weaken it.
//
// Take the flows x(i) Q(i, j), and a spanning tree of the transitions, whatever their directions. An edge of the tree
// parts the states in two, and the net flow between the parts is a share d of the edge's own. Changing each such rate
// by its share d makes x exactly stationary. By the Markov chain tree theorem, a stationary probability is a quotient of
// sums of products in which no rate occurs twice (O'Cinneide, "Entrywise perturbation theory and error analysis for
// Markov chains"). So each element of x / sum(x) is within a factor of
//
//     exp(sum of d / (1 - d) over the tree)
//
// of its true value. The tree takes the greatest flows, so that nothing much greater than an edge's own crosses its cut.
import { UNIT_ROUNDOFF } from "../core/index.js";
import { Buckets, type Chain, DisjointSets, groupedBy, type PagedVector } from "../matrix/index.js";
import { type Mean, type MeansBound, Normalised } from "./means.js";
import { ExactSum, LEAST_NORMAL, OUTWARD } from "./rounding.js";

/** The memory that the check takes for each transition. */
export const BYTES_PER_FLOW = 40;

/** The binary exponents of doubles, from the greatest. */
const EXPONENTS = { greatest: 1023, count: 2048 };

interface Flows {
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly sizes: Float64Array;
}

/** By state: the number of its edges in the tree, and their indices combined by xor, which names the last one left. */
interface Tree {
  readonly degrees: Int32Array;
  readonly edges: Int32Array;
}

/** Each error also bounds the sum of |r| |x / sum(x) - pi|. Nothing is proved unless every element of x is positive. */
export function boundBySpanningTree(chain: Chain, measures: readonly PagedVector[], x: Float64Array): MeansBound {
  // Rounding a flow changes its rate by a share u, and a product has fewer rates than there are states.
  const rounding = 2 * chain.size * UNIT_ROUNDOFF;
  const error = x.every((value) => value > 0) ? backwardError(chain, x) : Infinity;
  const within =
    (logarithm: number) =>
    ({ magnitude }: Mean) =>
      magnitude * Math.expm1(OUTWARD * logarithm);
  return new Normalised(chain, x).means(measures, within(error + rounding), within(rounding));
}

/** The sum of d / (1 - d). The leaves are taken off one by one, each passing its net outflow on to its neighbour. */
function backwardError(chain: Chain, x: Float64Array): number {
  const flows = flowsOf(chain, x);
  const { degrees, edges } = heaviestTree(chain.size, flows);
  const { starts, terms } = signedFlows(chain.size, flows);
  const subnormal = chain.transitions * LEAST_NORMAL;
  const passedOn = new Map<number, ExactSum>();
  let [error, removed] = [0, 0];
  for (let first = 0; first < chain.size; first++) {
    for (let leaf = first; degrees[leaf] === 1; removed++) {
      const outflow = passedOn.get(leaf) ?? new ExactSum();
      passedOn.delete(leaf);
      for (let at = starts[leaf]; at < starts[leaf + 1]; at++) outflow.add(terms[at]);
      const edge = edges[leaf];
      const share = (OUTWARD * (outflow.magnitude + subnormal)) / flows.sizes[edge];
      if (!(share < 1)) return Infinity;
      error += share / (1 - share);

      const neighbour = flows.sources[edge] ^ flows.targets[edge] ^ leaf;
      const earlier = passedOn.get(neighbour);
      if (earlier) earlier.addAll(outflow);
      else passedOn.set(neighbour, outflow);
      degrees[leaf] = 0;
      degrees[neighbour]--;
      edges[neighbour] ^= edge;
      leaf = neighbour;
    }
  }
  return removed === chain.size - 1 ? error : Infinity;
}

function flowsOf(chain: Chain, x: Float64Array): Flows {
  const [sources, targets] = [new Int32Array(chain.transitions), new Int32Array(chain.transitions)];
  const sizes = new Float64Array(chain.transitions);
  let edge = 0;
  chain.forEachTransition((source, target, rate) => {
    sources[edge] = source;
    targets[edge] = target;
    sizes[edge++] = x[source] * rate;
  });
  return { sources, targets, sizes };
}

/** Kruskal's algorithm, with the flows ordered by their exponents alone. */
function heaviestTree(size: number, { sources, targets, sizes }: Flows): Tree {
  const ranks = new Uint16Array(sizes.length);
  for (let edge = 0; edge < sizes.length; edge++) {
    const rank = EXPONENTS.greatest - Math.floor(Math.log2(sizes[edge]));
    ranks[edge] = Math.max(0, Math.min(rank, EXPONENTS.count - 1));
  }
  const parts = new DisjointSets(size);
  const [degrees, edges] = [new Int32Array(size), new Int32Array(size)];
  for (const edge of groupedBy(ranks, EXPONENTS.count).members) {
    if (!parts.join(sources[edge], targets[edge])) continue;
    for (const end of [sources[edge], targets[edge]]) {
      degrees[end]++;
      edges[end] ^= edge;
    }
  }
  return { degrees, edges };
}

/** State by state, its outflows and the negatives of its inflows. */
function signedFlows(size: number, { sources, targets, sizes }: Flows): { starts: Int32Array; terms: Float64Array } {
  const buckets = new Buckets(size, (count) => {
    sources.forEach((state) => void count(state));
    targets.forEach((state) => void count(state));
  });
  const terms = new Float64Array(2 * sizes.length);
  for (let edge = 0; edge < sizes.length; edge++) {
    terms[buckets.place(sources[edge])] = sizes[edge];
    terms[buckets.place(targets[edge])] = -sizes[edge];
  }
  return { starts: buckets.starts, terms };
}
