// Leaves out the states that hardly any mass enters. Up to t, the time that is spent in each of the others is at most
// d exp(g t) / s, which bounds the mass that leaves them.
import { CompressedChain } from "../../matrix/index.js";
import { sensitivityAt, sensitivityOf } from "../accumulators.js";
import type { TransientProblem, TransientSolution } from "../problem.js";
import { growthOf, type Occupancy, type Reformulation } from "./occupancy.js";

const LEFT_OUT = -1;
/** No state with a flow below 2 to this power is kept, so that d is far from underflow. */
const LEAST_EXPONENT = -960;
const EXPONENTS = 1024 - LEAST_EXPONENT;

export class Restriction implements Reformulation {
  readonly problem: TransientProblem;
  /** Of the states that are kept. */
  readonly occupancy: Occupancy;
  /** The mass that starts in the other states, and the flow of d into them. */
  private readonly lost = { start: 0, flow: 0 };

  /** The states that it leaves out take a flow of about `negligibleFlow` in all. */
  constructor(
    private readonly original: TransientProblem,
    { values: d, shift }: Occupancy,
    negligibleFlow: number,
  ) {
    const { chain: whole, start } = original;
    const flows = whole.exitRates.expand().map((exit, state) => d[state] * (exit + shift));
    const least = leastToKeep(flows, negligibleFlow);
    const numbers = new Int32Array(whole.size);
    let size = 0;
    for (let state = 0; state < whole.size; state++) {
      numbers[state] = flows[state] >= least ? size++ : LEFT_OUT;
      if (numbers[state] === LEFT_OUT) this.lost.start += start[state];
    }
    const kept = (values: ArrayLike<number>) => new Float64Array(values).filter((_, at) => numbers[at] !== LEFT_OUT);
    const absorptionRates = kept(whole.absorptionRates.expand());
    whole.forEachTransition((source, target, rate) => {
      if (numbers[source] === LEFT_OUT || numbers[target] !== LEFT_OUT) return;
      absorptionRates[numbers[source]] += rate;
      this.lost.flow += d[source] * rate;
    });
    const chain = new CompressedChain(whole.workspace, size, (visit) => {
      whole.forEachTransition((source, target, rate) => {
        if (numbers[source] !== LEFT_OUT && numbers[target] !== LEFT_OUT) visit(numbers[source], numbers[target], rate);
      });
      absorptionRates.forEach((rate, state) => void visit(state, LEFT_OUT, rate));
    });
    const measures = original.measures.map((measure) => ({
      ...measure,
      weights: chain.own(kept(measure.weights.expand())),
    }));
    this.problem = { ...original, chain, start: kept(start), measures };
    this.occupancy = { values: kept(d), shift };
  }

  valuesFrom(values: TransientSolution["values"]): TransientSolution["values"] {
    const { original, problem, occupancy, lost } = this;
    const growth = growthOf(problem, occupancy).greatest;
    const measures = original.measures.map((measure) => ({ ...measure, ...sensitivityOf(original, measure) }));
    return original.times.map((time, at) => {
      const mass = lost.start + (Math.exp(growth * time) * lost.flow) / occupancy.shift;
      return values[at].map(({ value, error }, measure) => ({
        value,
        error: { ...error, size: error.size + sensitivityAt(measures[measure], time) * mass },
      }));
    });
  }

  [Symbol.dispose](): void {
    this.problem.chain[Symbol.dispose]();
  }
}

/** The greatest power of two such that the values below it sum to at most `allowed`. It is not above all values. */
function leastToKeep(values: Float64Array, allowed: number): number {
  const sums = new Float64Array(EXPONENTS);
  for (const value of values) sums[Math.max(0, Math.floor(Math.log2(value)) - LEAST_EXPONENT)] += value;
  const greatest = sums.findLastIndex((sum) => sum > 0);
  let at = 1;
  for (let sum = sums[0]; at < greatest && sum + sums[at] <= allowed; at++) sum += sums[at];
  return 2 ** (at + LEAST_EXPONENT);
}
