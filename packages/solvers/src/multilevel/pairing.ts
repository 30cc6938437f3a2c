// Aggregates that follow the flow of probability, by repeated pairing as in Notay, "An aggregation-based algebraic
// multigrid method". Smoothing ties the relative error of a state to that of the states which feed it most.
import type { Columns } from "./columns.js";

/** A neighbour is strong if it supplies this share of what the strongest one does. */
const STRONG_SHARE = 0.25;
/** A later neighbour must be this much stronger to be preferred. On a grid, that keeps the pairs aligned. */
const PREFERENCE = 1.25;
/** Added to each probability, so that the rates decide where probabilities have underflowed. */
const LEAST_PROBABILITY = 1e-250;
/** Pairing is repeated until a chain has shrunk by this factor, which keeps a W-cycle's work linear. */
const SHRINK = 3;
const MOST_ROUNDS = 5;
/** A chain of at most this many states is cheap to visit, however little it shrinks. */
const FEW_STATES = 16;
const UNPAIRED = -1;

/** A partition of the states, both ways round. */
export interface Groups {
  readonly groupOf: Int32Array;
  /** Group `g` has the states listed in `members` from `starts[g]` up to `starts[g + 1]`. */
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

/** The aggregates for the distribution x, mostly of four states. Undefined if the chain cannot be made smaller. */
export function groupByFlow(columns: Columns, x: Float64Array): Groups | undefined {
  const states = new Int32Array(x.length + 1);
  for (let state = 0; state <= x.length; state++) states[state] = state;
  let groups: Groups = { groupOf: states.subarray(0, -1), starts: states, members: states };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const merged = merge(groups, pairUp(columns, x, groups));
    if (countOf(merged) === 1) break;
    groups = merged;
    if (SHRINK * countOf(groups) <= x.length) return groups;
  }
  return countOf(groups) < x.length && x.length <= FEW_STATES ? groups : undefined;
}

const countOf = (groups: Groups): number => groups.starts.length - 1;

/**
 * Numbers the pairs. A group whose strong neighbours are all taken joins the pair of the strongest, so that no pair spans
 * a weak link. Nobody joins through such a guest, or a pair would grow along a whole stream.
 */
function pairUp(
  { firsts, sources, rates }: Columns,
  x: Float64Array,
  { groupOf, starts, members }: Groups,
): Int32Array {
  const count = starts.length - 1;
  const pairOf = new Int32Array(count).fill(UNPAIRED);
  const isGuest = new Uint8Array(count);
  const inflows = new Float64Array(count);
  const neighbours = new Int32Array(count);
  let pairs = 0;
  for (let group = 0; group < count; group++) {
    if (pairOf[group] !== UNPAIRED) continue;
    let found = 0;
    let strongest = group;
    for (let at = starts[group]; at < starts[group + 1]; at++) {
      for (let entry = firsts[members[at]], end = firsts[members[at] + 1]; entry < end; entry++) {
        const neighbour = groupOf[sources[entry]];
        const flow = (x[sources[entry]] + LEAST_PROBABILITY) * rates[entry];
        if (neighbour === group || flow === 0) continue;
        if (inflows[neighbour] === 0) neighbours[found++] = neighbour;
        inflows[neighbour] += flow;
        if (inflows[neighbour] > inflows[strongest]) strongest = neighbour;
      }
    }
    let partner = strongest;
    let needed = STRONG_SHARE * inflows[strongest];
    for (let position = 0; position < found; position++) {
      const neighbour = neighbours[position];
      if (pairOf[neighbour] === UNPAIRED && inflows[neighbour] >= needed) {
        partner = neighbour;
        needed = PREFERENCE * inflows[neighbour];
      }
      inflows[neighbour] = 0;
    }
    if (isGuest[partner]) partner = group;
    if (pairOf[partner] === UNPAIRED) pairOf[partner] = pairs++;
    else isGuest[group] = 1;
    pairOf[group] = pairOf[partner];
  }
  return pairOf;
}

function merge(groups: Groups, pairOf: Int32Array): Groups {
  const size = groups.groupOf.length;
  const groupOf = new Int32Array(size);
  let count = 0;
  for (let state = 0; state < size; state++) {
    groupOf[state] = pairOf[groups.groupOf[state]];
    count = Math.max(count, groupOf[state] + 1);
  }
  const starts = new Int32Array(count + 1);
  for (let state = 0; state < size; state++) starts[groupOf[state] + 1]++;
  for (let group = 0; group < count; group++) starts[group + 1] += starts[group];
  const next = starts.slice();
  const members = new Int32Array(size);
  for (let state = 0; state < size; state++) members[next[groupOf[state]]++] = state;
  return { groupOf, starts, members };
}
