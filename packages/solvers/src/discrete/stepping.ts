// One sparse product for each step. Nothing is subtracted, so the relative errors of the steps add up.
import { tuning, UNIT_ROUNDOFF } from "../core/index.js";
import { type Chain, contractedNorm } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import { FLUSHED, leastPositive, type StepEvolution, type StepMethod } from "./problem.js";

export const workOfStep = (chain: Chain): number => chain.cost + tuning.work.stepOverhead;

export const stepping: StepMethod = {
  name: "steps",
  *iterates(evolution, times, needsSum, monitor) {
    const { chain, side, start } = evolution;
    const { workspace, size, exitRates } = chain;
    const latest = times[times.length - 1];
    const followsMotion = side === "right" && exitRates.minimum === 0 && latest > tuning.discrete.settlingSteps;
    workspace.require(2 + Number(needsSum) + Number(followsMotion), size);
    using arena = workspace.arena();
    const { roundingOfStep, leastEntry } = inspect(evolution);
    const step = stepOf(arena, evolution, leastEntry);
    const walkFrom = (x: ArrayLike<number>): Walk => ({ x: arena.copyOf(x), least: 0, defect: 0 });
    const main = walkFrom(start);
    const moving = followsMotion ? walkFrom(exitRates.expand().map(Math.sign)) : undefined;
    const sum = arena.vector(needsSum ? size : 0);
    for (let steps = 0, next = 0; ; steps++) {
      if (steps === times[next] || steps % tuning.discrete.stepsPerTest === 0) {
        const rounding = Math.expm1(steps * roundingOfStep);
        const motion = moving && contractedNorm(side, moving.x) + moving.defect;
        yield { steps, x: main.x, sum, rounding, drift: 0, defect: main.defect, motion };
        while (times[next] === steps) next++;
        if (next === times.length) return;
      }
      monitor?.progress({ phase: "steps", fraction: steps / latest });
      if (needsSum) workspace.axpby(sum, 1, sum, 1, main.x);
      step(main);
      if (moving) step(moving);
    }
  },
};

interface Walk {
  x: Vector;
  /** No positive element is below it. It is measured only when it nears underflow. */
  least: number;
  defect: number;
}

function stepOf(arena: Arena, { chain, side, loops }: StepEvolution, leastEntry: number): (walk: Walk) => void {
  const { workspace, size } = chain;
  // With holding times of 1, a Jacobi step is the product with R.
  const product = { side, holdingTimes: chain.exitRates.map(arena, () => 1) };
  const [job, pageStarts] = [{ units: chain.pass.units, cost: size }, arena.wordsOf(chain.pageStarts)];
  let spare = arena.vector(size);
  return (walk) => {
    const [x, y] = [walk.x, spare];
    walk.least *= leastEntry;
    if (walk.defect === 0 && walk.least < FLUSHED) walk.least = leastPositive(x) * leastEntry;
    if (walk.least < FLUSHED) walk.defect += size * FLUSHED;
    chain.relax(product, x, y);
    if (loops.maximum > 0) workspace.kernels.addLoops(job, { pageStarts, loops: loops.table, x, y });
    [walk.x, spare] = [y, x];
  };
}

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
