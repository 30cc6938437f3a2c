// The grid in time and reward on which `discretisation` and `picard` work.
import { greatest, SAME_REWARD } from "./numbers.js";
import { levelsOf, type RewardModel } from "./reward-model.js";
import { RewardTable } from "./reward-table.js";
import type { StencilVisitor } from "./stencil.js";

/** The work grows with the reward cells for each time step, so a common unit is used only if it needs at most this many. */
const MOST_DENSITY = 32;
/** The reward cells for each time step where the rates have no such unit. */
const DEFAULT_DENSITY = 2;
const FIRST_STEPS = 4;

/**
 * The paper needs whole reward rates, and measures time and reward in the same cells. Here a cell is the largest that
 * divides the bound and what each state earns in a step, which gives the same numbers. Where there is none, a step's
 * reward is shared between the two nearest cells, so that its mean is kept.
 */
export class Lattice {
  /** Steps that resolve both the fastest state and the richest one. */
  readonly firstSteps: number;
  /** The bound is this many cells for each time step. */
  private readonly density: number;
  /** By state, the cells that it earns in a time step. */
  private readonly shifts: Float64Array;

  constructor(
    private readonly model: RewardModel,
    time: number,
    bound: number,
  ) {
    const isWhole = (shift: number): boolean => Math.abs(shift - Math.round(shift)) <= SAME_REWARD * shift;
    const paces = model.rewards.map((reward) => (reward * time) / bound);
    const distinct = levelsOf(paces);
    const densities = Array.from({ length: MOST_DENSITY }, (_, at) => at + 1);
    const density = densities.find((cells) => distinct.every((pace) => isWhole(pace * cells))) ?? DEFAULT_DENSITY;
    this.density = density;
    this.shifts = paces.map((pace) => (isWhole(pace * density) ? Math.round(pace * density) : pace * density));
    this.firstSteps = Math.ceil(Math.max(FIRST_STEPS, greatest(model.exitRates) * time, greatest(paces)));
  }

  width(steps: number): number {
    return this.density * steps + 1;
  }

  table(steps: number): RewardTable {
    const width = this.width(steps);
    return new RewardTable(this.model, width, Math.min(width, Math.ceil(greatest(this.shifts))));
  }

  /** Takes entries that span a time step, and shifts them by what their row earns in it. */
  earning(steps: number, visit: StencilVisitor): StencilVisitor {
    return (row, source, weight) => {
      const whole = Math.floor(this.shifts[row]);
      const fraction = this.shifts[row] - whole;
      if (whole >= this.width(steps)) return;
      visit(row, source, weight * (1 - fraction), whole);
      visit(row, source, weight * fraction, whole + 1);
    };
  }
}
