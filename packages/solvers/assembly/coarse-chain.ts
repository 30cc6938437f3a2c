// Aggregated chains with the transpose of R in compressed rows: the entries from `starts[j]` up to `starts[j + 1]` lead
// into state j.

import { CEILING, wordAt } from "./aggregates";
import { Doubles, OptionalDoubles, Words } from "./arrays";
import { bytesOf } from "./lanes";
import { FLUSH_BELOW } from "./layout";

/**
 * A Gauss-Seidel sweep from the left; `step` is 1 or -1. A state whose exits have underflowed keeps its value, and one
 * whose inflow has, as much of it as `flushedFlow` could sustain: a deep well must not vanish.
 */
export function sweepCoarse(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  starts: Words,
  sources: Words,
  rates: Doubles,
  exitRates: Doubles,
  births: OptionalDoubles,
  flushedFlow: f64,
  x: Doubles,
  step: i32,
): void {
  for (let state = step > 0 ? first : end - 1; state >= first && state < end; state += step) {
    const exit = load<f64>(exitRates + bytesOf(state));
    if (exit < FLUSH_BELOW) continue;
    const holding = 1 / exit;
    let inflow: f64 = births ? load<f64>(births + bytesOf(state)) : 0;
    for (let entry = wordAt(starts, state), stop = wordAt(starts, state + 1); entry < stop; entry++) {
      inflow += load<f64>(rates + bytesOf(entry)) * load<f64>(x + bytesOf(wordAt(sources, entry)));
    }
    const value = inflow > 0 ? inflow * holding : min(load<f64>(x + bytesOf(state)), flushedFlow * holding);
    store<f64>(x + bytesOf(state), value < FLUSH_BELOW ? 0 : min(value, CEILING));
  }
}

/**
 * A Gauss-Seidel sweep from the right, which needs no rows by source: each state moves by its residual over its exit rate,
 * or else by its `change`, and passes that on to the residuals of the states that lead to it.
 */
export function sweepCoarseRight(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  starts: Words,
  sources: Words,
  rates: Doubles,
  exitRates: Doubles,
  x: Doubles,
  residual: Doubles,
  change: OptionalDoubles,
  step: i32,
): void {
  for (let state = step > 0 ? first : end - 1; state >= first && state < end; state += step) {
    const at = bytesOf(state);
    const exit = load<f64>(exitRates + at);
    if (exit < FLUSH_BELOW) continue;
    const move = change ? load<f64>(change + at) : load<f64>(residual + at) / exit;
    if (abs(move) < FLUSH_BELOW) continue;
    store<f64>(x + at, load<f64>(x + at) + move);
    store<f64>(residual + at, change ? load<f64>(residual + at) - exit * move : 0);
    for (let entry = wordAt(starts, state), stop = wordAt(starts, state + 1); entry < stop; entry++) {
      const source = residual + bytesOf(wordAt(sources, entry));
      store<f64>(source, load<f64>(source) + load<f64>(rates + bytesOf(entry)) * move);
    }
  }
}

/**
 * Adds each entry of a finer chain, times the weight of its source, to the rate that `slots` names for it; a negative
 * slot is an entry inside an aggregate. A unit is an aggregate, with the entries that lead into its members.
 */
export function aggregateRates(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  memberStarts: Words,
  members: Words,
  finerStarts: Words,
  finerSources: Words,
  finerRates: Doubles,
  slots: Words,
  weights: Doubles,
  starts: Words,
  rates: Doubles,
): void {
  memory.fill(rates + bytesOf(wordAt(starts, first)), 0, bytesOf(wordAt(starts, end) - wordAt(starts, first)));
  for (let at = wordAt(memberStarts, first), last = wordAt(memberStarts, end); at < last; at++) {
    const state = wordAt(members, at);
    for (let entry = wordAt(finerStarts, state), stop = wordAt(finerStarts, state + 1); entry < stop; entry++) {
      const slot = wordAt(slots, entry);
      if (slot < 0) continue;
      const flow = load<f64>(finerRates + bytesOf(entry)) * load<f64>(weights + bytesOf(wordAt(finerSources, entry)));
      store<f64>(rates + bytesOf(slot), load<f64>(rates + bytesOf(slot)) + flow);
    }
  }
}

/** Adds each entry to the exit rate of its source. It is not for sharing among threads. */
export function sumExitRates(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  sources: Words,
  rates: Doubles,
  exitRates: Doubles,
): void {
  for (let entry = first; entry < end; entry++) {
    const exit = exitRates + bytesOf(wordAt(sources, entry));
    store<f64>(exit, load<f64>(exit) + load<f64>(rates + bytesOf(entry)));
  }
}
