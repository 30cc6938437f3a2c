// Products and relaxations over a range of pages. R is the matrix of rates, from the side that `pages` was laid out for.
import { Doubles, OptionalRecords, OptionalWords, Records, Words } from "./arrays";
import { applyBlock } from "./blocks";
import { gatherOuter, pageRecord } from "./gather";
import { flushBelow, pageValues, plusProduct, storeLanes, sumLanes } from "./lanes";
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
  scratch: usize,
  _result: usize,
  pages: Records,
  exitRates: Words,
  x: Doubles,
  y: Doubles,
  scale: f64,
  shift: f64,
): void {
  for (let page = first; page < end; page++) {
    const record = pageRecord(pages, page);
    const start = load<usize>(record, PAGE_START);
    const sums = gatherOuter(record, x, 0, 0, 0, scratch);
    applyBlock(load<usize>(record, PAGE_INNER_BLOCK), x + start, sums);
    finishProduct(
      sums,
      pageValues(exitRates, page),
      x + start,
      y + start,
      load<usize>(record, PAGE_LENGTH),
      scale,
      shift,
    );
  }
}

/** y = scale * (sums + (shift - exit) x) on one page. Returns the 1-norm. */
export function finishProduct(
  sums: usize,
  exit: usize,
  x: usize,
  y: usize,
  length: usize,
  scale: f64,
  shift: f64,
): f64 {
  const scales = f64x2.splat(scale);
  const shifts = f64x2.splat(shift);
  const least = f64x2.splat(FLUSH_BELOW);
  let sizes = f64x2.splat(0);
  let at: usize = 0;
  for (; at + 64 <= length; at += 64) {
    const sum = sums + at;
    const rates = exit + at;
    const from = x + at;
    const to = y + at;
    const a = inline.always(finishLanes(sum, rates, from, to, scales, shifts, least));
    const b = inline.always(finishLanes(sum + 16, rates + 16, from + 16, to + 16, scales, shifts, least));
    const c = inline.always(finishLanes(sum + 32, rates + 32, from + 32, to + 32, scales, shifts, least));
    const d = inline.always(finishLanes(sum + 48, rates + 48, from + 48, to + 48, scales, shifts, least));
    sizes = f64x2.add(sizes, f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
  }
  let norm = sumLanes(sizes);
  for (; at < length; at += 8) {
    const next = scale * (load<f64>(sums + at) + (shift - load<f64>(exit + at)) * load<f64>(x + at));
    store<f64>(y + at, abs(next) < FLUSH_BELOW ? 0 : next);
    norm += abs(next);
  }
  return norm;
}

/** Returns the magnitudes. */
function finishLanes(sum: usize, exit: usize, x: usize, y: usize, scales: v128, shifts: v128, least: v128): v128 {
  const next = f64x2.mul(scales, plusProduct(v128.load(sum), f64x2.sub(shifts, v128.load(exit)), x));
  const sizes = f64x2.abs(next);
  v128.store(y, v128.andnot(next, f64x2.lt(sizes, least)));
  return sizes;
}

/**
 * y = (1 - omega) x + omega (R x + b) / exit, where `b` may be absent. Without `splits` this is a Jacobi step.
 * With them, and with y = x, it is a Gauss-Seidel sweep whose units are `runs`: a first page and a last one each.
 */
export function relax(
  first: i32,
  end: i32,
  scratch: usize,
  _result: usize,
  pages: Records,
  holdingTimes: Words,
  b: OptionalWords,
  x: Doubles,
  y: Doubles,
  omega: f64,
  runs: OptionalWords,
  splits: OptionalRecords,
): void {
  for (let unit = first; unit < end; unit++) {
    const from = runs ? load<i32>(runs + 8 * <usize>unit) : unit;
    const to = runs ? load<i32>(runs + 8 * <usize>unit, 4) : unit;
    const step = from <= to ? 1 : -1;
    for (let page = from; page !== to + step; page += step) {
      const record = pageRecord(pages, page);
      const start = load<usize>(record, PAGE_START);
      const length = load<usize>(record, PAGE_LENGTH);
      const holding = pageValues(holdingTimes, page);
      const split = splits + <usize>page * SPLIT_SIZE;
      const sums = gatherOuter(record, x, 0, b ? pageValues(b, page) : 0, 1, scratch);
      if (omega !== 1) addInertia(sums, x + start, holding, length, (1 - omega) / omega);
      applyBlock(splits ? load<usize>(split, SPLIT_STALE) : load<usize>(record, PAGE_INNER_BLOCK), x + start, sums);
      if (splits) substitute(load<usize>(split, SPLIT_FRESH), sums, holding, omega);
      finishRelaxation(sums, holding, y + start, length, omega);
    }
  }
}

/** y = omega * holding * sums on one page. */
function finishRelaxation(sums: usize, holding: usize, y: usize, length: usize, omega: f64): void {
  const omegas = f64x2.splat(omega);
  const least = f64x2.splat(FLUSH_BELOW);
  let at: usize = 0;
  for (; at + 64 <= length; at += 64) {
    const sum = sums + at;
    const times = holding + at;
    const to = y + at;
    v128.store(to, inline.always(relaxed(sum, times, omegas, least)));
    v128.store(to, inline.always(relaxed(sum + 16, times + 16, omegas, least)), 16);
    v128.store(to, inline.always(relaxed(sum + 32, times + 32, omegas, least)), 32);
    v128.store(to, inline.always(relaxed(sum + 48, times + 48, omegas, least)), 48);
  }
  for (; at < length; at += 16) {
    inline.always(storeLanes(y + at, inline.always(relaxed(sums + at, holding + at, omegas, least)), length - at));
  }
}

function relaxed(sum: usize, holding: usize, omegas: v128, least: v128): v128 {
  return flushBelow(f64x2.mul(v128.load(sum), f64x2.mul(omegas, v128.load(holding))), least);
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
  const end = piece + load<usize>(block, BLOCK_SINGLES);
  for (; piece + PIECE_SIZE < end; piece += 2 * PIECE_SIZE) {
    inline.always(passOn(piece, sums, holding, omega));
    inline.always(passOn(piece + PIECE_SIZE, sums, holding, omega));
  }
  if (piece < end) inline.always(passOn(piece, sums, holding, omega));
}

function passOn(piece: usize, sums: usize, holding: usize, omega: f64): void {
  const to = sums + load<u16>(piece, PIECE_TARGET);
  const from = <usize>load<u16>(piece, PIECE_SOURCE);
  const weight = omega * load<f64>(piece, PIECE_VALUE) * load<f64>(holding + from);
  store<f64>(to, load<f64>(to) + weight * load<f64>(sums + from));
}
