// The history of Anderson acceleration, in single precision. Its vectors are differences, each divided by a norm, so
// they keep seven digits however far the iteration has come.
import { Doubles, OptionalWords, Words } from "./arrays";
import { flushBelow, storeLanes, sumLanes } from "./lanes";
import { FLUSH_BELOW } from "./layout";

/** A smaller element of the history is 0, which keeps clear of subnormal singles. */
const LEAST_SINGLE: f64 = 1e-30;
/** The elements whose sums are gathered in the scratch at a time, in bytes of singles. */
const STRIP: usize = 1024;

/**
 * x += unit * (the weighted sum of the `count` vectors at `addresses`), and then x = |x| if it `isPositive`. `advance`
 * receives the difference over `unit`, and may be one of those vectors.
 */
export function extrapolate(
  first: i32,
  end: i32,
  scratch: usize,
  _result: usize,
  x: Doubles,
  count: i32,
  addresses: Words,
  weights: Doubles,
  unit: f64,
  isPositive: bool,
  advance: Words,
): void {
  const units = f64x2.splat(unit);
  const scales = f64x2.splat(1 / unit);
  const signs = i64x2.splat(isPositive ? i64.MIN_VALUE : 0);
  const least = f64x2.splat(FLUSH_BELOW);
  const leastSingle = f64x2.splat(LEAST_SINGLE);
  const stop = (<usize>end) << 2;
  for (let strip = (<usize>first) << 2; strip < stop; strip += STRIP) {
    const length = min(STRIP, stop - strip);
    sumSingles(scratch, count, addresses, weights, strip, length);
    for (let at: usize = 0; at < length; at += 8) {
      const to = x + 2 * (strip + at);
      const before = v128.load(to);
      const moved = f64x2.add(before, f64x2.mul(units, inline.always(loadSingles(scratch + at))));
      const after = flushBelow(v128.andnot(moved, signs), least);
      inline.always(storeLanes(to, after, 2 * (length - at)));
      const difference = flushBelow(f64x2.mul(scales, f64x2.sub(after, before)), leastSingle);
      inline.always(storeSingles(advance + strip + at, difference, length - at));
    }
  }
}

/** Sixteen sums at a time stay in registers. Those past `length` mean nothing. */
function sumSingles(sums: usize, count: i32, addresses: usize, weights: usize, offset: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let term: usize = 0; term < <usize>count; term++) {
      const from = load<usize>(addresses + 4 * term) + offset + at;
      const weight = f32x4.splat(<f32>load<f64>(weights + 8 * term));
      a = f32x4.add(a, f32x4.mul(weight, v128.load(from)));
      b = f32x4.add(b, f32x4.mul(weight, v128.load(from, 16)));
      c = f32x4.add(c, f32x4.mul(weight, v128.load(from, 32)));
      d = f32x4.add(d, f32x4.mul(weight, v128.load(from, 48)));
    }
    v128.store(sums + at, a);
    v128.store(sums + at, b, 16);
    v128.store(sums + at, c, 32);
    v128.store(sums + at, d, 48);
  }
}

/** copy = scale * change, and advance += advanceScale * change if it is given. */
export function recordChange(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  change: Doubles,
  scale: f64,
  copy: Words,
  advanceScale: f64,
  advance: OptionalWords,
): void {
  const least = f64x2.splat(LEAST_SINGLE);
  const scales = f64x2.splat(scale);
  const advanceScales = f64x2.splat(advanceScale);
  const stop = (<usize>end) << 2;
  for (let at = (<usize>first) << 2; at < stop; at += 8) {
    const values = v128.load(change + 2 * at);
    inline.always(storeSingles(copy + at, flushBelow(f64x2.mul(scales, values), least), stop - at));
    if (!advance) continue;
    const sum = f64x2.add(inline.always(loadSingles(advance + at)), f64x2.mul(advanceScales, values));
    inline.always(storeSingles(advance + at, flushBelow(sum, least), stop - at));
  }
}

/** Four results: the dot products of x with a, b, c and d, all of singles. */
export function fourSingleDots(
  first: i32,
  end: i32,
  _scratch: usize,
  result: usize,
  x: Words,
  a: Words,
  b: Words,
  c: Words,
  d: Words,
): void {
  const stop = (<usize>end) << 2;
  let withA = f64x2.splat(0);
  let withB = withA;
  let withC = withA;
  let withD = withA;
  for (let at = (<usize>first) << 2; at < stop; at += 8) {
    // Past an odd end x is 0, and the others are finite.
    const values = f64x2.promote_low_f32x4(stop - at > 4 ? v128.load64_zero(x + at) : v128.load32_zero(x + at));
    withA = f64x2.add(withA, f64x2.mul(values, inline.always(loadSingles(a + at))));
    withB = f64x2.add(withB, f64x2.mul(values, inline.always(loadSingles(b + at))));
    withC = f64x2.add(withC, f64x2.mul(values, inline.always(loadSingles(c + at))));
    withD = f64x2.add(withD, f64x2.mul(values, inline.always(loadSingles(d + at))));
  }
  store<f64>(result, sumLanes(withA));
  store<f64>(result, sumLanes(withB), 8);
  store<f64>(result, sumLanes(withC), 16);
  store<f64>(result, sumLanes(withD), 24);
}

/** Two of them, as doubles. */
function loadSingles(at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

/** Stores both lanes, or the first alone where only 4 bytes remain. */
function storeSingles(at: usize, values: v128, remaining: usize): void {
  const singles = f32x4.demote_f64x2_zero(values);
  if (remaining > 4) v128.store64_lane(at, singles, 0);
  else v128.store32_lane(at, singles, 0);
}
