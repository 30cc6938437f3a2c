// Kernels for accumulated reward. They hold many numbers for each state, side by side in one row.
import { Doubles, OptionalDoubles, Words } from "./arrays";
import { bytesOf, flush, loadLanes, storeLanes } from "./lanes";
import {
  POINT_CENTRE,
  POINT_DECAY,
  POINT_FACTORS,
  POINT_LENGTH,
  POINT_NEGLIGIBLE,
  POINT_S,
  POINT_STEPS,
  POINT_TERMS,
} from "./performability-layout";

/**
 * y[row * stride + j] = base[row * stride + j] + the sum of value * x[column * pitch + j], for j below `width`. The
 * base may be absent, or be y.
 */
export function applyStencil(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  starts: Words,
  columns: Words,
  values: Doubles,
  x: Doubles,
  y: Doubles,
  base: OptionalDoubles,
  pitch: i32,
  stride: i32,
  width: i32,
): void {
  const zero = f64x2.splat(0);
  const step = bytesOf(pitch);
  const bytes = bytesOf(width);
  for (let row = <usize>first; row < <usize>end; row++) {
    const head = load<usize>(starts + 4 * row) << 2;
    const stop = load<usize>(starts + 4 * row, 4) << 2;
    if (head === stop && base === y) continue;
    const from = base + row * bytesOf(stride);
    const to = y + row * bytesOf(stride);
    let at: usize = 0;
    // Eight sums stay in registers while the entries go by.
    for (; at + 64 <= bytes; at += 64) {
      let a = base ? v128.load(from + at) : zero;
      let b = base ? v128.load(from + at, 16) : zero;
      let c = base ? v128.load(from + at, 32) : zero;
      let d = base ? v128.load(from + at, 48) : zero;
      for (let entry = head; entry < stop; entry += 4) {
        const source = x + at + load<usize>(columns + entry) * step;
        const weight = v128.load64_splat(values + 2 * entry);
        a = f64x2.add(a, f64x2.mul(weight, v128.load(source)));
        b = f64x2.add(b, f64x2.mul(weight, v128.load(source, 16)));
        c = f64x2.add(c, f64x2.mul(weight, v128.load(source, 32)));
        d = f64x2.add(d, f64x2.mul(weight, v128.load(source, 48)));
      }
      v128.store(to + at, inline.always(flush(a)));
      v128.store(to + at, inline.always(flush(b)), 16);
      v128.store(to + at, inline.always(flush(c)), 32);
      v128.store(to + at, inline.always(flush(d)), 48);
    }
    for (; at < bytes; at += 16) {
      let sum = base ? inline.always(loadLanes(from + at, bytes - at)) : zero;
      for (let entry = head; entry < stop; entry += 4) {
        const source = x + at + load<usize>(columns + entry) * step;
        sum = f64x2.add(sum, f64x2.mul(v128.load64_splat(values + 2 * entry), v128.load(source)));
      }
      inline.always(storeLanes(to + at, inline.always(flush(sum)), bytes - at));
    }
  }
}

/**
 * Sericola's recursion from z = P d(n - 1) to d(n). Each state has a row for each of the `sums` of impulses: P^n f and
 * then, for each of the `intervals` between consecutive reward rates, the coefficients k = 0 .. n. They rise through the
 * intervals below the state's own rate and fall through those above it, each a convex combination of its neighbour and
 * an element of z.
 */
export function sericolaStep(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  classes: Words,
  rewardRates: Doubles,
  intervals: i32,
  sums: i32,
  n: i32,
  z: Doubles,
  d: Doubles,
): void {
  const length = bytesOf(n);
  for (let row = first * sums; row < end * sums; row++) {
    const ownClass = load<i32>(classes + 4 * <usize>(row / sums));
    const own = load<f64>(rewardRates + bytesOf(ownClass));
    const source = z + <usize>row * (8 + <usize>intervals * length);
    const target = d + <usize>row * (8 + <usize>intervals * (length + 8));
    store<f64>(target, load<f64>(source));
    let carry: f64 = 0;
    for (let interval = 0; interval < ownClass; interval++) {
      const from = source + 8 + <usize>interval * length;
      const to = target + 8 + <usize>interval * (length + 8);
      carry = sweepInterval(
        carry,
        from,
        to,
        n,
        8,
        own,
        load<f64>(rewardRates + bytesOf(interval), 8),
        load<f64>(rewardRates + bytesOf(interval)),
      );
    }
    carry = load<f64>(source);
    for (let interval = intervals - 1; interval >= ownClass; interval--) {
      const from = source + <usize>(interval + 1) * length;
      const to = target + <usize>(interval + 1) * (length + 8);
      carry = sweepInterval(
        carry,
        from,
        to,
        n,
        -8,
        own,
        load<f64>(rewardRates + bytesOf(interval)),
        load<f64>(rewardRates + bytesOf(interval), 8),
      );
    }
  }
}

/**
 * The same for a band: the coefficients 0 .. `last` of the lowest interval, or as many at the far end of the highest. A row
 * of z has `width` doubles, and the band is at its beginning or its end.
 */
