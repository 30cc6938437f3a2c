// The grid in time and reward on which `discretisation` and `picard` work.
import { tuning } from "../../core/index.js";
import { greatest, SAME_REWARD } from "../model/numbers.js";
import { distinct, type RewardModel, uniformizationRate } from "../model/reward-model.js";
import type { Grid } from "./grid.js";
import { RewardTable, type ShiftVisitor } from "./reward-table.js";

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) <= SAME_REWARD * value;

/**
 * The paper needs whole reward rates, and has levels as high as a step is long. At a fixed step, a level here is the
 * highest that divides the bound and what each state earns in a step, which gives the same numbers. What is not a whole
 * number of levels is shared between the two nearest, so that its mean is kept.
 *
 * Where a step earns several levels, the error is a sawtooth in the number of steps, which cannot be extrapolated. So
 * for refinement a level is at least what the richest state earns in a step.
 */
export class TimeGrid {
  /** A cell of the grid is this many time steps, and this many levels. One of the two is 1. */
  private readonly stepsPerCell: number;
  private readonly levelsPerCell: number;
  /** By state, the levels that it earns in a time step. */
  private readonly shifts: Float64Array;

  constructor(
    private readonly model: RewardModel,
    private readonly time: number,
    bound: number,
    hasFixedStep: boolean,
  ) {
    const earnings = model.rewards.map((reward) => (reward * time) / bound);
    this.stepsPerCell = hasFixedStep ? 1 : Math.max(1, Math.ceil(greatest(earnings) * (1 - SAME_REWARD)));
    this.levelsPerCell = hasFixedStep ? densityFor(distinct(earnings)) : 1;
    this.shifts = earnings
      .map((earned) => (earned * this.levelsPerCell) / this.stepsPerCell)
      .map((shift) => (isWhole(shift) ? Math.round(shift) : shift));
  }

  /** The part of a grid that does not depend on the method. With its fewest cells, a step is as short as a stay. */
  get shape(): Omit<Grid, "work" | "solve"> {
    const { model, time, stepsPerCell } = this;
    const fewestCells = Math.max(1, Math.ceil((uniformizationRate(model) * time * (1 - SAME_REWARD)) / stepsPerCell));
    const firstCells = Math.max(tuning.performability.firstCells, fewestCells);
    return { extent: time / stepsPerCell, fewestCells, firstCells };
  }

  steps(cells: number): number {
    return this.stepsPerCell * cells;
  }

  table(cells: number): RewardTable {
    const width = this.levelsPerCell * cells + 1;
    return new RewardTable(this.model, width, Math.min(width, Math.ceil(greatest(this.shifts))));
  }

  /** Takes entries that span a time step, and shifts them by what their row earns in it. */
  earning({ width }: RewardTable, visit: ShiftVisitor): ShiftVisitor {
    return (row, source, weight) => {
      const whole = Math.floor(this.shifts[row]);
      const fraction = this.shifts[row] - whole;
      if (whole >= width) return;
      visit(row, source, weight * (1 - fraction), whole);
      visit(row, source, weight * fraction, whole + 1);
    };
  }
}

function densityFor(earnings: Float64Array): number {
  const densities = Array.from({ length: tuning.performability.mostLevelsPerStep }, (_, at) => at + 1);
  return (
    densities.find((levels) => earnings.every((earned) => isWhole(earned * levels))) ??
    tuning.performability.levelsPerStep
  );
}
