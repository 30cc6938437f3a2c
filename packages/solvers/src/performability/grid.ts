// What the three methods on a grid share: a fixed step with an estimate of its error, or refinement until epsilon.
import { OutOfReachError } from "@sojourn/bdd";
import { Atoms, continuousPart } from "./atoms.js";
import { type Estimate, withExactAtoms } from "./continuous.js";
import { Extrapolation } from "./extrapolation.js";
import { fits, greatest, least, PATIENCE, requireAffordable, SAME_REWARD } from "./numbers.js";
import type { PerformabilityMethod, PerformabilityOptions } from "./problem.js";
import { measuredFrom, type RewardModel } from "./reward-model.js";

/** One value on grids of any number of cells. Its error is a series in (1 / cells) ^ order. */
export interface Grid {
  /** The stretch of time or reward that the cells divide. */
  readonly extent: number;
  readonly order: number;
  /** With fewer cells, the method is not defined. */
  readonly fewestCells: number;
  /** With fewer cells, the series of its error has not set in. */
  readonly firstCells: number;
  work(cells: number): number;
  /** By start. */
  solve(cells: number): Float64Array;
}

/** The model has no impulse and no negative reward; the time and the bound are positive. */
export type GridMethod = (model: RewardModel, time: number, bound: number, options: PerformabilityOptions) => Grid;

/** The error at a fixed step is put at this many times its leading term. */
const SAFETY = 3;
/** Extrapolation needs this many grids before it can tell its error. */
const FEWEST_GRIDS = 5;

/** A grid blurs the bound. The error follows the variance of that blur, but on a kink its standard deviation. */
export function orderAt({ rewards }: RewardModel, time: number, bound: number): number {
  return rewards.some((reward) => Math.abs(reward * time - bound) <= SAME_REWARD * bound) ? 0.5 : 1;
}

/** In multiples of half the first grid's cells: 2, 3, 4, 6, 8, 12, ... (Bulirsch's sequence). */
function cellsOf({ firstCells }: Grid, refinement: number): number {
  return Math.ceil(firstCells / 2) * (2 + (refinement % 2)) * 2 ** (refinement >> 1);
}

/** The work of the first grids. */
function refinementWork(grid: Grid, grids: number): number {
  return Array.from({ length: grids }, (_, at) => grid.work(cellsOf(grid, at))).reduce((sum, work) => sum + work);
}

/** Refines until epsilon is met, or until the next grid would take too long. */
function refine(grid: Grid, epsilon: number, { monitor }: PerformabilityOptions): Estimate {
  requireAffordable(refinementWork(grid, FEWEST_GRIDS), "Refining the grid", "Try --method auto, or give a --step.");
  const extrapolation = new Extrapolation();
  for (let grids = 1; ; grids++) {
    const cells = cellsOf(grid, grids - 1);
    extrapolation.add(cells ** -grid.order, grid.solve(cells));
    if (grids < FEWEST_GRIDS) continue;
    const { values, errors } = extrapolation.best();
    const error = greatest(errors);
    monitor?.progress({ phase: "refining the grid", error });
    if (error <= epsilon || refinementWork(grid, grids + 1) > PATIENCE) {
      return { values, errors, stats: { grids, step: grid.extent / cells } };
    }
  }
}

export function onGrid(name: string, method: GridMethod): PerformabilityMethod<RewardModel> {
  return (model, plan, options) => {
    if (options.step !== undefined) return atFixedStep(name, method, options.step)(model, plan, options);
    const refined = (part: RewardModel) => (time: number, bound: number, epsilon: number) =>
      refine(method(part, time, bound, options), epsilon, options);
    return withExactAtoms(name, refined)(model, plan, options);
  };
}

/**
 * The method's own value, as the paper defines it. Its error has two parts: what the grid does to the atoms, which is
 * known, and what it does to the continuous rest, which other grids tell.
 */
function atFixedStep(name: string, method: GridMethod, step: number): PerformabilityMethod<RewardModel> {
  return (model, plan, options) => {
    const atoms = new Atoms(model, plan, options);
    const lowest = least(model.rewards);
    const origin = Math.min(0, lowest);
    const part = measuredFrom(continuousPart(model), origin, 1);
    const both = { ...part, starts: [...model.starts, ...part.starts] };
    return (time, bound) => {
      const exact = atoms.upTo(time, bound);
      const errors = exact.errors;
      if (fits(bound, 0, lowest * time))
        return { values: exact.values, errors, kind: "estimate", method: name, stats: {} };
      const grid = method(both, time, bound - origin * time, options);
      const cells = Math.ceil((grid.extent / step) * (1 - SAME_REWARD));
      if (cells < grid.fewestCells) {
        const most = (grid.extent / grid.fewestCells).toPrecision(3);
        throw new OutOfReachError(`The method ${name} is unstable at a step of ${step}. Try a --step below ${most}.`);
      }
      requireAffordable(grid.work(cells), `A step of ${step}`, "Try a larger --step.");
      const found = grid.solve(cells);
      const [values, rest] = [found.slice(0, errors.length), found.slice(errors.length)];
      const coarser = [cells >> 1, cells >> 2].filter((other) => other >= grid.fewestCells);
      const drifts = (coarser.length > 0 ? coarser : [2 * cells]).map((other) => {
        const gain = SAFETY / Math.abs((cells / other) ** grid.order - 1);
        const otherRest = grid.solve(other).subarray(errors.length);
        return otherRest.map((value, start) => gain * Math.abs(value - rest[start]));
      });
      for (const [start, value] of values.entries()) {
        errors[start] += Math.abs(value - rest[start] - exact.values[start]);
        errors[start] += Math.max(options.epsilon, ...drifts.map((drift) => drift[start]));
      }
      return { values, errors, kind: "estimate", method: name, stats: { step: grid.extent / cells } };
    };
  };
}
