// Dense elimination, and the two halves of a solve with triangular factors (see src/direct/factors.ts).

import { wordAt } from "./aggregates";
import { Doubles, Words } from "./arrays";
import { bytesOf, storeLanes } from "./lanes";
import { FLUSH_BELOW } from "./layout";

/** In the order of their removal, the states pass their values on to those that outlasted them. */
export function substituteDown(
  _first: i32,
  _end: i32,
  _scratch: usize,
  _result: usize,
  states: Words,
  exits: Doubles,
  firsts: Words,
  others: Words,
  rates: Doubles,
  x: Doubles,
  size: i32,
): void {
  for (let pivot = 0; pivot < size; pivot++) {
    const value = load<f64>(x + bytesOf(wordAt(states, pivot)));
    if (abs(value) < FLUSH_BELOW) continue;
    const share = value / load<f64>(exits + bytesOf(pivot));
    for (let entry = wordAt(firsts, pivot), stop = wordAt(firsts, pivot + 1); entry < stop; entry++) {
      const other = x + bytesOf(wordAt(others, entry));
      store<f64>(other, load<f64>(other) + share * load<f64>(rates + bytesOf(entry)));
    }
  }
}

/** In the opposite order, each state gets its solution from those that outlasted it. */
export function substituteUp(
  _first: i32,
  _end: i32,
  _scratch: usize,
  _result: usize,
  states: Words,
  exits: Doubles,
  firsts: Words,
  others: Words,
  rates: Doubles,
  x: Doubles,
  size: i32,
): void {
  for (let pivot = size - 1; pivot >= 0; pivot--) {
    const own = x + bytesOf(wordAt(states, pivot));
    let sum = load<f64>(own);
    for (let entry = wordAt(firsts, pivot), stop = wordAt(firsts, pivot + 1); entry < stop; entry++) {
      sum += load<f64>(rates + bytesOf(entry)) * load<f64>(x + bytesOf(wordAt(others, entry)));
    }
    store<f64>(own, abs(sum) < FLUSH_BELOW ? 0 : sum / load<f64>(exits + bytesOf(pivot)));
  }
}

/** Adds to each row its entry in column `pivot`, times the first `pivot` entries of `shares`. */
export function eliminateColumn(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  matrix: Doubles,
  width: i32,
  pivot: i32,
  shares: Doubles,
): void {
  const length = bytesOf(pivot);
  for (let index = first; index < end; index++) {
    const row = matrix + bytesOf(width) * <usize>index;
    if (load<f64>(row + length) === 0) continue;
    const rate = v128.load64_splat(row + length);
    for (let at: usize = 0; at < length; at += 16) {
      inline.always(
        storeLanes(row + at, f64x2.add(v128.load(row + at), f64x2.mul(rate, v128.load(shares + at))), length - at),
      );
    }
  }
}
