// Aggregated chains that are read off the multi-offset diagram. Chain 0 is the full one; a chain of `depth` has the
// first `depth` bits as its states. A unit of work is a strip of states, with the branches that write to it.

import { CEILING, wordAt } from "./aggregates";
import { Doubles, Records, Words } from "./arrays";
import {
  BAND_END_BIT,
  BAND_HEADER,
  BAND_LIST_BYTES,
  BRANCH_BAND,
  BRANCH_COLUMN,
  BRANCH_FINER_RATES,
  BRANCH_FINER_ROW,
  BRANCH_RATES,
  BRANCH_ROW,
  BRANCH_SIZE,
  ENTRY_COLUMN,
  ENTRY_ROW,
  ENTRY_SIZE,
  SUMS_BYTES,
  SUMS_HEADER,
  SUMS_START,
} from "./band-layout";
import { bytesOf, flush, storeLanes } from "./lanes";
import { dotRange } from "./vectors";

/** A JOR step from x into y. Branches are grouped by column. A state whose exits have underflowed keeps its value. */
export function relaxBands(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  stripStarts: Words,
  firstBranches: Words,
  branches: Records,
  chain: usize,
  depth: i32,
  exitRates: Doubles,
  x: Doubles,
  y: Doubles,
  omega: f64,
): void {
  const start = bytesOf(wordAt(stripStarts, first));
  const stop = bytesOf(wordAt(stripStarts, end));
  memory.fill(y + start, 0, stop - start);
  const last = branches + BRANCH_SIZE * wordAt(firstBranches, end);
  for (let branch = branches + BRANCH_SIZE * wordAt(firstBranches, first); branch < last; branch += BRANCH_SIZE) {
    const from = x + load<usize>(branch, BRANCH_ROW);
    const to = y + load<usize>(branch, BRANCH_COLUMN);
    addInflow(load<usize>(branch, BRANCH_BAND), chain, depth, from, to, load<usize>(branch, BRANCH_RATES));
  }
  for (let at = start; at < stop; at += 16) {
    const exit = v128.load(exitRates + at);
    const old = v128.load(x + at);
    const balanced = f64x2.pmin(f64x2.div(v128.load(y + at), exit), f64x2.splat(CEILING));
    const next = f64x2.add(f64x2.mul(f64x2.splat(1 - omega), old), f64x2.mul(f64x2.splat(omega), balanced));
    const kept = v128.bitselect(next, old, f64x2.gt(exit, f64x2.splat(0)));
    inline.always(storeLanes(y + at, inline.always(flush(kept)), stop - at));
  }
}

/** Sets a chain's rates and exit rates from the weights of the next finer one's states. Branches are grouped by row. */
export function aggregateBands(
  first: i32,
  end: i32,
  _scratch: usize,
  cursor: usize,
  stripStarts: Words,
  firstBranches: Words,
  branches: Records,
  chain: usize,
  depth: i32,
  finerDepth: i32,
  exitRates: Doubles,
  weights: Doubles,
): void {
  const start = wordAt(stripStarts, first);
  memory.fill(exitRates + bytesOf(start), 0, bytesOf(wordAt(stripStarts, end) - start));
  const last = branches + BRANCH_SIZE * wordAt(firstBranches, end);
  for (let branch = branches + BRANCH_SIZE * wordAt(firstBranches, first); branch < last; branch += BRANCH_SIZE) {
    const row = exitRates + load<usize>(branch, BRANCH_ROW);
    const column = exitRates + load<usize>(branch, BRANCH_COLUMN);
    const from = weights + load<usize>(branch, BRANCH_FINER_ROW);
    const rates = load<usize>(branch, BRANCH_RATES);
    store<usize>(cursor, load<usize>(branch, BRANCH_FINER_RATES));
    setRates(load<usize>(branch, BRANCH_BAND), chain, depth, finerDepth, row, column, from, rates, cursor);
  }
}

