// Steps on the active set: the pages that hold mass. A vector comes with a word for each page that says if it does.

import {
  RESULT_DOT,
  RESULT_DROPPED,
  RESULT_PEAK,
  RESULT_RATE,
  RESULT_SUM,
  RESULT_UNEXPANDED,
} from "./active-set-layout";
import { wordAt } from "./aggregates";
import { Doubles, OptionalDoubles, OptionalRecords, OptionalWords, Words } from "./arrays";
import { applyBlock } from "./blocks";
import { rowTimes } from "./compressed-rows";
import { gatherOuter, pageRecord } from "./gather";
import { bytesOf, maxLanes, pageValues, sumLanes } from "./lanes";
import { PAGE_INNER_BLOCK } from "./layout";
import { finishProduct } from "./products";
import { addScaled, dotRange, peakOf } from "./vectors";

/**
 * y = scale * (Q + shift I) x - recurrence * y on the pages in `list`, with all that follows a step done while the page is
 * in the cache. A page whose mean magnitude is at most `threshold` is dropped, and so is such an element with an exit
 * rate above `rateFloor`. `weights`, `sum` and `integral` may be absent; the last two receive y times their weight.
 * The rates are given in tiles (`pages`) or in compressed rows.
 */
export function stepActiveSet(
  first: i32,
  end: i32,
  scratch: usize,
  result: usize,
  pageStarts: Words,
  pages: OptionalRecords,
  starts: OptionalWords,
  columns: OptionalWords,
  values: OptionalDoubles,
  exitRates: Words,
  pageRates: Doubles,
  list: Words,
  expanded: Words,
  x: Doubles,
  xHolds: Words,
  y: Doubles,
  yHolds: Words,
  scale: f64,
  shift: f64,
  recurrence: f64,
  threshold: f64,
  rateFloor: f64,
  findsPeak: bool,
  weights: OptionalWords,
  sum: OptionalDoubles,
  sumWeight: f64,
  integral: OptionalDoubles,
  integralWeight: f64,
): void {
  for (let slot = RESULT_SUM; slot <= RESULT_UNEXPANDED; slot++) store<f64>(result + 8 * slot, 0);
  for (let position = first; position < end; position++) {
    const page = load<i32>(list + 4 * <usize>position);
    const word = (<usize>page) << 2;
    const firstRow = wordAt(pageStarts, page);
    const start = bytesOf(firstRow);
    const length = bytesOf(wordAt(pageStarts, page + 1)) - start;
    const exit = pageValues(exitRates, page);
    let sums = scratch;
    if (pages) {
      const record = pageRecord(pages, page);
      sums = gatherOuter(record, x, xHolds, recurrence !== 0 ? y + start : 0, -recurrence / scale, scratch);
      if (load<i32>(xHolds + word)) applyBlock(load<usize>(record, PAGE_INNER_BLOCK), x + start, sums);
    } else {
      for (let at: usize = 0, row = firstRow; at < length; at += 8, row++) {
        store<f64>(sums + at, inline.always(rowTimes(starts, columns, values, row, x)));
      }
      if (recurrence !== 0) addScaled(sums, -recurrence / scale, y + start, length);
    }
    const mass = finishProduct(sums, exit, x + start, y + start, length, scale, shift);
    const holds = mass > threshold * <f64>(length >> 3);
    // Writing only what changes keeps the words in the caches of all threads.
    if (load<i32>(yHolds + word) !== i32(holds)) store<i32>(yHolds + word, i32(holds));
    report(result, holds ? RESULT_SUM : RESULT_DROPPED, mass);
    if (!holds) {
      if (mass > 0) memory.fill(y + start, 0, length);
      continue;
    }
    if (!load<i32>(expanded + word)) report(result, RESULT_UNEXPANDED, 1);
    if (load<f64>(pageRates + 2 * word) > rateFloor) dropFast(result, exit, y + start, length, threshold, rateFloor);
    if (findsPeak) reportMaximum(result, RESULT_PEAK, peakOf(y + start, length));
    if (weights) report(result, RESULT_DOT, dotRange(pageValues(weights, page), y + start, length));
    if (sum) addScaled(sum + start, sumWeight, y + start, length);
    if (integral) addScaled(integral + start, integralWeight, y + start, length);
  }
}

/** The sum of weights * x over the pages in `list`. */
export function dotActiveSet(
  first: i32,
  end: i32,
  _scratch: usize,
  result: usize,
  pageStarts: Words,
  list: Words,
  weights: Words,
  x: Doubles,
): void {
  let sum: f64 = 0;
  for (let position = first; position < end; position++) {
    const page = load<i32>(list + 4 * <usize>position);
    const start = bytesOf(wordAt(pageStarts, page));
    sum += dotRange(pageValues(weights, page), x + start, bytesOf(wordAt(pageStarts, page + 1)) - start);
  }
  store<f64>(result, sum);
}

function report(result: usize, slot: i32, amount: f64): void {
  store<f64>(result + 8 * slot, load<f64>(result + 8 * slot) + amount);
}

function reportMaximum(result: usize, slot: i32, value: f64): void {
  store<f64>(result + 8 * slot, max(load<f64>(result + 8 * slot), value));
}

/** Drops the negligible elements of y whose exit rate is above `rateFloor`, and reports the greatest rate of the others. */
function dropFast(result: usize, exit: usize, y: usize, length: usize, threshold: f64, rateFloor: f64): void {
  const thresholds = f64x2.splat(threshold);
  const floors = f64x2.splat(rateFloor);
  let dropped = f64x2.splat(0);
  let fastest = f64x2.splat(0);
  let at: usize = 0;
  for (; at + 16 <= length; at += 16) {
    const values = v128.load(y + at);
    const rates = v128.load(exit + at);
    const negligible = f64x2.le(values, thresholds);
    const lost = v128.and(values, v128.and(negligible, f64x2.lt(floors, rates)));
    v128.store(y + at, v128.xor(values, lost));
    dropped = f64x2.add(dropped, lost);
    fastest = f64x2.pmax(fastest, v128.andnot(rates, negligible));
  }
  report(result, RESULT_DROPPED, sumLanes(dropped));
  reportMaximum(result, RESULT_RATE, maxLanes(fastest));
  if (at === length) return;
  if (load<f64>(y + at) > threshold) reportMaximum(result, RESULT_RATE, load<f64>(exit + at));
  else if (load<f64>(exit + at) > rateFloor) {
    report(result, RESULT_DROPPED, load<f64>(y + at));
    store<f64>(y + at, 0);
  }
}
