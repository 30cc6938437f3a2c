// One sparse product for each step. Nothing is subtracted, so the relative errors of the steps add up.
import { tuning, UNIT_ROUNDOFF } from "../core/index.js";
import type { Chain } from "../matrix/index.js";
import { FLUSHED, leastPositive, type StepEvolution, type StepMethod } from "./problem.js";

export const workOfStep = (chain: Chain): number => chain.cost + tuning.work.stepOverhead;

export const stepping: StepMethod = {
  name: "steps",
  *iterates(evolution, times, needsSum, monitor) {
    const { chain, side, start, loops } = evolution;
    const { workspace, size } = chain;
    workspace.require(needsSum ? 3 : 2, size);
    using arena = workspace.arena();
    let [x, y] = [arena.copyOf(start), arena.vector(size)];
    const sum = arena.vector(needsSum ? size : 0);
    // With holding times of 1, a Jacobi step is the product with R.
    const product = { side, holdingTimes: chain.exitRates.map(arena, () => 1) };
    const pageStarts = arena.wordsOf(chain.pageStarts);
    const { roundingOfStep, leastEntry } = inspect(evolution);
    // No positive element of x is below `least`, which is measured only when it nears underflow.
    let [least, defect] = [0, 0];
    for (let steps = 0, next = 0; ; steps++) {
      if (steps === times[next] || steps % tuning.discrete.stepsPerTest === 0) {
        yield { steps, x, sum, rounding: Math.expm1(steps * roundingOfStep), drift: 0, defect };
        while (times[next] === steps) next++;
        if (next === times.length) return;
      }
      monitor?.progress({ phase: "steps", fraction: steps / times[times.length - 1] });
      least *= leastEntry;
      if (defect === 0 && least < FLUSHED) least = leastPositive(x) * leastEntry;
      if (least < FLUSHED) defect += size * FLUSHED;
      if (needsSum) workspace.axpby(sum, 1, sum, 1, x);
      chain.relax(product, x, y);
      if (loops.maximum > 0) {
        workspace.kernels.addLoops({ units: chain.pass.units, cost: size }, { pageStarts, loops: loops.table, x, y });
      }
      [x, y] = [y, x];
    }
  },
};

/** With k transitions into or out of a state, a product rounds k + 2 times, and so does the test of a row's sum. */
function inspect({ chain, loops }: StepEvolution): { roundingOfStep: number; leastEntry: number } {
  using arena = chain.workspace.arena();
  const [into, outOf] = [arena.words(chain.size), arena.words(chain.size)];
  let [leastEntry, most, miss] = [1, 0, 0];
  chain.forEachTransition((source, target, probability) => {
    most = Math.max(most, ++outOf[source], ++into[target]);
    if (probability < leastEntry) leastEntry = probability;
  });
  for (let page = 0; page + 1 < chain.pageStarts.length; page++) {
    const [stays, exits] = [loops.page(page), chain.exitRates.page(page)];
    leastEntry = Math.min(leastEntry, leastPositive(stays));
    for (let at = 0; at < stays.length; at++) miss = Math.max(miss, Math.abs(stays[at] + exits[at] - 1));
  }
  return { roundingOfStep: (2 * most + 6) * UNIT_ROUNDOFF + miss, leastEntry };
}
