// Expectations of products along a path, as exponentials of a tilted generator. They are summed over the starts, so that a
// bound holds for each, and count only the paths that end final.
import { tuning } from "../../core/index.js";
import { Dense, type Entries, transposed } from "../../matrix/index.js";
import { greatest, least } from "./numbers.js";
import { entryCount, forEachTransition, type RewardModel } from "./reward-model.js";
import { Stencil, stencilCost } from "./stencil.js";
import { squaringWork } from "./transform-squaring.js";

/** A matrix A with this diagonal, and with the model's rates times a factor. */
export interface TiltedGenerator {
  readonly diagonal: Float64Array;
  factor(source: number, kind: number): number;
}

/** A + shift I has no negative entry, and no row of it sums to more than `norm`. */
interface Shifted {
  readonly entries: Entries;
  readonly shift: number;
  readonly norm: number;
}

/** Of the series of a first step, whose norm is at most 1. The rest is far below the rounding. */
const DENSE_TERMS = 30;
/** What the kernels flush to 0 is below this share of the greatest entry. */
const FLUSHED = 1e-290;

/** An upper bound on the logarithm of starts exp(A t) final. One below `negligible` need not be sharp. */
export function logExpectation(
  model: RewardModel,
  time: number,
  { diagonal, factor }: TiltedGenerator,
  negligible = Number.MIN_VALUE,
): number {
  const shift = Math.max(0, -least(diagonal));
  const entries: Entries = (visit) => {
    for (let state = 0; state < model.size; state++) visit(state, state, diagonal[state] + shift);
    forEachTransition(model, (source, target, rate, kind) => visit(source, target, rate * factor(source, kind)));
  };
  const rowSums = new Float64Array(model.size);
  entries((source, _, value) => {
    rowSums[source] += value;
  });
  const shifted = { entries, shift, norm: greatest(rowSums) };
  const squarings = Math.max(0, Math.ceil(Math.log2(shifted.norm * time)));
  const denseWork = squaringWork(model, squarings + DENSE_TERMS, 3) + DENSE_TERMS * tuning.work.stepOverhead;
  return denseWork < shifted.norm * time * stencilCost(entryCount(model), model.size, 1)
    ? bySquaring(model, time, shifted, squarings)
    : bySeries(model, time, shifted, negligible);
}

function bySeries(model: RewardModel, time: number, { entries, shift, norm }: Shifted, negligible: number): number {
  const { workspace, size, starts } = model;
  using arena = workspace.arena();
  const step = new Stencil(arena, model, transposed(entries));
  const [x, next, final] = [arena.vector(size), arena.vector(size), arena.copyOf(model.final)];
  for (const start of starts) next[start] = 1;
  let logSum = -Infinity;
  const add = (logTerm: number): void => {
    if (logTerm > -Infinity) logSum = Math.max(logSum, logTerm) + Math.log1p(Math.exp(-Math.abs(logSum - logTerm)));
  };
  for (let n = 0, logWeight = -shift * time; ; logWeight += Math.log(time / ++n)) {
    const length = workspace.norm(next);
    if (length === 0) return logSum;
    workspace.axpby(x, 1 / length, next);
    logWeight += Math.log(length);
    add(logWeight + Math.log(workspace.dot(x, final)));
    // The later terms fall at least geometrically.
    const ratio = (norm * time) / (n + 1);
    const logRest = ratio < 1 ? logWeight + Math.log(ratio / (1 - ratio)) : Infinity;
    if (logRest <= Math.max(logSum, Math.log(negligible))) {
      add(logRest);
      return logSum;
    }
    step.apply(x, next, { stride: 1, pitch: 1, width: 1, from: 0, to: 0 });
  }
}

function bySquaring(model: RewardModel, time: number, { entries, shift }: Shifted, squarings: number): number {
  const { workspace, size, starts } = model;
  using arena = workspace.arena();
  const [first, power, spare] = [0, 1, 2].map(() => new Dense(workspace, arena, size));
  const length = time / 2 ** squarings;
  entries((source, target, value) => {
    first.values[source * first.width + target] += length * value;
  });
  power.addToDiagonal(1);
  for (let n = DENSE_TERMS; n > 0; n--) {
    spare.setProduct(first, power);
    power.add(1 / n, spare, 0);
    power.addToDiagonal(1);
  }
  let logScale = -shift * length;
  for (let done = 0; done < squarings; done++) {
    spare.setProduct(power, power);
    const norm = spare.norm();
    power.add(1 / norm, spare, 0);
    logScale = 2 * logScale + Math.log(norm);
  }
  const sumOf = (start: number): number =>
    power.row(start).reduce((sum, value, at) => sum + value * model.final[at], 0);
  const rounding = 2 ** squarings * DENSE_TERMS * Number.EPSILON;
  return logScale + rounding + Math.log(starts.reduce((sum, start) => sum + sumOf(start), FLUSHED));
}
