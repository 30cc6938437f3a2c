// Operations on a range of elements, or of pages where one operand is a paged vector.
import { Doubles, Words } from "./arrays";
import {
  addProduct,
  bytesOf,
  flushBelow,
  loadLanes,
  maxLanes,
  pageValues,
  plusProduct,
  storeLanes,
  sumLanes,
} from "./lanes";
import { FLUSH_BELOW } from "./layout";

/** z = a x + b y */
export function axpby(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  z: Doubles,
  a: f64,
  x: Doubles,
  b: f64,
  y: Doubles,
): void {
  const stop = bytesOf(end);
  const ofX = f64x2.splat(a);
  const ofY = f64x2.splat(b);
  const least = f64x2.splat(FLUSH_BELOW);
  let at = bytesOf(first);
  for (; at + 64 <= stop; at += 64) {
    const to = z + at;
    const left = x + at;
    const right = y + at;
    v128.store(to, inline.always(combined(ofX, left, ofY, right, least)));
    v128.store(to, inline.always(combined(ofX, left + 16, ofY, right + 16, least)), 16);
    v128.store(to, inline.always(combined(ofX, left + 32, ofY, right + 32, least)), 32);
    v128.store(to, inline.always(combined(ofX, left + 48, ofY, right + 48, least)), 48);
  }
  for (; at < stop; at += 16) {
    inline.always(storeLanes(z + at, inline.always(combined(ofX, x + at, ofY, y + at, least)), stop - at));
  }
}

function combined(a: v128, x: usize, b: v128, y: usize, least: v128): v128 {
  return flushBelow(plusProduct(f64x2.mul(a, v128.load(x)), b, y), least);
}

export function dot(first: i32, end: i32, _scratch: usize, result: usize, x: Doubles, y: Doubles): void {
  store<f64>(result, dotRange(x + bytesOf(first), y + bytesOf(first), bytesOf(end - first)));
}

/** The 1-norm. */
export function norm(first: i32, end: i32, _scratch: usize, result: usize, x: Doubles): void {
  const stop = bytesOf(end);
  let sum = f64x2.splat(0);
  for (let at = bytesOf(first); at < stop; at += 16) {
    sum = f64x2.add(sum, f64x2.abs(inline.always(loadLanes(x + at, stop - at))));
  }
  store<f64>(result, sumLanes(sum));
}

export function maxNorm(first: i32, end: i32, _scratch: usize, result: usize, x: Doubles): void {
  store<f64>(result, peakOf(x + bytesOf(first), bytesOf(end - first)));
}

/** The maximum norm of `length` bytes. */
export function peakOf(y: usize, length: usize): f64 {
  let peak = f64x2.splat(0);
  for (let at: usize = 0; at < length; at += 16) {
    peak = f64x2.pmax(peak, f64x2.abs(inline.always(loadLanes(y + at, length - at))));
  }
  return maxLanes(peak);
}

/** The greatest |next - previous| / |next|, over the elements where `next` is not 0. */
export function relativeChange(
  first: i32,
  end: i32,
  _scratch: usize,
  result: usize,
  previous: Doubles,
  next: Doubles,
): void {
  const stop = bytesOf(end);
  let greatest = f64x2.splat(0);
  for (let at = bytesOf(first); at < stop; at += 16) {
    const value = inline.always(loadLanes(next + at, stop - at));
    const change = f64x2.abs(f64x2.div(f64x2.sub(value, v128.load(previous + at)), value));
    greatest = f64x2.pmax(greatest, v128.and(change, f64x2.ne(value, f64x2.splat(0))));
  }
  store<f64>(result, maxLanes(greatest));
}

/** Two results: the sum of weight * x, and the sum of |weight * x|. */
export function dotPaged(
  first: i32,
  end: i32,
  _scratch: usize,
  result: usize,
  pageStarts: Words,
  weights: Words,
  x: Doubles,
): void {
  let signed = f64x2.splat(0);
  let unsigned = f64x2.splat(0);
  for (let page = first; page < end; page++) {
    const start = bytesOf(load<i32>(pageStarts + 4 * <usize>page));
    const length = bytesOf(load<i32>(pageStarts + 4 * <usize>page, 4)) - start;
    const weight = pageValues(weights, page);
    for (let at: usize = 0; at < length; at += 16) {
      const term = f64x2.mul(
        inline.always(loadLanes(weight + at, length - at)),
        inline.always(loadLanes(x + start + at, length - at)),
      );
      signed = f64x2.add(signed, term);
      unsigned = f64x2.add(unsigned, f64x2.abs(term));
    }
  }
  store<f64>(result, sumLanes(signed));
  store<f64>(result, sumLanes(unsigned), 8);
}

/** The dot product of `length` bytes. Two running sums hide the latency of the addition. */
export function dotRange(x: usize, y: usize, length: usize): f64 {
  let even = f64x2.splat(0);
  let odd = f64x2.splat(0);
  let at: usize = 0;
  for (; at + 32 <= length; at += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(x + at), v128.load(y + at)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(x + at, 16), v128.load(y + at, 16)));
  }
  let sum = sumLanes(f64x2.add(even, odd));
  for (; at < length; at += 8) sum += load<f64>(x + at) * load<f64>(y + at);
  return sum;
}

/** to += share * from */
export function addScaled(to: usize, share: f64, from: usize, length: usize): void {
  const shares = f64x2.splat(share);
  let at: usize = 0;
  for (; at + 64 <= length; at += 64) {
    const sums = to + at;
    const values = from + at;
    addProduct(sums, shares, values);
    addProduct(sums + 16, shares, values + 16);
    addProduct(sums + 32, shares, values + 32);
    addProduct(sums + 48, shares, values + 48);
  }
  for (; at < length; at += 8) store<f64>(to + at, load<f64>(to + at) + share * load<f64>(from + at));
}
