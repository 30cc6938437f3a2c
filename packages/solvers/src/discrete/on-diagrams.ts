// Steps on the decision diagrams themselves. Their cost follows the distinct values and not the states, so they serve
// where no vector fits. All terms are non-negative, and a product is a tree of sums with a level for each bit.
import { type Diagram, Manager, OutOfReachError, targetLevels, transfer, ZERO } from "@sojourn/bdd";
import { type Provenance, type SolverOptions, tolerance, tuning, UNIT_ROUNDOFF } from "../core/index.js";
import type { Horizon } from "../transient/index.js";
import { FLUSHED } from "./problem.js";

/** From each wanted state, the expected weights on the paths that are still in the region. */
export interface DiagramProblem {
  readonly manager: Manager;
  readonly bits: number;
  /** The matrix, with its diagonal. It is built only if the diagrams are tried. */
  probabilities(): Diagram;
  readonly region: Diagram;
  /** Not negative, and 0 outside the region. */
  readonly weights: Diagram;
  readonly wanted: Diagram;
  /** Without one, the weights are summed until the region is left, which must happen almost surely. */
  readonly horizon?: Horizon;
}

/** Both are 0 outside the wanted states. */
export interface DiagramSolution extends Provenance {
  readonly value: Diagram;
  readonly error: Diagram;
}

export const ON_DIAGRAMS = "diagrams";

/** The budget is in steps of the manager. Refuses once that is spent, or once the values are too varied. */
export function solveOnDiagrams(
  problem: DiagramProblem,
  { budget, maxMemory }: { budget: number; maxMemory: number },
  options: SolverOptions,
): DiagramSolution {
  let spent = 0;
  const onWork = (steps: number): void => {
    spent += steps;
    if (spent > budget) throw new OutOfReachError("The diagrams take too much work.", { reason: "work" });
    options.monitor?.progress({ phase: "steps on the diagrams" });
  };
  // The iterates get a manager of their own, so that they can be collected.
  const manager = new Manager({ maxMemory, onWork });
  const [matrix, region, weights, wanted] = [
    problem.probabilities(),
    problem.region,
    problem.weights,
    problem.wanted,
  ].map((diagram) => manager.keep(transfer(problem.manager, manager, diagram)));
  const own = { ...problem, manager, probabilities: () => matrix, region, weights, wanted };
  const { value, error, steps } = problem.horizon ? upTo(own, problem.horizon) : untilLeft(own, options);
  const back = (diagram: Diagram): Diagram => transfer(manager, problem.manager, manager.times(wanted, diagram));
  return { value: back(value), error: back(error), method: ON_DIAGRAMS, stats: { iterations: steps } };
}

interface Outcome {
  readonly value: Diagram;
  readonly error: Diagram;
  readonly steps: number;
}

function upTo(problem: DiagramProblem, { time, accumulated }: Horizon): Outcome {
  const { manager, probabilities, weights } = problem;
  const { step, errorOf } = productWith(problem, probabilities());
  let [x, sum, steps] = [weights, ZERO, 0];
  for (let previous = ZERO; steps < time && x !== previous; steps++) {
    if (accumulated) sum = manager.plus(sum, x);
    [previous, x] = [x, step(x, sum)];
  }
  // Once the values repeat, every later step would give them again.
  const value = accumulated ? manager.plus(sum, manager.times(x, manager.constant(time - steps))) : x;
  return { value, error: errorOf(value, x === ZERO ? steps : time), steps };
}

/**
 * With J the chain of the jumps and c what a visit earns, the total is the sum of J^i c. If the n terms after the first
 * n add up to at most r < 1 times those in every state, then so does each further run of n, and the rest is a
 * geometric series. In an acyclic chain the terms simply end.
 */
function untilLeft(problem: DiagramProblem, options: SolverOptions): Outcome {
  const { manager, bits, probabilities, region, weights, wanted } = problem;
  const moves = manager.without(manager.times(region, probabilities()), manager.identity(bits));
  const exits = manager.rowSums(moves, bits);
  let term = manager.apply(quotient, weights, exits);
  const { step, errorOf } = productWith(problem, manager.apply(quotient, moves, exits));
  let [earlier, later] = [ZERO, ZERO];
  for (let steps = 1, end = 1; ; steps++) {
    later = manager.plus(later, term);
    term = step(term, earlier, later);
    if (steps < end && term !== ZERO) continue;
    const value = manager.plus(earlier, later);
    const rounding = errorOf(value, steps);
    if (term === ZERO) return { value, error: rounding, steps };
    const ratios = manager.apply(quotient, later, earlier);
    const ratio = (1 + 3 * roundingOf(bits, steps)) * (manager.values(ratios).at(-1) ?? 0);
    if (ratio < 1) {
      const rest = manager.times(later, manager.constant(((1 + roundingOf(bits, steps)) * ratio) / (1 - ratio)));
      const allowed = manager.max(
        manager.map(value, (own) => tolerance(options, own) / 2),
        rounding,
      );
      if (manager.and(wanted, manager.apply(exceeds, rest, allowed)) === ZERO)
        return { value, error: manager.plus(rest, rounding), steps };
    }
    [earlier, later, end] = [value, ZERO, 2 * end];
  }
}

const quotient = (a: number, b: number): number => (a === 0 ? 0 : a / b);
const exceeds = (a: number, b: number): number => Number(a > b);

/** A step rounds in its product, in the sum that scales its row, and in the running total. */
const roundingOf = (bits: number, steps: number): number => Math.expm1((steps + 1) * (2 * bits + 20) * UNIT_ROUNDOFF);

function productWith({ manager, bits, region }: DiagramProblem, matrix: Diagram) {
  const { leastGarbage, mostNodes } = tuning.discrete.diagrams;
  const within = manager.keep(manager.times(manager.times(region, matrix), manager.transpose(region)));
  const targets = targetLevels(bits);
  let alive = 0;
  return {
    /** It may collect all but its arguments. */
    step(x: Diagram, ...spare: Diagram[]): Diagram {
      if (manager.usage.nodes > 2 * alive + leastGarbage) {
        manager.collect([x, ...spare]);
        alive = manager.usage.nodes;
        if (alive > mostNodes)
          throw new OutOfReachError("The values are too varied for a diagram.", { reason: "size" });
      }
      return manager.multiply(within, manager.transpose(x), targets);
    },
    errorOf: (values: Diagram, steps: number): Diagram =>
      manager.map(values, (value) => roundingOf(bits, steps) * value + (steps + 1) * FLUSHED),
  };
}
