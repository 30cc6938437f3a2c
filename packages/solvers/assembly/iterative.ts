// Kernels of src/iterative: combinations and dot products of several vectors, the measure of a step, and the norm of a residual.
import { Doubles, Words } from "./arrays";
import { bytesOf, flushBelow, loadLanes, maxLanes, plusProduct, storeLanes, sumLanes } from "./lanes";
import { FLUSH_BELOW } from "./layout";

/** x = the weighted sum of the `count` vectors at `addresses`. It may be one of them. */
export function linearCombination(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  x: Doubles,
  count: i32,
  addresses: Words,
  weights: Doubles,
): void {
  const stop = bytesOf(end);
  const least = f64x2.splat(FLUSH_BELOW);
  for (let at = bytesOf(first); at < stop; at += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let term: usize = 0; term < <usize>count; term++) {
      const from = load<usize>(addresses + 4 * term) + at;
      const weight = v128.load64_splat(weights + 8 * term);
      a = plusProduct(a, weight, from);
      b = plusProduct(b, weight, from + 16);
      c = plusProduct(c, weight, from + 32);
      d = plusProduct(d, weight, from + 48);
    }
    a = flushBelow(a, least);
    b = flushBelow(b, least);
    c = flushBelow(c, least);
    d = flushBelow(d, least);
    inline.always(storeEight(x + at, a, b, c, d, stop - at));
  }
}

/** Stores eight values, or as many as fit in the bytes that remain. */
function storeEight(to: usize, a: v128, b: v128, c: v128, d: v128, remaining: usize): void {
  if (remaining >= 64) {
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
    return;
  }
  storeLanes(to, a, remaining);
  if (remaining > 16) storeLanes(to + 16, b, remaining - 16);
  if (remaining > 32) storeLanes(to + 32, c, remaining - 32);
  if (remaining > 48) storeLanes(to + 48, d, 8);
}

/** copy = x, after x = |x| unless it is `signed`. */
export function beginStep(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  x: Doubles,
  copy: Doubles,
  signed: bool,
): void {
  const stop = bytesOf(end);
  for (let at = bytesOf(first); at < stop; at += 16) {
    let values = v128.load(x + at);
    if (!signed && i64x2.bitmask(values) !== 0) {
      values = f64x2.abs(values);
      inline.always(storeLanes(x + at, values, stop - at));
    }
    inline.always(storeLanes(copy + at, values, stop - at));
  }
}

/** change = x - change. Two results: the 1-norms of x and of the change. */
export function endStep(first: i32, end: i32, _scratch: usize, result: usize, x: Doubles, change: Doubles): void {
  const stop = bytesOf(end);
  let norm = f64x2.splat(0);
  let changeNorm = f64x2.splat(0);
  for (let at = bytesOf(first); at < stop; at += 16) {
    const values = inline.always(loadLanes(x + at, stop - at));
    const difference = f64x2.sub(values, inline.always(loadLanes(change + at, stop - at)));
    inline.always(storeLanes(change + at, difference, stop - at));
    norm = f64x2.add(norm, f64x2.abs(values));
    changeNorm = f64x2.add(changeNorm, f64x2.abs(difference));
  }
  store<f64>(result, sumLanes(norm));
  store<f64>(result, sumLanes(changeNorm), 8);
}

/** Four results: the dot products of x with a, b, c and d. */
export function fourDots(
  first: i32,
  end: i32,
  _scratch: usize,
  result: usize,
  x: Doubles,
  a: Doubles,
  b: Doubles,
  c: Doubles,
  d: Doubles,
): void {
  const stop = bytesOf(end);
  let withA = f64x2.splat(0);
  let withB = withA;
  let withC = withA;
  let withD = withA;
  for (let at = bytesOf(first); at < stop; at += 16) {
    // Past an odd end x is 0, and the others are read in the spare double that follows every vector.
    const values = inline.always(loadLanes(x + at, stop - at));
    withA = f64x2.add(withA, f64x2.mul(values, v128.load(a + at)));
    withB = f64x2.add(withB, f64x2.mul(values, v128.load(b + at)));
    withC = f64x2.add(withC, f64x2.mul(values, v128.load(c + at)));
    withD = f64x2.add(withD, f64x2.mul(values, v128.load(d + at)));
  }
  store<f64>(result, sumLanes(withA));
  store<f64>(result, sumLanes(withB), 8);
  store<f64>(result, sumLanes(withC), 16);
  store<f64>(result, sumLanes(withD), 24);
}

/** The greatest |x| / max(weights, floor), for a positive floor. */
export function weightedMaxNorm(
  first: i32,
  end: i32,
  _scratch: usize,
  result: usize,
  x: Doubles,
  weights: Doubles,
  floor: f64,
): void {
  const stop = bytesOf(end);
  let greatest = f64x2.splat(0);
  for (let at = bytesOf(first); at < stop; at += 16) {
    const unit = f64x2.pmax(f64x2.splat(floor), v128.load(weights + at));
    greatest = f64x2.pmax(greatest, f64x2.div(f64x2.abs(inline.always(loadLanes(x + at, stop - at))), unit));
  }
  store<f64>(result, maxLanes(greatest));
}
