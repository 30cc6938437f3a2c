// What `performability` asks of the reward Y(t) that a chain has earned, in either kind of time.
import type { Diagram } from "@sojourn/bdd";
import type { StateSpace } from "@sojourn/models";
import type { Earnings } from "../backends/index.js";
import type { Finding, Reading } from "../core/index.js";
import { hasOneStart } from "./initial.js";

export interface RewardProblem {
  readonly earnings: Earnings;
  /** Where a path must end to count in the distribution; default: anywhere. */
  readonly final: Diagram | undefined;
  /** All that will be asked, so that the answers can share their work. */
  readonly times: readonly number[];
  readonly bounds: readonly number[];
  readonly levels: readonly number[];
}

/** Each finding is the value from the one initial state, or the range over several. */
export interface RewardLaw extends Disposable {
  cdf(time: number, bound: number): Finding;
  quantile(time: number, level: number): Finding;
  mean(time: number): Finding;
  variance(time: number): Finding;
}

/** From the values of all starts to the one value, or to the two ends of their range. */
export function rangeOf(space: StateSpace, values: Float64Array, errors: Float64Array): Reading[] {
  const ends = hasOneStart(space) ? [Math.min] : [Math.min, Math.max];
  return ends.map((end) => {
    const value = values.reduce((a, b) => end(a, b));
    // A start that is not the extreme one adds only the part of its error that reaches past the extreme.
    const distance = (at: number): number => (values[at] === value ? 0 : Math.abs(values[at] - value));
    const reach = errors.reduce((most, own, at) => Math.max(most, own - distance(at)), 0);
    return { value, error: reach };
  });
}
