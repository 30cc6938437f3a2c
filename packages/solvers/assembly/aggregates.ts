// Moves a distribution between a chain and its aggregates. Aggregate `a` has the states listed in `members` from
// `starts[a]` up to `starts[a + 1]`; without such a list, the states with those numbers.
import { Doubles, OptionalDoubles, OptionalWords, Words } from "./arrays";
import { bytesOf } from "./lanes";
import { FLUSH_BELOW } from "./layout";

/** An aggregate with less mass has lost members to underflow, so its rates are wrong and it gets no correction. */
const NEGLIGIBLE: f64 = 1e-280;
/** Far from the solution an exit rate can be nearly 0. This keeps what is divided by it finite. */
export const CEILING: f64 = 1e100;
/** Over-correction raises a factor to the power 3/2, which holds for small errors: a larger one counts as this. */
const MOST_ENLARGED: f64 = 2;

/** Sums x into `masses` and `coarse`, and leaves in x each state's weight in its aggregate: equal, if it has no mass. */
export function aggregate(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  starts: Words,
  members: OptionalWords,
  x: Doubles,
  masses: Doubles,
  coarse: Doubles,
): void {
  for (let index = first; index < end; index++) {
    const start = wordAt(starts, index);
    const stop = wordAt(starts, index + 1);
    let mass: f64 = 0;
    for (let at = start; at < stop; at++) mass += load<f64>(x + inline.always(member(members, at)));
    store<f64>(masses + bytesOf(index), mass);
    store<f64>(coarse + bytesOf(index), mass);
    if (mass > 0) inline.always(scale(members, start, stop, x, 1 / mass));
    else
      for (let at = start; at < stop; at++) store<f64>(x + inline.always(member(members, at)), 1 / <f64>(stop - start));
  }
}

/** Turns the weights in x back into a distribution, in which the aggregates have the masses `factor * coarse`. */
export function disaggregate(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  starts: Words,
  members: OptionalWords,
  x: Doubles,
  masses: Doubles,
  coarse: Doubles,
  factor: f64,
  overCorrect: bool,
): void {
  for (let index = first; index < end; index++) {
    const before = load<f64>(masses + bytesOf(index));
    const after = factor * load<f64>(coarse + bytesOf(index));
    let mass = after;
    if (max(before, after) < NEGLIGIBLE) mass = before;
    else if (overCorrect) mass *= sqrt(min(max(after / before, 1 / MOST_ENLARGED), MOST_ENLARGED));
    inline.always(scale(members, wordAt(starts, index), wordAt(starts, index + 1), x, mass));
  }
}

/** coarse = the sum of `finer` over each aggregate, times `weights` if they are given. */
export function restrict(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  starts: Words,
  members: Words,
  finer: Doubles,
  weights: OptionalDoubles,
  coarse: Doubles,
): void {
  for (let index = first; index < end; index++) {
    let sum: f64 = 0;
    for (let at = wordAt(starts, index), stop = wordAt(starts, index + 1); at < stop; at++) {
      const state = bytesOf(wordAt(members, at));
      sum += load<f64>(finer + state) * (weights ? load<f64>(weights + state) : 1);
    }
    store<f64>(coarse + bytesOf(index), sum);
  }
}

/** finer = `factor` times the value of each state's aggregate. */
export function prolong(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  starts: Words,
  members: Words,
  coarse: Doubles,
  factor: f64,
  finer: Doubles,
): void {
  for (let index = first; index < end; index++) {
    const value = factor * load<f64>(coarse + bytesOf(index));
    for (let at = wordAt(starts, index), stop = wordAt(starts, index + 1); at < stop; at++) {
      store<f64>(finer + bytesOf(wordAt(members, at)), value);
    }
  }
}

export function wordAt(words: usize, index: i32): i32 {
  return load<i32>(words + 4 * <usize>index);
}

function member(members: usize, at: i32): usize {
  return bytesOf(members ? wordAt(members, at) : at);
}

function scale(members: usize, start: i32, stop: i32, x: usize, factor: f64): void {
  for (let at = start; at < stop; at++) {
    const address = x + inline.always(member(members, at));
    const value = factor * load<f64>(address);
    store<f64>(address, value < FLUSH_BELOW ? 0 : value);
  }
}
