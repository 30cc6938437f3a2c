// The two passes over all transitions that find metastable sets; see src/multilevel/block. `pages` is laid out
// for the left side. A visitor lives in the scratch, as kernels allocate nothing.
import { Doubles, Records, Words } from "./arrays";
import { forEachRun } from "./entries";
import { pageRecord } from "./gather";

/** A transition with a smaller share of its source's exit rate joins no sets. */
const STRONG_SHARE = 0.01;

@unmanaged
class Ascent {
  x!: usize;
  flows!: usize;
  parents!: usize;

  visit(source: usize, target: usize, length: usize, values: usize, stride: usize): void {
    const x = this.x;
    const flows = this.flows;
    const parents = this.parents;
    for (const end = source + length; source < end; source += 8, target += 8, values += stride) {
      const from = load<f64>(flows + source);
      if (load<f64>(values) * load<f64>(x + source) < STRONG_SHARE * from) continue;
      const to = load<f64>(flows + target);
      if (inline.always(outranks(to, target, from, source)))
        inline.always(offer(parents + (source >> 1), flows, to, target));
      else inline.always(offer(parents + (target >> 1), flows, from, source));
    }
  }
}

/**
 * Points each state at the one with the most flow among itself and its neighbours, across a strong transition either
 * way. `flows` is x times the exit rates, and at first each state is its own parent.
 */
export function steepestAscent(
  first: i32,
  end: i32,
  scratch: usize,
  _result: usize,
  pages: Records,
  x: Doubles,
  flows: Doubles,
  parents: Words,
): void {
  const ascent = changetype<Ascent>(scratch);
  ascent.x = x;
  ascent.flows = flows;
  ascent.parents = parents;
  for (let page = first; page < end; page++) forEachRun(pageRecord(pages, page), ascent);
}

/** No two states rank the same, so the best offer wins in whatever order the threads make them. */
function outranks(flow: f64, state: usize, otherFlow: f64, other: usize): bool {
  return flow > otherFlow || (flow === otherFlow && state < other);
}

function offer(parent: usize, flows: usize, flow: f64, state: usize): void {
  for (let held = load<usize>(parent); inline.always(outranks(flow, state, load<f64>(flows + 8 * held), 8 * held)); ) {
    const found = atomic.cmpxchg<usize>(parent, held, state >> 3);
    if (found === held) return;
    held = found;
  }
}

@unmanaged
class CouplingSums {
  x!: usize;
  labels!: usize;
  count!: usize;
  sums!: usize;

  visit(source: usize, target: usize, length: usize, values: usize, stride: usize): void {
    const labels = this.labels;
    for (const end = source + length; source < end; source += 8, target += 8, values += stride) {
      const from = load<usize>(labels + (source >> 1));
      const to = load<usize>(labels + (target >> 1));
      if (from === to) continue;
      const sum = this.sums + 8 * (from * this.count + to);
      store<f64>(sum, load<f64>(sum) + load<f64>(values) * load<f64>(this.x + source));
    }
  }
}

/** Adds the flows between `count` sets to square matrices: one for each unit, which is a part of so many pages. */
export function sumCouplingFlows(
  first: i32,
  end: i32,
  scratch: usize,
  _result: usize,
  pages: Records,
  pageCount: i32,
  partLength: i32,
  x: Doubles,
  labels: Words,
  count: usize,
  matrices: Doubles,
): void {
  const coupling = changetype<CouplingSums>(scratch);
  coupling.x = x;
  coupling.labels = labels;
  coupling.count = count;
  for (let page = first * partLength; page < min(end * partLength, pageCount); page++) {
    coupling.sums = matrices + 8 * count * count * <usize>(page / partLength);
    forEachRun(pageRecord(pages, page), coupling);
  }
}
