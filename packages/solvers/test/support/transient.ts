// Short ways to call the transient methods, and independent references for them.
import { expect } from "vitest";
import { solveTransient } from "../../src/methods/index.js";
import { chainOf, type Transitions } from "./chains.js";

export const relative = (method, epsilon = 1e-6) => ({ method, epsilon, absolute: false });
export const unit = (size, state) => Array.from({ length: size }, (_, at) => Number(at === state));

/** Solves for one measure at one time, from state 0. */
export const solverOn =
  (workspace) =>
  (size, transitions, weights, { time, accumulated = false, pageSize = undefined }, options) => {
    using arena = workspace.arena();
    using chain = chainOf(workspace, size, transitions, pageSize);
    const measures = [{ weights: chain.paged(arena, weights), accumulated }];
    const solution = solveTransient({ chain, side: "left", start: unit(size, 0), times: [time], measures }, options);
    return { ...solution, ...solution.values[0][0] };
  };

/** x(t), or its integral, by the Taylor series in steps so short that nothing cancels. */
export function taylor(transitions: Transitions, side, start, time, accumulated = false): number[] {
  const steps = Math.ceil(time * transitions.reduce((sum, [, , rate]) => sum + rate, 1));
  const step = time / steps;
  const x = [...start];
  const area = start.map(() => 0);
  for (let done = 0; done < steps; done++) {
    for (let order = 1, term = [...x]; order < 25; order++) {
      const next = term.map(() => 0);
      for (const [source, target, rate] of transitions) {
        next[source] -= rate * term[source];
        if (target >= 0 && side === "left") next[target] += rate * term[source];
        if (target >= 0 && side === "right") next[source] += rate * term[target];
      }
      for (let state = 0; state < x.length; state++) {
        area[state] += (term[state] * step) / order;
        next[state] *= step / order;
        x[state] += next[state];
      }
      term = next;
    }
  }
  return accumulated ? area : x;
}

/** P(N > count) for a Poisson number, from logarithms. */
export function poissonTail(mean, count) {
  let tail = 0;
  for (let n = 0, logWeight = -mean; n < 2 * mean + count + 200; logWeight += Math.log(mean / ++n)) {
    if (n > count) tail += Math.exp(logWeight);
  }
  return tail;
}

/** The reported error covers the real one, but for that of the reference, and is no greater than was allowed. */
export function expectCovered({ value, error }, exact, allowed, uncertainty = 1e-11 * exact) {
  expect(Math.abs(value - exact)).toBeLessThanOrEqual(error.size + uncertainty);
  expect(error.size).toBeLessThanOrEqual(allowed);
}

/** The time until both of a repaired pair are down: two exponential delays, at the roots of its characteristic polynomial. */
export function pairFailure(failure, repair) {
  const sum = 3 * failure + repair;
  const fast = (sum + Math.sqrt(sum ** 2 - 8 * failure ** 2)) / 2;
  const slow = (2 * failure ** 2) / fast;
  return {
    mean: 1 / slow + 1 / fast,
    variance: slow ** -2 + fast ** -2,
    cdf: (time) => (slow * Math.expm1(-fast * time) - fast * Math.expm1(-slow * time)) / (fast - slow),
    density: (time) => (slow * fast * (Math.exp(-slow * time) - Math.exp(-fast * time))) / (fast - slow),
  };
}
