import { tuning } from "../../core/index.js";

/** Higher orders reach back to grids that are too coarse, and magnify rounding errors. */
const MOST_ORDER = 8;
/** No error is put below this: grids are exact to some 1e-14, and extrapolation magnifies that. */
const NOISE = 1e-12;

/** Richardson's extrapolation to a step of 0, by Neville's scheme, for a vector of values. */
export class Extrapolation {
  private readonly steps: number[] = [];
  /** By grid, then by the number of earlier grids that are used. */
  private readonly table: Float64Array[][] = [];
  /** Likewise, a bound on what the irregular parts of the values add. */
  private readonly irregular: number[][] = [];

  /** The error of the values is a series in the step, and a part of at most `irregular`. */
  add(step: number, values: Float64Array, irregular: number): void {
    const { steps, table } = this;
    const [row, bounds] = [[values], [irregular]];
    for (let order = 1; order <= Math.min(steps.length, MOST_ORDER); order++) {
      const coarser = table[table.length - 1][order - 1];
      const gain = step / (steps[steps.length - order] - step);
      row.push(row[order - 1].map((value, at) => value + gain * (value - coarser[at])));
      bounds.push((1 + gain) * bounds[order - 1] + gain * this.irregular[table.length - 1][order - 1]);
    }
    steps.push(step);
    table.push(row);
    this.irregular.push(bounds);
  }

  /**
   * For each element, the order whose values on the last three grids agree best; two can agree by chance. The error
   * also covers the distance to the next order, because a column stands still where its error turns. Needs three grids.
   */
  best(): { values: Float64Array; errors: Float64Array } {
    const [oldest, older, newest] = this.table.slice(-3);
    const [oldestBounds, , newestBounds] = this.irregular.slice(-3);
    const values = newest[0].slice();
    const errors = values.map(() => Infinity);
    for (let order = 0; order < Math.min(oldest.length, newest.length - 1); order++) {
      const floor = NOISE + oldestBounds[order] + newestBounds[order + 1];
      for (const [at, value] of newest[order].entries()) {
        const others = [oldest[order], older[order], newest[order + 1]];
        const error =
          floor + tuning.performability.gridSafety * Math.max(...others.map((other) => Math.abs(other[at] - value)));
        if (error >= errors[at]) continue;
        errors[at] = error;
        values[at] = newest[order + 1][at];
      }
    }
    return { values, errors };
  }
}
