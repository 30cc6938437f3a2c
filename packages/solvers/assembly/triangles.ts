// The two halves of a solve with the factors of a state reduction (see src/linear/factors.ts). Each is one unit of work.
import { wordAt } from "./aggregates";
import { bytesOf } from "./lanes";
import { FLUSH_BELOW } from "./layout";

/** In the order of their removal, the states pass their values on to those that outlasted them. */
export function substituteDown(
  _first: i32,
  _end: i32,
  _scratch: usize,
  _result: usize,
  states: usize,
  exits: usize,
  firsts: usize,
  others: usize,
  rates: usize,
  x: usize,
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
  states: usize,
  exits: usize,
  firsts: usize,
  others: usize,
  rates: usize,
  x: usize,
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
