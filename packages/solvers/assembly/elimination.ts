// The numeric phase of an elimination, and the solves with its factors. src/direct/triangles.ts describes the storage.
import { Doubles, Words } from "./arrays";
import { COMPLEX, EXTENDED, OUT_OF_RANGE, REAL, SINGULAR_PIVOTS, SINGULAR_STATE } from "./elimination-layout";
import {
  addressOf,
  get,
  head,
  magnitude,
  normalized,
  over,
  pairwiseSum,
  plus,
  set,
  tail,
  times,
  zero,
} from "./elimination-numbers";
import { bytesOf, plusProduct, storeLanes } from "./lanes";
import { FLUSH_BELOW } from "./layout";

/** Products of two numbers between this and its inverse, and sums of such products, are normal doubles. */
const LEAST_SAFE = 1e-145;

function word(words: usize, index: i32): i32 {
  return load<i32>(words + 4 * <usize>index);
}

/**
 * Computes the rows from `offset + first` to `offset + end`, one by one: the row of the matrix, plus each entry of L
 * times the row of U that it points to. From `firstDense` on, rows and pivots are left to `factorDenseRows`.
 */
export function factorSparseRows(
  first: i32,
  end: i32,
  _scratch: usize,
  result: usize,
  kind: i32,
  offset: i32,
  size: i32,
  firstDense: i32,
  negligible: f64,
  rateStarts: Words,
  rateColumns: Words,
  rates: Doubles,
  absorptionRates: Doubles,
  ranks: Words,
  starts: Words,
  diagonals: Words,
  columns: Words,
  values: Doubles,
  row: Doubles,
): void {
  const givenKind = kind === COMPLEX ? COMPLEX : REAL;
  clearReport(result);
  for (let rank = offset + first; rank < offset + end; rank++) {
    const start = word(starts, rank);
    const stop = word(starts, rank + 1);
    const diagonal = word(diagonals, rank);
    const state = word(columns, diagonal);
    for (let at = start; at < stop; at++) set(kind, row, word(columns, at), zero(kind));
    set(kind, row, size, normalized(kind, get(givenKind, absorptionRates, state)));
    for (let at = word(rateStarts, state), last = word(rateStarts, state + 1); at < last; at++) {
      const column = word(rateColumns, at);
      set(kind, row, column, plus(kind, get(kind, row, column), normalized(kind, get(givenKind, rates, at))));
    }
    for (let at = start; at < diagonal; at++) {
      const pivot = word(ranks, word(columns, at));
      if (pivot >= firstDense) break;
      const rate = normalized(kind, get(kind, row, word(columns, at)));
      if (magnitude(kind, rate) <= negligible) continue;
      scatter(kind, row, rate, columns, values, word(diagonals, pivot) + 1, word(starts, pivot + 1));
    }
    for (let at = start; at < stop; at++) set(kind, values, at, get(kind, row, word(columns, at)));
    if (rank < firstDense) finishRow(kind, values, start, diagonal, stop, negligible, state, result);
  }
}

/**
 * Applies the dense pivots `from` up to `to` to the rows from `offset + first` to `offset + end`. A row that is itself
 * among those pivots takes the ones before it, and is finished.
 */
export function factorDenseRows(
  first: i32,
  end: i32,
  _scratch: usize,
  result: usize,
  kind: i32,
  offset: i32,
  size: i32,
  from: i32,
  to: i32,
  negligible: f64,
  starts: Words,
  diagonals: Words,
  columns: Words,
  values: Doubles,
): void {
  clearReport(result);
  for (let rank = offset + first; rank < offset + end; rank++) {
    const diagonal = word(diagonals, rank);
    const last = min(rank, to);
    for (let pivot = from; pivot < last; ) {
      const entry = addressOf(kind, values, diagonal - rank + pivot);
      if (kind === REAL && pivot + 4 <= last) {
        applyFourPivots(entry, values, diagonals + 4 * <usize>pivot, size - pivot, negligible);
        pivot += 4;
      } else {
        const shares = addressOf(kind, values, word(diagonals, pivot));
        applyPivot(kind, entry, shares, size - pivot, negligible);
        pivot++;
      }
    }
    if (rank >= to) continue;
    const state = word(columns, diagonal);
    finishRow(kind, values, word(starts, rank), diagonal, word(starts, rank + 1), negligible, state, result);
  }
}

