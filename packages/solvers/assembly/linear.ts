// Kernels of the linear solvers: Anderson acceleration and residuals.
import { Doubles, Words } from "./arrays";
import { bytesOf, flushBelow, loadLanes, maxLanes, plusProduct, storeLanes, sumLanes } from "./lanes";
import { FLUSH_BELOW } from "./layout";

/** x = copy = the combination of `count` vectors, whose addresses are in `vectors`. It may be one of them. */
export function mix(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  x: Doubles,
  copy: Doubles,
  count: i32,
  vectors: Words,
  weights: Doubles,
  signed: bool,
): void {
  const stop = bytesOf(end);
  const keptBits = signed ? i64x2.splat(-1) : i64x2.splat(i64.MAX_VALUE);
  const least = f64x2.splat(FLUSH_BELOW);
  for (let at = bytesOf(first); at < stop; at += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let term: usize = 0; term < <usize>count; term++) {
      const from = load<usize>(vectors + 4 * term) + at;
      const weight = v128.load64_splat(weights + 8 * term);
      a = plusProduct(a, weight, from);
      b = plusProduct(b, weight, from + 16);
      c = plusProduct(c, weight, from + 32);
      d = plusProduct(d, weight, from + 48);
    }
    a = flushBelow(v128.and(a, keptBits), least);
    b = flushBelow(v128.and(b, keptBits), least);
    c = flushBelow(v128.and(c, keptBits), least);
    d = flushBelow(v128.and(d, keptBits), least);
    inline.always(storeEight(x + at, a, b, c, d, stop - at));
    inline.always(storeEight(copy + at, a, b, c, d, stop - at));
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

/** change = x - change. Two results: the 1-norms of x and of the change. */
export function subtractFrom(first: i32, end: i32, _scratch: usize, result: usize, x: Doubles, change: Doubles): void {
  const stop = bytesOf(end);
  let size = f64x2.splat(0);
  let distance = f64x2.splat(0);
  for (let at = bytesOf(first); at < stop; at += 16) {
    const values = inline.always(loadLanes(x + at, stop - at));
    const difference = f64x2.sub(values, inline.always(loadLanes(change + at, stop - at)));
    inline.always(storeLanes(change + at, difference, stop - at));
    size = f64x2.add(size, f64x2.abs(values));
    distance = f64x2.add(distance, f64x2.abs(difference));
  }
  store<f64>(result, sumLanes(size));
  store<f64>(result, sumLanes(distance), 8);
}

/** Four results: the dot products of `scale * x` with a, b, c and d. */
export function fourDots(
  first: i32,
  end: i32,
  _scratch: usize,
  result: usize,
  scale: f64,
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
    const values = f64x2.mul(f64x2.splat(scale), inline.always(loadLanes(x + at, stop - at)));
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

/** The greatest |x| / max(reference, floor), for a positive floor. */
export function greatestRatio(
  first: i32,
  end: i32,
  _scratch: usize,
  result: usize,
  x: Doubles,
  reference: Doubles,
  floor: f64,
): void {
  const stop = bytesOf(end);
  let greatest = f64x2.splat(0);
  for (let at = bytesOf(first); at < stop; at += 16) {
    const unit = f64x2.pmax(f64x2.splat(floor), v128.load(reference + at));
    greatest = f64x2.pmax(greatest, f64x2.div(f64x2.abs(inline.always(loadLanes(x + at, stop - at))), unit));
  }
  store<f64>(result, maxLanes(greatest));
}