/** y += x R below a band. Returns the address of the next rate. */
function addInflow(band: usize, chain: usize, depth: i32, x: usize, y: usize, rate: usize): usize {
  let list = load<usize>(band, BAND_LIST_BYTES);
  // The last entry of a band is entered without a call.
  while (load<i32>(band, BAND_END_BIT) !== depth) {
    const skip = (chain + 1) * list;
    const last = band + BAND_HEADER + skip + list - ENTRY_SIZE;
    for (let entry = band + BAND_HEADER + skip; entry < last; entry += ENTRY_SIZE) {
      const from = x + load<usize>(entry, ENTRY_ROW);
      rate = addInflow(load<usize>(entry - skip), chain, depth, from, y + load<usize>(entry, ENTRY_COLUMN), rate);
    }
    x += load<usize>(last, ENTRY_ROW);
    y += load<usize>(last, ENTRY_COLUMN);
    band = load<usize>(last - skip);
    list = load<usize>(band, BAND_LIST_BYTES);
  }
  const end = band + BAND_HEADER + (chain + 2) * list;
  for (let entry = end - list; entry < end; entry += ENTRY_SIZE, rate += 8) {
    const to = y + load<usize>(entry, ENTRY_COLUMN);
    store<f64>(to, load<f64>(to) + load<f64>(rate) * load<f64>(x + load<usize>(entry, ENTRY_ROW)));
  }
  return rate;
}

/**
 * `row` and `column` are addresses in the exit rates, and `cursor` holds that of the next finer rate. Returns the address
 * of the next rate. An entry on the diagonal gets the rate 0.
 */
function setRates(
  band: usize,
  chain: usize,
  depth: i32,
  finerDepth: i32,
  row: usize,
  column: usize,
  weights: usize,
  firstRate: usize,
  cursor: usize,
): usize {
  const list = load<usize>(band, BAND_LIST_BYTES);
  const skip = (chain + 1) * list;
  const end = band + BAND_HEADER + list + skip;
  const isLast = load<i32>(band, BAND_END_BIT) === depth;
  let rate = firstRate;
  for (let entry = end - list; entry < end; entry += ENTRY_SIZE) {
    const below = load<usize>(entry - skip);
    const source = row + load<usize>(entry, ENTRY_ROW);
    const target = column + load<usize>(entry, ENTRY_COLUMN);
    const from = weights + load<usize>(entry - list, ENTRY_ROW);
    if (!isLast) {
      rate = setRates(below, chain, depth, finerDepth, source, target, from, rate, cursor);
      continue;
    }
    // The walk of a finer aggregated chain also moves the cursor, so it is not left out on the diagonal.
    let flow: f64 = chain > 1 ? weighRates(below, chain - 1, finerDepth, from, cursor, 0) : 0;
    if (source === target) flow = 0;
    else if (chain === 1) flow = inline.always(weighSums(below, from));
    store<f64>(rate, flow);
    store<f64>(source, load<f64>(source) + flow);
    rate += 8;
  }
  return rate;
}

/** Adds up the rates below a band, each times the weight of its row. One running sum rounds alike for any bands. */
function weighRates(band: usize, chain: usize, depth: i32, weights: usize, cursor: usize, before: f64): f64 {
  const list = load<usize>(band, BAND_LIST_BYTES);
  const skip = (chain + 1) * list;
  const end = band + BAND_HEADER + list + skip;
  let sum = before;
  if (load<i32>(band, BAND_END_BIT) === depth) {
    let rate = load<usize>(cursor);
    for (let entry = end - list; entry < end; entry += ENTRY_SIZE, rate += 8) {
      sum += load<f64>(rate) * load<f64>(weights + load<usize>(entry, ENTRY_ROW));
    }
    store<usize>(cursor, rate);
    return sum;
  }
  for (let entry = end - list; entry < end; entry += ENTRY_SIZE) {
    sum = weighRates(load<usize>(entry - skip), chain, depth, weights + load<usize>(entry, ENTRY_ROW), cursor, sum);
  }
  return sum;
}

function weighSums(sums: usize, weights: usize): f64 {
  return dotRange(sums + SUMS_HEADER, weights + load<usize>(sums, SUMS_START), load<usize>(sums, SUMS_BYTES));
}