/** row[j] += row[0] * shares[j], for j from 1 to `count`. */
function applyPivot(kind: i32, row: usize, shares: usize, count: i32, negligible: f64): void {
  const rate = normalized(kind, get(kind, row, 0));
  if (magnitude(kind, rate) <= negligible) return;
  // The inner loops name their kind, which frees them of its tests.
  if (kind === REAL) for (let at = 1; at <= count; at++) inline.always(addTo(REAL, row, at, rate, shares, at));
  else if (kind === COMPLEX)
    for (let at = 1; at <= count; at++) inline.always(addTo(COMPLEX, row, at, rate, shares, at));
  else for (let at = 1; at <= count; at++) inline.always(addTo(EXTENDED, row, at, rate, shares, at));
}

/** x[columns[at]] += factor * values[at], for `at` from `from` up to `to`. */
function scatter(kind: i32, x: usize, factor: v128, columns: usize, values: usize, from: i32, to: i32): void {
  if (kind === REAL) {
    for (let at = from; at < to; at++) inline.always(addTo(REAL, x, word(columns, at), factor, values, at));
  } else if (kind === COMPLEX) {
    for (let at = from; at < to; at++) inline.always(addTo(COMPLEX, x, word(columns, at), factor, values, at));
  } else {
    for (let at = from; at < to; at++) inline.always(addTo(EXTENDED, x, word(columns, at), factor, values, at));
  }
}

/** x[index] += factor * values[at] */
function addTo(kind: i32, x: usize, index: i32, factor: v128, values: usize, at: i32): void {
  inline.always(set(kind, x, index, plus(kind, get(kind, x, index), times(kind, factor, get(kind, values, at)))));
}

/** Four calls of `applyPivot` on real numbers, with the same roundings, in one pass over the row. */
function applyFourPivots(row: usize, values: usize, diagonals: usize, count: i32, negligible: f64): void {
  // Shifted, so that the same offset gives the same column in all five rows.
  const a = addressOf(REAL, values, word(diagonals, 0));
  const b = addressOf(REAL, values, word(diagonals, 1) - 1);
  const c = addressOf(REAL, values, word(diagonals, 2) - 2);
  const d = addressOf(REAL, values, word(diagonals, 3) - 3);
  applyPivot(REAL, row, a, 3, negligible);
  applyPivot(REAL, row + 8, b + 8, 2, negligible);
  applyPivot(REAL, row + 16, c + 16, 1, negligible);
  const rateA = rateAt(row, negligible);
  const rateB = rateAt(row + 8, negligible);
  const rateC = rateAt(row + 16, negligible);
  const rateD = rateAt(row + 24, negligible);
  if (head(rateA) + head(rateB) + head(rateC) + head(rateD) === 0) return;
  const length = bytesOf(count + 1);
  for (let at: usize = 32; at < length; at += 16) {
    const half = inline.always(plusProduct(plusProduct(v128.load(row + at), rateA, a + at), rateB, b + at));
    inline.always(storeLanes(row + at, plusProduct(plusProduct(half, rateC, c + at), rateD, d + at), length - at));
  }
}

function rateAt(address: usize, negligible: f64): v128 {
  return f64x2.splat(load<f64>(address) > negligible ? load<f64>(address) : 0);
}

/**
 * The pivot is the sum of the rates that leave the state, and U gets their shares. What has come to stand on the diagonal
 * is a self-loop and is dropped: this spares the subtraction. A state that nothing leaves is absorbed at the rate 1.
 */
