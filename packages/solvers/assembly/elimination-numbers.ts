// Arithmetic on the numbers of elimination-layout.ts. In a register each is a vector; a real one uses its first lane.
import { COMPLEX, EXTENDED, REAL } from "./elimination-layout";

/** The exponent of an extended 0, which any other number outweighs. */
const ZERO_EXPONENT = -1e300;
/** In an extended sum, a term that is shifted further than this many bits is far below the rounding. */
const LONGEST_SHIFT: f64 = 200;
/** The exponent field of a double. */
const BIAS: f64 = 1023;
const FRACTION_BITS = 52;
/** 2^52, to which a whole number is added to bring it into the low bits; and 2^-1022, the least normal double. */
const UNIT_STEPS: f64 = 4503599627370496;
const LEAST_NORMAL = 2.2250738585072014e-308;

/** The address of element `index` of an array of that kind. */
export function addressOf(kind: i32, array: usize, index: i32): usize {
  return array + ((<usize>index) << (kind === REAL ? 3 : 4));
}

export function get(kind: i32, array: usize, index: i32): v128 {
  const at = addressOf(kind, array, index);
  return kind === REAL ? v128.load64_zero(at) : v128.load(at);
}

export function set(kind: i32, array: usize, index: i32, value: v128): void {
  const at = addressOf(kind, array, index);
  if (kind === REAL) store<f64>(at, head(value));
  else v128.store(at, value);
}

/** The real number, the mantissa or the real part. */
export function head(value: v128): f64 {
  return f64x2.extract_lane(value, 0);
}

/** The exponent or the imaginary part. */
export function tail(value: v128): f64 {
  return f64x2.extract_lane(value, 1);
}

export function zero(kind: i32): v128 {
  return f64x2(0, kind === EXTENDED ? ZERO_EXPONENT : 0);
}

/** Brings the mantissa of an extended number between 1 and 2, so that products stay in range. It reads a real one too. */
export function normalized(kind: i32, value: v128): v128 {
  if (kind !== EXTENDED) return value;
  if (head(value) === 0) return zero(EXTENDED);
  const isSubnormal = abs(head(value)) < LEAST_NORMAL;
  const bits = reinterpret<u64>(isSubnormal ? head(value) * UNIT_STEPS : head(value));
  const field = (bits << 1) >> (FRACTION_BITS + 1);
  const mantissa = reinterpret<f64>(bits + ((<u64>BIAS - field) << FRACTION_BITS));
  return f64x2(mantissa, tail(value) + <f64>(<i32>field - (isSubnormal ? FRACTION_BITS : 0)) - BIAS);
}

/** The larger part of a complex number. An extended number is always in range, so only its mantissa counts. */
export function magnitude(kind: i32, value: v128): f64 {
  return kind === COMPLEX ? max(abs(head(value)), abs(tail(value))) : abs(head(value));
}

export function plus(kind: i32, a: v128, b: v128): v128 {
  if (kind !== EXTENDED) return f64x2.add(a, b);
  // Both mantissas are shifted to the larger exponent, side by side and without a branch.
  const exponents = v128.shuffle<f64>(a, b, 1, 3);
  const exponent = f64x2.pmax(exponents, v128.shuffle<f64>(b, a, 1, 3));
  const shifts = f64x2.pmax(f64x2.sub(exponents, exponent), f64x2.splat(-LONGEST_SHIFT));
  const powers = i64x2.shl(f64x2.add(shifts, f64x2.splat(UNIT_STEPS + BIAS)), FRACTION_BITS);
  const terms = f64x2.mul(v128.shuffle<f64>(a, b, 0, 2), powers);
  return f64x2.replace_lane(exponent, 0, head(terms) + tail(terms));
}

export function times(kind: i32, a: v128, b: v128): v128 {
  if (kind === REAL) return f64x2.mul(a, b);
  if (kind === EXTENDED) return v128.shuffle<f64>(f64x2.mul(a, b), f64x2.add(a, b), 0, 3);
  return f64x2.add(
    f64x2.mul(f64x2.splat(head(a)), b),
    f64x2.mul(f64x2(-tail(a), tail(a)), v128.shuffle<f64>(b, b, 1, 0)),
  );
}

export function over(kind: i32, a: v128, b: v128): v128 {
  if (kind === REAL) return f64x2(head(a) / head(b), 0);
  if (kind === EXTENDED) return normalized(kind, f64x2(head(a) / head(b), tail(a) - tail(b)));
  // Scaled first, so that the square of the modulus stays in range.
  const scale = magnitude(kind, b);
  const conjugate = f64x2.div(b, f64x2(scale, -scale));
  const square = head(conjugate) * head(conjugate) + tail(conjugate) * tail(conjugate);
  return f64x2.div(times(kind, a, conjugate), f64x2.splat(scale * square));
}

/** The elements `from` up to `to`, of which there is at least one. Each goes through ceil(log2(to - from)) additions. */
export function pairwiseSum(kind: i32, array: usize, from: i32, to: i32): v128 {
  if (to - from === 1) return get(kind, array, from);
  const middle = from + ((to - from) >> 1);
  return plus(kind, pairwiseSum(kind, array, from, middle), pairwiseSum(kind, array, middle, to));
}
