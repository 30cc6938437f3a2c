// The passage-time iteration v <- v U'(s), pushed state by state so that a state without mass costs nothing.
import { Records } from "./arrays";
import { sumLanes } from "./lanes";
import { FLUSH_BELOW } from "./layout";
import {
  COMPLEX_SIZE,
  ENTRY_DELAY,
  ENTRY_LINK,
  ENTRY_OFFSET,
  ENTRY_PROBABILITY,
  ENTRY_SIZE,
  LINK_PAGE,
  LINK_SIZE,
  LINK_START,
  PAGE_END_LINK,
  PAGE_FIRST_LINK,
  PAGE_LENGTH,
  PAGE_SIZE,
  PAGE_START,
  PAGE_STENCIL,
  SERIES_BUSY,
  SERIES_CURRENT,
  SERIES_CURRENT_PAGES,
  SERIES_DROPPED,
  SERIES_MULTIPLICATIONS,
  SERIES_NEXT,
  SERIES_NEXT_PAGES,
  SERIES_NORM,
  SERIES_SIZE,
  SERIES_STEPS,
  SERIES_SUM,
  SERIES_TABLE,
  SERIES_THRESHOLD,
  SERIES_TINY,
  SERIES_TOLERANCE,
  STEP_OVERHEAD,
} from "./passage-layout";

/** An element that is kept, in the thread's scratch: its value, and the first and the end of its entries. */
const KEPT_SIZE = 32;
/** The share of the tolerance that may be dropped on the way. The rest ends the series. */
const DROPPED_SHARE = 0.8;
/** Each step may drop one part in this many, plus the steps so far, of what is left. So the allowance never runs out. */
const PLANNED_STEPS = 64;
/** Only a table with moduli above 1 can make the norm grow. Past this it is taken to diverge. */
const DIVERGED = 1e12;
/** After this many steps, the fall of the norm tells how many the series will take. */
const TRIAL_STEPS = 256;

/**
 * Continues each busy series for about `slice` multiplications. Elements no greater than the series'
 * threshold are dropped and their moduli summed: the threshold is negative to multiply even zeros, 0 to skip them, and
 * positive to truncate. The last step drops everything, which leaves the whole error in that sum and the vectors zero.
 * It comes early if the series is heading for more than `mostSteps`.
 */
export function advanceSeries(
  first: i32,
  end: i32,
  scratch: usize,
  _result: usize,
  batch: Records,
  pages: Records,
  pageCount: i32,
  sink: usize,
  mostSteps: f64,
  slice: f64,
): void {
  for (let series = batch + first * SERIES_SIZE; series < batch + end * SERIES_SIZE; series += SERIES_SIZE) {
    // A constant would be rebuilt in every round of the loop that uses it.
    store<f64>(series, FLUSH_BELOW, SERIES_TINY);
    const stop = workOf(series) + slice;
    while (load<i32>(series, SERIES_BUSY) && workOf(series) < stop) {
      const tolerance = load<f64>(series, SERIES_TOLERANCE);
      const dropped = load<f64>(series, SERIES_DROPPED);
      const norm = load<f64>(series, SERIES_NORM);
      const steps = load<f64>(series, SERIES_STEPS);
      const threshold = load<f64>(series, SERIES_THRESHOLD);
      const isLast = norm <= max(tolerance - dropped, (1 - DROPPED_SHARE) * tolerance) || !(norm < DIVERGED);
      const ends =
        isLast || mostSteps === 0 || (steps >= TRIAL_STEPS && steps * digits(tolerance) > mostSteps * digits(norm));
      if (ends) store<f64>(series, Infinity, SERIES_THRESHOLD);
      step(series, scratch, pages, pageCount, sink, threshold < 0);
      store<i32>(series, <i32>!ends, SERIES_BUSY);
      if (threshold <= 0) continue;
      const total = load<f64>(series, SERIES_DROPPED);
      const allowance = max(DROPPED_SHARE * tolerance - total, 0) / (PLANNED_STEPS + steps);
      const factor = total > dropped ? min(max(sqrt(allowance / (total - dropped)), 0.25), 2) : 2;
      store<f64>(series, max(min(threshold * factor, allowance), f64.MIN_NORMAL_VALUE), SERIES_THRESHOLD);
    }
  }
}

/** About |log2 x|, and never 0. A logarithm would need static data. */
function digits(x: f64): f64 {
  return abs(<f64>reinterpret<i64>(x) / <f64>((<i64>1) << 52) - 1023) + 0.01;
}

function workOf(series: usize): f64 {
  return load<f64>(series, SERIES_MULTIPLICATIONS) + STEP_OVERHEAD * load<f64>(series, SERIES_STEPS);
}

