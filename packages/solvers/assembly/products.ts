// Products and relaxations over a range of pages. R is the matrix of rates, from the side that `pages` was laid out for.
// Each kernel sums a page in its thread's scratch, which it finds zero and leaves zero.
import { applyBlock, gatherOuter, pageRecord } from "./gather";
import { flush, pageValues, storeLanes } from "./lanes";
import {
  BLOCK_HEADER,
  BLOCK_SINGLES,
  FLUSH_BELOW,
  PAGE_INNER_BLOCK,
  PAGE_LENGTH,
  PAGE_START,
  PIECE_SIZE,
  PIECE_SOURCE,
  PIECE_TARGET,
  PIECE_VALUE,
  SPLIT_FRESH,
  SPLIT_SIZE,
  SPLIT_STALE,
} from "./layout";

/** y = scale * (R x + (shift - exit) x) */
export function multiply(
  first: i32,
  end: i32,
  sums: usize,
  _result: usize,
  pages: usize,
  exitRates: usize,
  x: usize,
  y: usize,
  scale: f64,
  shift: f64,
): void {
  for (let page = first; page < end; page++) {
    const record = pageRecord(pages, page);
    const start = load<usize>(record, PAGE_START);
    const length = load<usize>(record, PAGE_LENGTH);
    const exit = pageValues(exitRates, page);
    applyBlock(load<usize>(record, PAGE_INNER_BLOCK), x + start, sums);
    gatherOuter(record, x, sums);
    for (let at: usize = 0; at < length; at += 16) {
      const stay = f64x2.mul(f64x2.sub(f64x2.splat(shift), v128.load(exit + at)), v128.load(x + start + at));
      const next = f64x2.mul(f64x2.splat(scale), f64x2.add(v128.load(sums + at), stay));
      inline.always(storeLanes(y + start + at, inline.always(flush(next)), length - at));
      v128.store(sums + at, f64x2.splat(0));
    }
  }
}

/**
 * y = (1 - omega) x + omega (R x + gain) / exit, where `gain` may be absent. Without `splits` this is a Jacobi step.
 * With them, and with y = x, it is a Gauss-Seidel sweep over the pages listed in `order`.
 */
export function relax(
  first: i32,
  end: i32,
  sums: usize,
  _result: usize,
  pages: usize,
  holdingTimes: usize,
  gain: usize,
  x: usize,
  y: usize,
  omega: f64,
  order: usize,
  splits: usize,
): void {
  for (let position = first; position < end; position++) {
    const page = order ? load<i32>(order + 4 * <usize>position) : position;
    const record = pageRecord(pages, page);
    const start = load<usize>(record, PAGE_START);
    const length = load<usize>(record, PAGE_LENGTH);
    const holding = pageValues(holdingTimes, page);
    const split = splits + <usize>page * SPLIT_SIZE;
    if (gain) copyPage(sums, pageValues(gain, page), length);
    if (omega !== 1) addInertia(sums, x + start, holding, length, (1 - omega) / omega);
    applyBlock(splits ? load<usize>(split, SPLIT_STALE) : load<usize>(record, PAGE_INNER_BLOCK), x + start, sums);
    gatherOuter(record, x, sums);
    if (splits) substitute(load<usize>(split, SPLIT_FRESH), sums, holding, omega);
    for (let at: usize = 0; at < length; at += 16) {
      const next = f64x2.mul(v128.load(sums + at), f64x2.mul(f64x2.splat(omega), v128.load(holding + at)));
      inline.always(storeLanes(y + start + at, inline.always(flush(next)), length - at));
      v128.store(sums + at, f64x2.splat(0));
    }
  }
}

/** `memory.copy` is slow on shared memory. */
function copyPage(to: usize, from: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 16) v128.store(to + at, v128.load(from + at));
}

/** The share of the old value that relaxation keeps, put as an inflow. */
function addInertia(sums: usize, x: usize, holding: usize, length: usize, weight: f64): void {
  for (let at: usize = 0; at < length; at += 16) {
    const time = f64x2.pmax(f64x2.splat(FLUSH_BELOW), v128.load(holding + at));
    const kept = f64x2.div(f64x2.mul(f64x2.splat(weight), v128.load(x + at)), time);
    v128.store(sums + at, f64x2.add(v128.load(sums + at), kept));
  }
}

/** Triangular substitution within a page. The entries are ordered so that a sum is complete before it is read. */
function substitute(block: usize, sums: usize, holding: usize, omega: f64): void {
  let piece = block + BLOCK_HEADER;
  for (const end = piece + load<usize>(block, BLOCK_SINGLES); piece < end; piece += PIECE_SIZE) {
    const to = sums + load<u16>(piece, PIECE_TARGET);
    const from = <usize>load<u16>(piece, PIECE_SOURCE);
    const weight = omega * load<f64>(piece, PIECE_VALUE) * load<f64>(holding + from);
    store<f64>(to, load<f64>(to) + weight * load<f64>(sums + from));
  }
}
