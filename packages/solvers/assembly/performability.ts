// Kernels for accumulated reward. They hold many numbers for each state, side by side in one row.
import { Doubles, OptionalDoubles, Words } from "./arrays";
import { bytesOf, flush, loadLanes, storeLanes } from "./lanes";
import {
  ENTRY_OFFSET,
  ENTRY_ROW,
  ENTRY_SIZE,
  ENTRY_WEIGHT,
  POINT_CENTRE,
  POINT_DECAY,
  POINT_FACTORS,
  POINT_LENGTH,
  POINT_S,
  POINT_STEPS,
  POINT_TERMS,
} from "./stencil-layout";

/** y[row][j] = base[row][j] + the sum of weight * x[entry's row][j - offset], where `base` may be absent, or be y. */
export function applyStencil(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  rows: Words,
  x: Doubles,
  y: Doubles,
  base: OptionalDoubles,
  stride: usize,
  width: usize,
): void {
  const zero = f64x2.splat(0);
  for (let row = <usize>first; row < <usize>end; row++) {
    const head = load<usize>(rows + 4 * row);
    const stop = load<usize>(rows + 4 * row, 4);
    if (head === stop && base === y) continue;
    const from = base + row * stride;
    const to = y + row * stride;
    let at: usize = 0;
    // Eight sums stay in registers while the entries go by.
    for (; at + 64 <= width; at += 64) {
      let a = base ? v128.load(from + at) : zero;
      let b = base ? v128.load(from + at, 16) : zero;
      let c = base ? v128.load(from + at, 32) : zero;
      let d = base ? v128.load(from + at, 48) : zero;
      for (let entry = head; entry < stop; entry += ENTRY_SIZE) {
        const source = x + at + load<usize>(entry, ENTRY_ROW) * stride - load<usize>(entry, ENTRY_OFFSET);
        const weight = v128.load64_splat(entry, ENTRY_WEIGHT);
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
    for (; at < width; at += 16) {
      let sum = base ? inline.always(loadLanes(from + at, width - at)) : zero;
      for (let entry = head; entry < stop; entry += ENTRY_SIZE) {
        const source = x + at + load<usize>(entry, ENTRY_ROW) * stride - load<usize>(entry, ENTRY_OFFSET);
        sum = f64x2.add(sum, f64x2.mul(v128.load64_splat(entry, ENTRY_WEIGHT), v128.load(source)));
      }
      inline.always(storeLanes(to + at, inline.always(flush(sum)), width - at));
    }
  }
}

/**
 * Sericola's recursion from z = P d(n - 1) to d(n). Each state has `layers` rows; a row is P^n f and then, for each of
 * the `gaps` between consecutive `levels`, the coefficients k = 0 .. n. They rise through the gaps below the state's
 * own level and fall through those above it, each a convex combination of its neighbour and an element of z.
 */
export function blendLevels(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  ranks: Words,
  levels: Doubles,
  gaps: i32,
  layers: i32,
  n: i32,
  z: Doubles,
  d: Doubles,
): void {
  const length = bytesOf(n);
  for (let row = first * layers; row < end * layers; row++) {
    const rank = load<i32>(ranks + 4 * <usize>(row / layers));
    const own = load<f64>(levels + bytesOf(rank));
    const source = z + <usize>row * (8 + <usize>gaps * length);
    const target = d + <usize>row * (8 + <usize>gaps * (length + 8));
    store<f64>(target, load<f64>(source));
    let carry: f64 = 0;
    for (let gap = 0; gap < rank; gap++) {
      const from = source + 8 + <usize>gap * length;
      const to = target + 8 + <usize>gap * (length + 8);
      carry = blend(carry, from, to, n, 8, own, load<f64>(levels + bytesOf(gap), 8), load<f64>(levels + bytesOf(gap)));
    }
    carry = load<f64>(source);
    for (let gap = gaps - 1; gap >= rank; gap--) {
      const from = source + <usize>(gap + 1) * length;
      const to = target + <usize>(gap + 1) * (length + 8);
      carry = blend(carry, from, to, n, -8, own, load<f64>(levels + bytesOf(gap)), load<f64>(levels + bytesOf(gap), 8));
    }
  }
}

/**
 * The same for a band: the coefficients 0 .. `last` of the lowest gap, or as many at the far end of the highest. A row
 * of z has `width` doubles, and the band is at its beginning or its end.
 */
export function blendBand(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  ranks: Words,
  levels: Doubles,
  gaps: i32,
  layers: i32,
  last: i32,
  isUpper: bool,
  width: i32,
  z: Doubles,
  d: Doubles,
): void {
  const length = bytesOf(last + 1);
  const outerRank = isUpper ? gaps : 0;
  const outer = load<f64>(levels + bytesOf(outerRank));
  const inner = load<f64>(levels + bytesOf(isUpper ? gaps - 1 : 1));
  for (let row = first * layers; row < end * layers; row++) {
    const rank = load<i32>(ranks + 4 * <usize>(row / layers));
    const own = load<f64>(levels + bytesOf(rank));
    const source = z + <usize>row * bytesOf(width);
    const sourceEnd = source + bytesOf(width);
    const target = d + <usize>row * (8 + length);
    store<f64>(target, load<f64>(source));
    if (rank === outerRank) memory.copy(target + 8, isUpper ? sourceEnd - length : source + 8, length);
    else if (isUpper) blend(load<f64>(source), sourceEnd - 8, target + length, last, -8, own, inner, outer);
    else blend(0, source + 8, target + 8, last, 8, own, inner, outer);
  }
}

/** Writes `carry` and `count` further coefficients across the gap from `near` to `far`, and returns the last. */
function blend(carry: f64, from: usize, to: usize, count: i32, step: isize, own: f64, near: f64, far: f64): f64 {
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

/**
 * x = exp((Q - s D) t) x for each point of a batch. A point has three complex vectors of `bytes`: x, and two for the
 * terms of its series. An entry's offset is that of its impulse's factor, and 0 if it has no impulse.
 */
export function evolveTransforms(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  rows: Words,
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
    for (let step = load<f64>(point, POINT_STEPS); step > 0; step--) {
      let term = x + bytes;
      let next = term + bytes;
      for (let at: usize = 0; at < bytes; at += 16) {
        v128.store(x + at, inline.always(product(v128.load(point, POINT_DECAY), v128.load(x + at))));
      }
      memory.copy(term, x, bytes);
      for (let n: f64 = 1; n <= load<f64>(point, POINT_TERMS); n++) {
        const scale = f64x2.splat(load<f64>(point, POINT_LENGTH) / n);
        let entry = load<usize>(rows);
        for (let at: usize = 0; at < bytes; at += 16) {
          const stay = f64x2.sub(centre, v128.load64_zero(exitRates + (at >> 1)));
          const diagonal = f64x2.sub(stay, f64x2.mul(s, v128.load64_splat(rewards + (at >> 1))));
          let sum = inline.always(product(diagonal, v128.load(term + at)));
          for (const stop = load<usize>(rows + (at >> 2), 4); entry < stop; entry += ENTRY_SIZE) {
            let source = v128.load(term + 16 * load<usize>(entry, ENTRY_ROW));
            const factor = load<usize>(entry, ENTRY_OFFSET);
            if (factor) source = inline.always(product(v128.load(point + factor, POINT_FACTORS), source));
            sum = f64x2.add(sum, f64x2.mul(v128.load64_splat(entry, ENTRY_WEIGHT), source));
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
  }
}