export function sericolaBandStep(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  classes: Words,
  rewardRates: Doubles,
  intervals: i32,
  sums: i32,
  last: i32,
  isUpper: bool,
  width: i32,
  z: Doubles,
  d: Doubles,
): void {
  const length = bytesOf(last + 1);
  const outerClass = isUpper ? intervals : 0;
  const outer = load<f64>(rewardRates + bytesOf(outerClass));
  const inner = load<f64>(rewardRates + bytesOf(isUpper ? intervals - 1 : 1));
  for (let row = first * sums; row < end * sums; row++) {
    const ownClass = load<i32>(classes + 4 * <usize>(row / sums));
    const own = load<f64>(rewardRates + bytesOf(ownClass));
    const source = z + <usize>row * bytesOf(width);
    const sourceEnd = source + bytesOf(width);
    const target = d + <usize>row * (8 + length);
    store<f64>(target, load<f64>(source));
    if (ownClass === outerClass) memory.copy(target + 8, isUpper ? sourceEnd - length : source + 8, length);
    else if (isUpper) sweepInterval(load<f64>(source), sourceEnd - 8, target + length, last, -8, own, inner, outer);
    else sweepInterval(0, source + 8, target + 8, last, 8, own, inner, outer);
  }
}

/** Writes `carry` and `count` further coefficients across the interval from `near` to `far`, and returns the last. */
function sweepInterval(
  carry: f64,
  from: usize,
  to: usize,
  count: i32,
  step: isize,
  own: f64,
  near: f64,
  far: f64,
): f64 {
  const kept = (own - near) / (own - far);
  const taken = (near - far) / (own - far);
  store<f64>(to, carry);
  // Two at a time, which halves the chain of operations that wait for each other.
  for (; count >= 2; count -= 2, from += 2 * step, to += 2 * step) {
    const one = taken * load<f64>(from);
    store<f64>(to + step, kept * carry + one);
    carry = kept * kept * carry + (kept * one + taken * load<f64>(from + step));
    store<f64>(to + 2 * step, carry);
  }
  if (count === 0) return carry;
  carry = kept * carry + taken * load<f64>(from);
  store<f64>(to + step, carry);
  return carry;
}

/** The product of two complex numbers, each held as (real, imaginary). */
function product(a: v128, b: v128): v128 {
  const straight = f64x2.mul(v128.shuffle<f64>(a, a, 0, 0), b);
  const crossed = f64x2.mul(v128.shuffle<f64>(a, a, 1, 1), v128.shuffle<f64>(b, b, 1, 0));
  return f64x2.add(straight, v128.xor(crossed, f64x2(-0.0, 0)));
}

/** An upper bound for a complex vector. */
function greatestModulus(x: usize, bytes: usize): f64 {
  let most: f64 = 0;
  for (let at: usize = 0; at < bytes; at += 16) most = max(most, abs(load<f64>(x + at)) + abs(load<f64>(x + at, 8)));
  return most;
}

/**
 * x = exp((Q - s D) t) x for each point of a batch. A point has three complex vectors of `bytes`: x, and two for the
 * terms of its series. An entry's kind is the position of its impulse's factor, and 0 if it has no impulse.
 */
export function evolveTransforms(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  starts: Words,
  columns: Words,
  values: Doubles,
  kinds: Words,
  exitRates: Doubles,
  rewards: Doubles,
  points: Doubles,
  pointSize: usize,
  vectors: Doubles,
  bytes: usize,
): void {
  for (let index = <usize>first; index < <usize>end; index++) {
    const point = points + index * pointSize;
    const x = vectors + 3 * index * bytes;
    const s = v128.load(point, POINT_S);
    const centre = v128.load(point, POINT_CENTRE);
    let steps = load<f64>(point, POINT_STEPS);
    // No later step can raise the greatest modulus.
    for (; steps > 0 && greatestModulus(x, bytes) > load<f64>(point, POINT_NEGLIGIBLE); steps--) {
      let term = x + bytes;
      let next = term + bytes;
      for (let at: usize = 0; at < bytes; at += 16) {
        v128.store(x + at, inline.always(product(v128.load(point, POINT_DECAY), v128.load(x + at))));
      }
      memory.copy(term, x, bytes);
      for (let n: f64 = 1; n <= load<f64>(point, POINT_TERMS); n++) {
        const scale = f64x2.splat(load<f64>(point, POINT_LENGTH) / n);
        let entry: usize = 0;
        for (let at: usize = 0; at < bytes; at += 16) {
          const stay = f64x2.sub(centre, v128.load64_zero(exitRates + (at >> 1)));
          const diagonal = f64x2.sub(stay, f64x2.mul(s, v128.load64_splat(rewards + (at >> 1))));
          let sum = inline.always(product(diagonal, v128.load(term + at)));
          for (const stop = load<usize>(starts + (at >> 2), 4) << 2; entry < stop; entry += 4) {
            let source = v128.load(term + 16 * load<usize>(columns + entry));
            const kind = load<usize>(kinds + entry);
            if (kind) source = inline.always(product(v128.load(point + 16 * kind, POINT_FACTORS), source));
            sum = f64x2.add(sum, f64x2.mul(v128.load64_splat(values + 2 * entry), source));
          }
          sum = inline.always(flush(f64x2.mul(scale, sum)));
          v128.store(next + at, sum);
          v128.store(x + at, f64x2.add(v128.load(x + at), sum));
        }
        const spare = term;
        term = next;
        next = spare;
      }
    }
    if (steps > 0) memory.fill(x, 0, bytes);
    store<f64>(point, steps, POINT_STEPS);
  }
}
