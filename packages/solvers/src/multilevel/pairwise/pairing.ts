// Aggregates that follow the flow of probability, by repeated pairing as in Notay, "An aggregation-based algebraic
// multigrid method". Smoothing ties the relative error of a state to that of the states which feed it most.
import { FLUSH_BELOW } from "../../../assembly/layout.js";
import { tuning } from "../../core/index.js";
import { type CompressedRows, groupedBy } from "../../matrix/index.js";

const UNPAIRED = -1;

/** A partition of the states, both ways round. */
export interface Groups {
  readonly groupOf: Int32Array;
  /** Group `g` has the states listed in `members` from `starts[g]` up to `starts[g + 1]`. */
  readonly starts: Int32Array;
  readonly members: Int32Array;
  /** Whether many groups are nearly closed. Their chain then has the slow transitions, and errs by no smooth factor. */
  readonly isStiff?: boolean;
}

/**
 * The aggregates for the distribution x, mostly of four states, given the transitions into each state. Undefined if the
 * chain cannot be made smaller without having less than `fewest` states. With `mayBeStiff`, nearly closed groups stay apart.
 */
export function groupByFlow(
  inflows: CompressedRows,
  x: Float64Array,
  fewest: number,
  mayBeStiff = false,
): Groups | undefined {
  const { shrink, mostRounds, fewStates, stiff } = tuning.multilevel.pairing;
  const states = new Int32Array(x.length + 1);
  for (let state = 0; state <= x.length; state++) states[state] = state;
  let groups: Groups = { groupOf: states.subarray(0, -1), starts: states, members: states };
  for (let round = 0; round < mostRounds; round++) {
    const merged = merge(groups, pairUp(inflows, x, groups));
    if (countOf(merged) < fewest) break;
    groups = merged;
    // Smoothing is blind to the slow flow between such groups, so it could not balance a pair of them.
    if (mayBeStiff && stiff.shrink * countOf(groups) <= x.length && closedShare(inflows, groups) >= stiff.closedShare)
      return { ...groups, isStiff: true };
    if (shrink * countOf(groups) <= x.length) return groups;
  }
  return countOf(groups) < x.length && x.length <= fewStates ? groups : undefined;
}

const countOf = (groups: Groups): number => groups.starts.length - 1;

/** Of the groups, the share whose rates nearly all stay inside. */
function closedShare({ starts, columns: sources, values: rates }: CompressedRows, groups: Groups): number {
  const { groupOf } = groups;
  const [inside, outside] = [0, 1].map(() => new Float64Array(countOf(groups)));
  for (let state = 0; state < groupOf.length; state++) {
    for (let entry = starts[state]; entry < starts[state + 1]; entry++) {
      const group = groupOf[sources[entry]];
      (group === groupOf[state] ? inside : outside)[group] += rates[entry];
    }
  }
  const { openRate } = tuning.multilevel.pairing.stiff;
  return inside.filter((rate, group) => outside[group] < openRate * rate).length / inside.length;
}

/**
 * Numbers the pairs. A group whose strong neighbours are all taken joins the pair of the strongest, so that no pair spans
 * a weak link. No group joins through such an extra member, or a pair would grow along a whole path.
 */
function pairUp(
  { starts: rowStarts, columns: sources, values: rates }: CompressedRows,
  x: Float64Array,
  { groupOf, starts, members }: Groups,
): Int32Array {
  const { strongShare, preference } = tuning.multilevel.pairing;
  const count = starts.length - 1;
  const pairOf = new Int32Array(count).fill(UNPAIRED);
  const isExtra = new Uint8Array(count);
  const supplies = new Float64Array(count);
  const neighbours = new Int32Array(count);
  let pairs = 0;
  for (let group = 0; group < count; group++) {
    if (pairOf[group] !== UNPAIRED) continue;
    let found = 0;
    let strongest = group;
    for (let at = starts[group]; at < starts[group + 1]; at++) {
      for (let entry = rowStarts[members[at]], end = rowStarts[members[at] + 1]; entry < end; entry++) {
        const neighbour = groupOf[sources[entry]];
        // Where probabilities have underflowed, the rates decide.
        const flow = (x[sources[entry]] + FLUSH_BELOW) * rates[entry];
        if (neighbour === group || flow === 0) continue;
        if (supplies[neighbour] === 0) neighbours[found++] = neighbour;
        supplies[neighbour] += flow;
        if (supplies[neighbour] > supplies[strongest]) strongest = neighbour;
      }
    }
    let partner = strongest;
    let needed = strongShare * supplies[strongest];
    for (let position = 0; position < found; position++) {
      const neighbour = neighbours[position];
      if (pairOf[neighbour] === UNPAIRED && supplies[neighbour] >= needed) {
        partner = neighbour;
        needed = preference * supplies[neighbour];
      }
      supplies[neighbour] = 0;
    }
    if (isExtra[partner]) partner = group;
    if (pairOf[partner] === UNPAIRED) pairOf[partner] = pairs++;
    else isExtra[group] = 1;
    pairOf[group] = pairOf[partner];
  }
  return pairOf;
}

function merge(groups: Groups, pairOf: Int32Array): Groups {
  const groupOf = groups.groupOf.map((group) => pairOf[group]);
  return { groupOf, ...groupedBy(groupOf, 1 + pairOf.reduce((most, pair) => Math.max(most, pair))) };
}
