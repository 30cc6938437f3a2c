// What the three methods on a grid share: a fixed step with an estimate of its error, or refinement until epsilon.
import { OutOfReachError } from "@sojourn/bdd";
import { type OptionTable, type OptionValues, type SolverOptions, tuning } from "../../core/index.js";
import { Atoms, continuousPart } from "../model/atoms.js";
import { type Estimate, withExactAtoms } from "../model/continuous.js";
import { fits, greatest, least, SAME_REWARD } from "../model/numbers.js";
import { measuredFrom, type RewardModel } from "../model/reward-model.js";
import type { PerformabilityMethod, Plan, RewardDistribution } from "../problem.js";
import { requireAffordable } from "../work.js";
import { type Blur, blurAt } from "./blur.js";
import { Extrapolation } from "./extrapolation.js";

const gridOptions = {
  step: {
    type: "number",
    summary: "step of the grid",
    rule: "positive",
    holds: (step: number) => step > 0 && step < Infinity,
  },
} as const satisfies OptionTable;

/** The step is in units of reward for `markovian`, and of time for the others. */
type GridOptions = SolverOptions & OptionValues<typeof gridOptions>;

/** One value on grids of any number of cells. */
export interface Grid {
  /** The stretch of time or reward that the cells divide. */
  readonly extent: number;
  /** With fewer cells, the method is not defined. */
  readonly fewestCells: number;
  /** With fewer cells, the series of its error has not set in. */
  readonly firstCells: number;
  work(cells: number): number;
  /** By start. */
  solve(cells: number): Float64Array;
}

/** The model has no impulse and no negative reward; the time and the bound are positive. */
export type GridScheme = (model: RewardModel, time: number, bound: number, options: GridOptions) => Grid;

/** Extrapolation needs this many grids before it can tell its error. */
const FEWEST_GRIDS = 5;

/** In multiples of half the first grid's cells: 2, 3, 4, 6, 8, 12, ... (Bulirsch's sequence). */
function cellsOf({ firstCells }: Grid, refinement: number): number {
  return Math.ceil(firstCells / 2) * (2 + (refinement % 2)) * 2 ** (refinement >> 1);
}

/** The work of the first grids. */
function refinementWork(grid: Grid, grids: number): number {
  return Array.from({ length: grids }, (_, at) => grid.work(cellsOf(grid, at))).reduce((sum, work) => sum + work);
}

/** Adds grids until epsilon is met, or until the next one would take too long. */
function extrapolate(method: string, grid: Grid, blur: Blur, epsilon: number, { monitor }: GridOptions): Estimate {
  const firstWork = refinementWork(grid, FEWEST_GRIDS);
  requireAffordable(firstWork, "Refining the grid", { method, setting: "step" });
  const extrapolation = new Extrapolation();
  for (let grids = 1; ; grids++) {
    const cells = cellsOf(grid, grids - 1);
    extrapolation.add(cells ** -blur.order, grid.solve(cells), blur.irregular(cells));
    if (grids < FEWEST_GRIDS) continue;
    const { values, errors } = extrapolation.best();
    const error = greatest(errors);
    monitor?.progress({ phase: "refining the grid", error });
    if (error <= epsilon || refinementWork(grid, grids + 1) > tuning.performability.refinementWork) {
      const stats = { grids, step: grid.extent / cells };
      const reason = "by Richardson's extrapolation";
      monitor?.explain({ event: "estimated", subject: method, reason, figures: { ...stats, error } });
      return { values, errors, kind: "estimate", stats };
    }
  }
}

export function onGrid(method: string, summary: string, scheme: GridScheme) {
  function solve(model: RewardModel, plan: Plan, options: GridOptions): RewardDistribution {
    if (options.step !== undefined) return atFixedStep({ method, scheme, step: options.step }, model, plan, options);
    const continuous = (part: RewardModel) => (time: number, bound: number, epsilon: number) =>
      extrapolate(method, scheme(part, time, bound, options), blurAt(part, time, bound), epsilon, options);
    return withExactAtoms({ method, continuous }, model, plan, options);
  }
  return { summary, options: gridOptions, countsImpulses: false, solve } satisfies PerformabilityMethod<RewardModel>;
}

/**
 * The method's own value, as the paper defines it. Its error has two parts: what the grid does to the atoms, which is
 * known, and what it does to the continuous rest, which other grids tell.
 */
function atFixedStep(
  { method, scheme, step }: { readonly method: string; readonly scheme: GridScheme; readonly step: number },
  model: RewardModel,
  plan: Plan,
  options: GridOptions,
): RewardDistribution {
  const atoms = new Atoms(model, plan, options);
  const lowest = least(model.rewards);
  const origin = Math.min(0, lowest);
  const part = measuredFrom(continuousPart(model), origin, 1);
  const both = { ...part, starts: [...model.starts, ...part.starts] };
  return (time, bound) => {
    const exact = atoms.upTo(time, bound);
    const errors = exact.errors;
    if (fits(bound, 0, lowest * time)) return { values: exact.values, errors, kind: "estimate", method, stats: {} };
    const grid = scheme(both, time, bound - origin * time, options);
    const blur = blurAt(part, time, bound - origin * time);
    const cells = Math.ceil((grid.extent / step) * (1 - SAME_REWARD));
    if (cells < grid.fewestCells) {
      const most = (grid.extent / grid.fewestCells).toPrecision(3);
      const message = `The method ${method} is unstable at a step of ${step}; it needs one below ${most}.`;
      throw new OutOfReachError(message, { reason: "instability", method, setting: "step" });
    }
    requireAffordable(grid.work(cells), `A step of ${step}`, { method, setting: "step" });
    const found = grid.solve(cells);
    const [values, rest] = [found.slice(0, errors.length), found.slice(errors.length)];
    const coarser = [cells >> 1, cells >> 2].filter((other) => other >= grid.fewestCells);
    const drifts = (coarser.length > 0 ? coarser : [2 * cells]).map((other) => {
      const gain = tuning.performability.gridSafety / Math.abs((cells / other) ** blur.order - 1);
      const otherRest = grid.solve(other).subarray(errors.length);
      return otherRest.map((value, start) => gain * Math.abs(value - rest[start]));
    });
    for (const [start, value] of values.entries()) {
      errors[start] += Math.abs(value - rest[start] - exact.values[start]) + blur.irregular(cells);
      errors[start] += Math.max(options.epsilon, ...drifts.map((drift) => drift[start]));
    }
    return { values, errors, kind: "estimate", method, stats: { step: grid.extent / cells } };
  };
}
