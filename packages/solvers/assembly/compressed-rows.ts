// Products and relaxations with R in compressed rows, over a range of pages. They match those of products.ts.

import { wordAt } from "./aggregates";
import { Doubles, OptionalWords, Words } from "./arrays";
import { bytesOf, pageValues } from "./lanes";
import { FLUSH_BELOW } from "./layout";

export function rowTimes(starts: usize, columns: usize, values: usize, row: i32, x: usize): f64 {
  let sum: f64 = 0;
  for (let entry = wordAt(starts, row), stop = wordAt(starts, row + 1); entry < stop; entry++) {
    sum += load<f64>(values + bytesOf(entry)) * load<f64>(x + bytesOf(wordAt(columns, entry)));
  }
  return sum;
}

/** y = scale * (R x + (shift - exit) x) */
export function multiplyRows(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  pageStarts: Words,
  starts: Words,
  columns: Words,
  values: Doubles,
  exitRates: Words,
  x: Doubles,
  y: Doubles,
  scale: f64,
  shift: f64,
): void {
  for (let page = first; page < end; page++) {
    let exit = pageValues(exitRates, page);
    for (let row = wordAt(pageStarts, page), stop = wordAt(pageStarts, page + 1); row < stop; row++, exit += 8) {
      const diagonal = (shift - load<f64>(exit)) * load<f64>(x + bytesOf(row));
      const next = scale * (inline.always(rowTimes(starts, columns, values, row, x)) + diagonal);
      store<f64>(y + bytesOf(row), abs(next) < FLUSH_BELOW ? 0 : next);
    }
  }
}

/** y = (1 - omega) x + omega (R x + b) / exit. With y = x, and on one thread, it is a Gauss-Seidel sweep. */
export function relaxRows(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  pageStarts: Words,
  starts: Words,
  columns: Words,
  values: Doubles,
  holdingTimes: Words,
  b: OptionalWords,
  x: Doubles,
  y: Doubles,
  omega: f64,
  backward: bool,
): void {
  const step = backward ? -1 : 1;
  for (let page = backward ? end - 1 : first; page >= first && page < end; page += step) {
    const start = wordAt(pageStarts, page);
    const length = wordAt(pageStarts, page + 1) - start;
    for (let at = backward ? length - 1 : 0; at >= 0 && at < length; at += step) {
      const row = start + at;
      const holding = load<f64>(pageValues(holdingTimes, page) + bytesOf(at));
      const constant = b ? load<f64>(pageValues(b, page) + bytesOf(at)) : 0;
      const solved = holding * (inline.always(rowTimes(starts, columns, values, row, x)) + constant);
      const next = holding > 0 ? omega * solved + (1 - omega) * load<f64>(x + bytesOf(row)) : 0;
      store<f64>(y + bytesOf(row), abs(next) < FLUSH_BELOW ? 0 : next);
    }
  }
}
