// Expected totals over a passage, from linear systems. The chain of a semi-Markov process is its embedded one, in which
// a gain per time unit is a gain per visit.
import { OutOfReachError } from "@sojourn/bdd";
import { type Approximation, type Provenance, tolerance, weakest } from "../core/index.js";
import { type AbsorptionSolution, type LinearOptions, solveAbsorption } from "../linear/index.js";
import type { Chain } from "../matrix/index.js";
import type { Start } from "./problem.js";
import type { StepMatrix } from "./step-matrix.js";

export type Solved = Approximation & Provenance;

/** The variance is a difference, so the moments are first solved this much more accurately than it has to be. */
const FIRST_MARGIN = 1e-4;
/** What the iterative methods can still prove. */
const TIGHTEST = 1e-13;

function solve(chain: Chain, gains: Float64Array, options: LinearOptions, start?: Start): AbsorptionSolution {
  if (!gains.every(Number.isFinite))
    throw new OutOfReachError("A moment of a delay is too large for double precision.");
  using arena = chain.workspace.arena();
  return solveAbsorption({ chain, gain: chain.paged(arena, gains), wanted: start?.states }, options);
}

function atStart({ values, errors, kind, method, stats }: AbsorptionSolution, { states, weights }: Start): Solved {
  const mean = (vector: Float64Array) => states.reduce((sum, state, at) => sum + weights[at] * vector[state], 0);
  return { value: mean(values), error: { kind, size: mean(errors) }, method, stats };
}

export function expectedTotal(chain: Chain, gains: Float64Array, start: Start, options: LinearOptions): Solved {
  return atStart(solve(chain, gains, options, start), start);
}

/** By state, the sum over its steps within the region and to the target. `later` is 0 in the target. */
function overSteps(matrix: StepMatrix, later: Float64Array | undefined): Float64Array {
  const { size, laws } = matrix;
  const gains = new Float64Array(size);
  let state = 0;
  const add = (target: number, delay: number, probability: number): void => {
    const { mean, variance } = laws[delay];
    gains[state] += probability * (later ? variance + mean * (mean + (target < size ? 2 * later[target] : 0)) : mean);
  };
  for (; state < size; state++) matrix.forEachStep(state, add);
  return gains;
}

/** By state, the mean time that a visit adds to a passage; without a matrix, that of a Markov chain. */
export function timeGains(chain: Chain, matrix: StepMatrix | undefined): Float64Array {
  return matrix ? overSteps(matrix, undefined) : new Float64Array(chain.size).fill(1);
}

/** The second moment is twice the integral, over the passage, of the mean that remains. So it takes on those errors. */
function inheritedError({ values, errors }: AbsorptionSolution, mean: number, second: number): number {
  const share = values.reduce((most, time, at) => (time > 0 ? Math.max(most, errors[at] / time) : most), 0);
  const size = errors.reduce((most, error) => Math.max(most, error), 0);
  return Math.min(share * second, 2 * size * mean);
}

/** Of a passage that is sure to arrive. With T = D + T', the second moment gains E[D^2] + 2 E[D] E[T'] at each step. */
export function meanAndVariance(
  chain: Chain,
  matrix: StepMatrix | undefined,
  start: Start,
  options: LinearOptions,
): { mean: Solved; variance: Solved } {
  const gains = timeGains(chain, matrix);
  const attempt = (epsilon: number) => {
    const relative = { ...options, epsilon, absolute: false };
    const first = solve(chain, gains, relative);
    const squares = matrix ? overSteps(matrix, first.values) : first.values.map((time) => 2 * time);
    // An elimination that `auto` has found to work will work again.
    const method = first.method === "gth" ? first.method : options.method;
    const [mean, second] = [atStart(first, start), expectedTotal(chain, squares, start, { ...relative, method })];
    const size =
      second.error.size +
      inheritedError(first, mean.value + mean.error.size, second.value) +
      4 * Number.EPSILON * second.value +
      mean.error.size * (2 * mean.value + mean.error.size);
    const error = { kind: weakest(mean.error.kind, second.error.kind), size };
    return { mean, variance: { ...second, value: Math.max(0, second.value - mean.value ** 2), error } };
  };
  const epsilon = Math.max(Math.min(options.epsilon, 1) * FIRST_MARGIN, TIGHTEST);
  const found = attempt(epsilon);
  const excess = Math.max(...Object.values(found).map(({ value, error }) => error.size / tolerance(options, value)));
  return excess > 1 && epsilon > TIGHTEST ? attempt(Math.max(epsilon / (10 * excess), TIGHTEST)) : found;
}