function finishRow(
  kind: i32,
  values: usize,
  start: i32,
  diagonal: i32,
  stop: i32,
  negligible: f64,
  state: i32,
  result: usize,
): void {
  for (let at = start; at < stop; at++) {
    const rate = normalized(kind, get(kind, values, at));
    const isDropped = at === diagonal || magnitude(kind, rate) <= negligible;
    set(kind, values, at, isDropped ? zero(kind) : checked(kind, rate, result));
  }
  let pivot = normalized(kind, pairwiseSum(kind, values, diagonal + 1, stop));
  if (!(head(pivot) > 0) && (kind !== COMPLEX || tail(pivot) === 0)) {
    pivot = f64x2(1, 0);
    set(kind, values, stop - 1, pivot);
    set(REAL, result, SINGULAR_PIVOTS, plus(REAL, get(REAL, result, SINGULAR_PIVOTS), pivot));
    set(REAL, result, SINGULAR_STATE, f64x2.splat(state));
  }
  set(kind, values, diagonal, pivot);
  for (let at = diagonal + 1; at < stop; at++) {
    set(kind, values, at, checked(kind, over(kind, get(kind, values, at), pivot), result));
  }
}

function checked(kind: i32, entry: v128, result: usize): v128 {
  const size = magnitude(kind, entry);
  if (size !== 0 && !(size >= LEAST_SAFE && size <= 1 / LEAST_SAFE)) set(REAL, result, OUT_OF_RANGE, f64x2.splat(1));
  return entry;
}

function clearReport(result: usize): void {
  set(REAL, result, OUT_OF_RANGE, zero(REAL));
  set(REAL, result, SINGULAR_PIVOTS, zero(REAL));
  set(REAL, result, SINGULAR_STATE, zero(REAL));
}

/**
 * Multiplies x from one side by the inverse of D - L or of I - U. Row r of that triangle has the entries from `firsts[r]`
 * up to `ends[r]`, and in D - L its pivot comes next. Real factors also take an extended x.
 */
export function substitute(
  _first: i32,
  _end: i32,
  _scratch: usize,
  _result: usize,
  kind: i32,
  vectorKind: i32,
  left: bool,
  isLower: bool,
  size: i32,
  order: Words,
  firsts: Words,
  ends: Words,
  columns: Words,
  values: Doubles,
  x: Doubles,
): void {
  if (vectorKind === EXTENDED) {
    for (let at = 0; at < size; at++) set(EXTENDED, x, at, normalized(EXTENDED, get(EXTENDED, x, at)));
  }
  // A real solve is repeated thousands of times, and gets a copy without the tests of the kind.
  if (vectorKind !== REAL) solve(kind, vectorKind, left, isLower, size, order, firsts, ends, columns, values, x);
  else inline.always(solve(REAL, REAL, left, isLower, size, order, firsts, ends, columns, values, x));
}

function solve(
  kind: i32,
  vectorKind: i32,
  left: bool,
  isLower: bool,
  size: i32,
  order: usize,
  firsts: usize,
  ends: usize,
  columns: usize,
  values: usize,
  x: usize,
): void {
  for (let step = 0; step < size; step++) {
    const rank = isLower === left ? size - 1 - step : step;
    const state = word(order, rank);
    const from = word(firsts, rank);
    const to = word(ends, rank);
    let value = get(vectorKind, x, state);
    if (!left) {
      for (let at = from; at < to; at++) {
        const entry = inline.always(converted(kind, vectorKind, get(kind, values, at)));
        value = plus(vectorKind, value, times(vectorKind, entry, get(vectorKind, x, word(columns, at))));
      }
    }
    // Subnormal numbers are very slow.
    if (vectorKind === REAL && abs(head(value)) < FLUSH_BELOW) value = zero(REAL);
    if (isLower) value = inline.always(over(vectorKind, value, converted(kind, vectorKind, get(kind, values, to))));
    value = normalized(vectorKind, value);
    set(vectorKind, x, state, value);
    if (!left || magnitude(vectorKind, value) === 0) continue;
    for (let at = from; at < to; at++) {
      const column = word(columns, at);
      const entry = inline.always(converted(kind, vectorKind, get(kind, values, at)));
      set(vectorKind, x, column, plus(vectorKind, get(vectorKind, x, column), times(vectorKind, entry, value)));
    }
  }
}

function converted(from: i32, to: i32, value: v128): v128 {
  return from === to ? value : normalized(to, value);
}
