// Loops over a page take two doubles at a time. At an odd end they may read one double too many, but never write it.
import { FLUSH_BELOW } from "./layout";

export function flush(values: v128): v128 {
  return flushBelow(values, f64x2.splat(FLUSH_BELOW));
}

/** For a hot loop, which keeps `least` in a register: a constant would be rebuilt at every use. */
export function flushBelow(values: v128, least: v128): v128 {
  return v128.andnot(values, f64x2.lt(f64x2.abs(values), least));
}

/** Stores both lanes, or the first alone where only 8 bytes remain. */
export function storeLanes(at: usize, values: v128, remaining: usize): void {
  if (remaining > 8) v128.store(at, values);
  else store<f64>(at, f64x2.extract_lane(values, 0));
}

/** Loads both lanes, or the first and a zero where only 8 bytes remain. */
export function loadLanes(at: usize, remaining: usize): v128 {
  return remaining > 8 ? v128.load(at) : v128.load64_zero(at);
}

/** sum + factors * (the lanes at `from`) */
export function plusProduct(sum: v128, factors: v128, from: usize): v128 {
  return f64x2.add(sum, f64x2.mul(factors, v128.load(from)));
}

/** Adds `factors` times the lanes at `from` to those at `to`. */
export function addProduct(to: usize, factors: v128, from: usize): void {
  v128.store(to, plusProduct(v128.load(to), factors, from));
}

export function sumLanes(values: v128): f64 {
  return f64x2.extract_lane(values, 0) + f64x2.extract_lane(values, 1);
}

export function maxLanes(values: v128): f64 {
  return max(f64x2.extract_lane(values, 0), f64x2.extract_lane(values, 1));
}

/** The address of a page's values in a paged vector, which is a table of such addresses. */
export function pageValues(paged: usize, page: i32): usize {
  return load<usize>(paged + 4 * <usize>page);
}

/** The size of this many doubles. It is unsigned, because memory reaches past 2 GiB. */
export function bytesOf(doubles: i32): usize {
  return (<usize>doubles) << 3;
}
