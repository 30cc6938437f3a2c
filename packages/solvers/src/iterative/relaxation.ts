// The classical iterations, as in Stewart, "Introduction to the numerical solution of Markov chains", chapter 3.
import { tuning } from "../core/index.js";
import type { Direction } from "../matrix/index.js";
import { exchange, type Iteration, type LinearSystem } from "./iteration.js";

/** The directions of symmetric Gauss-Seidel. */
export const SYMMETRIC: readonly Direction[] = ["forward", "backward"];

export function power({ chain, side, b }: LinearSystem): Iteration {
  const rate = tuning.linear.uniformizationMargin * chain.exitRates.maximum;
  return {
    step(iterate) {
      chain.multiply(side, iterate.current, iterate.spare, 1 / rate, rate);
      if (b) chain.workspace.axpby(iterate.spare, 1, iterate.spare, 1 / rate, b.expand(iterate.current));
      exchange(iterate);
      return 1;
    },
  };
}

export function jacobi(system: LinearSystem, omega = 1): Iteration {
  return {
    step(iterate) {
      system.chain.relax({ ...system, omega }, iterate.current, iterate.spare);
      exchange(iterate);
      return 1;
    },
  };
}

/** One sweep in each of the directions. */
export function gaussSeidel(system: LinearSystem, directions: readonly Direction[], omega = 1): Iteration {
  const { chain } = system;
  return {
    step({ current, spare }, keepPrevious) {
      directions.forEach((direction, index) => {
        if (keepPrevious && index === directions.length - 1) chain.workspace.axpby(spare, 1, current);
        chain.sweep({ ...system, omega }, direction, current);
      });
      return directions.length;
    },
  };
}