function add(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

function exchange(one: usize, other: usize): void {
  const kept = load<usize>(one);
  store<usize>(one, load<usize>(other));
  store<usize>(other, kept);
}

/** What reaches the target lands in the element `sink`, past the last page, and is moved to the series' sum. */
function step(series: usize, scratch: usize, pages: usize, pageCount: i32, sink: usize, isDense: bool): void {
  const marks = load<usize>(series, SERIES_CURRENT_PAGES);
  store<f64>(series, 0, SERIES_NORM);
  for (let base = 0; base < pageCount; base += 64) {
    let word = isDense ? <u64>-1 : load<u64>(marks + (base >> 3));
    store<u64>(marks + (base >> 3), 0);
    for (; word && base + <i32>ctz(word) < pageCount; word &= word - 1) {
      const page = pages + <usize>(base + <i32>ctz(word)) * PAGE_SIZE;
      const end = compact(series, page, scratch);
      if (end > scratch) scatter(series, page, scratch, end);
    }
  }
  const arrived = load<usize>(series, SERIES_NEXT) + sink;
  v128.store(series, f64x2.add(v128.load(series, SERIES_SUM), v128.load(arrived)), SERIES_SUM);
  v128.store(arrived, f64x2.splat(0));
  exchange(series + SERIES_CURRENT, series + SERIES_NEXT);
  exchange(series + SERIES_CURRENT_PAGES, series + SERIES_NEXT_PAGES);
  add(series + SERIES_STEPS, 1);
}

/** Empties a page into the list at `kept`, and returns its end. It has no branch, as none could be predicted. */
function compact(series: usize, page: usize, kept: usize): usize {
  let element = load<usize>(series, SERIES_CURRENT) + load<usize>(page, PAGE_START);
  let row = load<usize>(page, PAGE_STENCIL);
  const limit = v128.load64_splat(series, SERIES_THRESHOLD);
  const tiny = v128.load64_splat(series, SERIES_TINY);
  let norm = f64x2.splat(0);
  let dropped = f64x2.splat(0);
  for (const end = element + load<usize>(page, PAGE_LENGTH); element < end; element += COMPLEX_SIZE) {
    const value = v128.load(element);
    const parts = f64x2.abs(value);
    const modulus = f64x2.add(parts, v128.shuffle<f64>(parts, parts, 1, 0));
    const stays = f64x2.gt(modulus, limit);
    v128.store(element, f64x2.splat(0));
    v128.store(kept, v128.and(value, f64x2.gt(modulus, tiny)));
    store<u64>(kept, load<u64>(row), COMPLEX_SIZE);
    norm = f64x2.add(norm, v128.and(parts, stays));
    dropped = f64x2.add(dropped, v128.andnot(parts, stays));
    kept += i32x4.extract_lane(stays, 0) & KEPT_SIZE;
    row += 4;
  }
  add(series + SERIES_NORM, sumLanes(norm));
  add(series + SERIES_DROPPED, sumLanes(dropped));
  return kept;
}

function scatter(series: usize, page: usize, kept: usize, end: usize): void {
  const next = load<usize>(series, SERIES_NEXT);
  const table = load<usize>(series, SERIES_TABLE);
  const links = load<usize>(page, PAGE_FIRST_LINK);
  let bytes: usize = 0;
  for (; kept < end; kept += KEPT_SIZE) {
    const re = v128.load64_splat(kept);
    const im = v128.load64_splat(kept, 8);
    const last = load<usize>(kept, COMPLEX_SIZE + 4);
    let at = load<usize>(kept, COMPLEX_SIZE);
    for (bytes += last - at; at < last; at += ENTRY_SIZE) {
      const delay = table + load<usize>(at, ENTRY_DELAY);
      const link = links + <usize>load<u16>(at, ENTRY_LINK) * LINK_SIZE;
      const to = next + load<usize>(link, LINK_START) + load<u16>(at, ENTRY_OFFSET);
      const product = f64x2.add(f64x2.mul(re, v128.load(delay)), f64x2.mul(im, v128.load(delay, COMPLEX_SIZE)));
      v128.store(to, f64x2.add(v128.load(to), f64x2.mul(product, v128.load64_splat(at, ENTRY_PROBABILITY))));
    }
  }
  add(series + SERIES_MULTIPLICATIONS, <f64>(bytes / ENTRY_SIZE));
  const marks = load<usize>(series, SERIES_NEXT_PAGES);
  for (let link = links; link < load<usize>(page, PAGE_END_LINK); link += LINK_SIZE) {
    const target = load<usize>(link, LINK_PAGE);
    store<u8>(marks + (target >> 3), <i32>load<u8>(marks + (target >> 3)) | (1 << (<i32>(target & 7))));
  }
}
