// The classical iterations. Each step is one sweep.
import type { Direction } from "../matrix/index.js";
import type { Equations, Iterate, Iteration } from "./problem.js";

/** A rate a little above the largest gives every state a self-loop, so that no chain is periodic. */
const UNIFORMIZATION_MARGIN = 1.02;

export function exchange(iterate: Iterate): number {
  [iterate.current, iterate.spare] = [iterate.spare, iterate.current];
  return 1;
}

export function power({ chain, side, b }: Equations): Iteration {
  const rate = UNIFORMIZATION_MARGIN * chain.exitRates.maximum;
  return {
    step(iterate) {
      chain.multiply(side, iterate.current, iterate.spare, 1 / rate, rate);
      if (b) chain.workspace.axpby(iterate.spare, 1, iterate.spare, 1 / rate, b.expand(iterate.current));
      return exchange(iterate);
    },
  };
}

export function jacobi(equations: Equations, omega: number): Iteration {
  return {
    step(iterate) {
      equations.chain.relax({ ...equations, omega }, iterate.current, iterate.spare);
      return exchange(iterate);
    },
  };
}

/** One sweep in each of the directions. */
export function gaussSeidel(equations: Equations, omega: number, directions: readonly Direction[]): Iteration {
  const { chain } = equations;
  return {
    step({ current, spare }, compare) {
      directions.forEach((direction, index) => {
        if (compare && index === directions.length - 1) chain.workspace.axpby(spare, 1, current);
        chain.sweep({ ...equations, omega }, direction, current);
      });
      return directions.length;
    },
  };
}
