// P^n from the dense powers P, P^2, P^4, ..., one for each binary digit of n.
//
// A relative error of d in each entry of a power that is used m times could cost m d. But the rows are scaled to sum to
// 1, so the likelihood ratio of a path is a martingale, and by Hoeffding's lemma and Hölder's inequality the drift is at
// most d sqrt(m / 2). docs/errors.md has the derivation.
import { tuning, UNIT_ROUNDOFF } from "../core/index.js";
import { type Chain, contractedNorm, Dense, padded } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";
import { FLUSHED, leastPositive, type StepEvolution, type StepMethod } from "./problem.js";

/** Infinite if the matrices do not fit. */
export function workOfSquaring(chain: Chain, latest: number, times: number): number {
  const width = padded(chain.size + 1);
  if (8 * width * 2 * (width + times + 2) > chain.workspace.heap.available) return Infinity;
  const { multiplicationCost, readingRows } = tuning.transient.dense;
  const perDigit = multiplicationCost * width * width * (width + readingRows * times);
  return Math.log2(2 + latest) * (perDigit + times * tuning.work.stepOverhead);
}

export const squaring: StepMethod = {
  name: "squaring",
  *iterates(evolution, times, needsSum, monitor) {
    const { chain, side, start } = evolution;
    const { workspace } = chain;
    // One more, last state takes what is absorbed.
    const size = chain.size + 1;
    using arena = workspace.arena();
    let [power, spare] = [0, 1].map(() => new Dense(workspace, arena, size));
    fill(power, evolution);
    const [first, moved] = [0, 1].map(() => arena.vector(size));
    first.set(start);
    const rows = times.map((steps) => ({ steps, x: arena.copyOf(first), sum: arena.vector(needsSum ? size : 0) }));
    const latest = times[times.length - 1];
    let [leastEntry, hasUnderflow] = [1, false];
    const move = (x: Vector): Vector => {
      hasUnderflow ||= leastPositive(x) * leastEntry < FLUSHED;
      power.multiply(side, x, moved);
      return moved;
    };
    // `power` is P^place, and `first` the sum of the first `place` vectors.
    let digits = 0;
    for (let place = 1; place <= latest; place *= 2, digits++) {
      monitor?.progress({ phase: "squaring", fraction: digits / Math.log2(2 * latest) });
      if (place > 1) {
        hasUnderflow ||= leastEntry ** 2 < FLUSHED;
        spare.setProduct(power, power);
        [power, spare] = [spare, power];
      }
      const least = leastPositive(power.values);
      hasUnderflow ||= least < FLUSHED;
      for (let row = 0; row < size; row++)
        workspace.axpby(power.row(row), 1 / workspace.norm(power.row(row)), power.row(row));
      leastEntry = least / 2;
      for (const { steps, x, sum } of rows) {
        if (Math.floor(steps / place) % 2 === 0) continue;
        x.set(move(x));
        if (needsSum) workspace.axpby(sum, 1, first, 1, move(sum));
      }
      if (needsSum) workspace.axpby(first, 1, first, 1, move(first));
    }
    // A stored entry is within `unit` of the scaled one. So is a sum of products, and a square has two factors.
    const unit = (size + 3) * UNIT_ROUNDOFF;
    // The power for the place p is used at most n / p times, and the sum of sqrt(1 / p) is 2 + sqrt(2).
    const driftOf = (steps: number): number => (2 + Math.SQRT2) * 3 * unit * Math.sqrt(steps / 2);
    const loss = hasUnderflow ? 2 * size * FLUSHED * Math.max(1, contractedNorm(side, start)) : 0;
    for (const { steps, x, sum } of rows) {
      const errors = { rounding: steps > 0 ? 3 * digits * unit : 0, drift: driftOf(steps), defect: steps * loss };
      yield { steps, x: x.subarray(0, chain.size), sum: sum.subarray(0, chain.size), ...errors };
    }
  },
};

function fill({ values, width }: Dense, { chain, loops }: StepEvolution): void {
  const absorbed = chain.size;
  chain.forEachTransition((source, target, probability) => {
    values[source * width + target] = probability;
  });
  for (let state = 0; state < chain.size; state++) {
    values[state * width + state] = loops.at(state);
    values[state * width + absorbed] = chain.absorptionRates.at(state);
  }
  values[absorbed * width + absorbed] = 1;
}
