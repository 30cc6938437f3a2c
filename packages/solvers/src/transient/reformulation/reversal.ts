// A tiny answer is lost in the rounding of a distribution, but not in that of the chain reversed in time. For a measure f,
// y(t) = exp(-g t) d * exp(Q t) f moves forward under the subgenerator with the rates
//
//     j -> i  at  d(i) Q(i, j) / d(j),        j -> origin  at  s x(0)(j) / d(j),
//
// and the exit rates exit + g, where the origin is one more state. So x(t) f = exp(g t) (the sum of y x(0) / d), and its
// integral is exp(g t) y(origin) / s. The mass d f with which y starts is about as small as the answer.
import { CompressedChain } from "../../matrix/index.js";
import { type Evolution, latestTime, type Measure, type TransientProblem, type TransientSolution } from "../problem.js";
import { growthOf, type Occupancy, type Reformulation } from "./occupancy.js";

const ABSORBED = -1;
/** The allowance for the rounding of a state's rates, relative to its exit rate. It adds up over the jumps. */
const RATE_ROUNDING = 2 * Number.EPSILON;

/** About the reversed answer at the time 1 / s, as a share of the greatest that the mass of y could give. */
export function reversedShare({ start }: Evolution, { accumulated }: Measure, { values: d }: Occupancy): number {
  const atStart = (least: number, value: number, state: number) =>
    start[state] > 0 ? Math.min(least, value / start[state]) : least;
  return (accumulated ? 1 : d.reduce(atStart, 1)) / Math.E;
}

export class Reversal implements Reformulation {
  /** Its second measure counts the jumps. */
  readonly problem: TransientProblem;
  private readonly growth: number;

  /** For one measure of a problem. */
  constructor(original: TransientProblem, { weights, accumulated, floor = 0 }: Measure, occupancy: Occupancy) {
    const { chain: forward, start, times } = original;
    const { values: d, shift } = occupancy;
    const { byState, greatest } = growthOf(original, occupancy);
    const origin = forward.size;
    const chain = new CompressedChain(forward.workspace, origin + 1, (visit) => {
      forward.forEachTransition((source, target, rate) => visit(target, source, rate * (d[source] / d[target])));
      for (let state = 0; state < origin; state++) {
        visit(state, origin, (shift * start[state]) / d[state]);
        visit(state, ABSORBED, greatest - byState[state]);
      }
      visit(origin, ABSORBED, greatest);
    });
    const [y, reading] = [new Float64Array(chain.size), new Float64Array(chain.size)];
    y.set(weights.expand().map((weight, state) => d[state] * weight));
    if (accumulated) reading[origin] = 1 / shift;
    else reading.set(d.map((value, state) => start[state] / value));
    this.growth = greatest;
    const latest = latestTime(times.map((time) => ({ time })));
    const measures = [
      { weights: chain.own(reading), floor: floor * Math.exp(-greatest * latest) },
      { weights: chain.exitRates, accumulated: true, floor: Number.MAX_VALUE },
    ];
    this.problem = { chain, side: "left", start: y, times, measures };
  }

  valuesFrom(values: TransientSolution["values"]): TransientSolution["values"] {
    const { chain, times, measures } = this.problem;
    return times.map((time, at) => {
      const [{ value, error }, jumps] = values[at];
      const factor = Math.exp(this.growth * time);
      // The jumps of all paths, each with the most that it can change; or the most jumps of the paths that count.
      const ofJumps = Math.min(
        (jumps.value + jumps.error.size) * measures[0].weights.maximum,
        chain.exitRates.maximum * time * value,
      );
      const size = factor * (error.size + RATE_ROUNDING * (ofJumps + 4 * value));
      return [{ value: factor * value, error: { ...error, size } }];
    });
  }

  [Symbol.dispose](): void {
    this.problem.chain[Symbol.dispose]();
  }
}
