/** Higher orders reach back to grids that are too coarse, and magnify rounding errors. */
const MOST_ORDER = 8;
/**
 * Beside a kink the error falls only as the root of the step. It is then 2.4 times the change over the last two
 * refinements, which halve the step.
 */
const SAFETY = 3;
/** No error is put below this: grids are exact to some 1e-14, and extrapolation magnifies that. */
const NOISE = 1e-12;

/** Richardson's extrapolation to a step of 0, by Neville's scheme, for a vector of values. */
export class Extrapolation {
  private readonly steps: number[] = [];
  /** By grid, then by the number of earlier grids that are used. */
  private readonly table: Float64Array[][] = [];

  add(step: number, values: Float64Array): void {
    const { steps, table } = this;
    const row = [values];
    for (let order = 1; order <= Math.min(steps.length, MOST_ORDER); order++) {
      const coarser = table[table.length - 1][order - 1];
      const gain = step / (steps[steps.length - order] - step);
      row.push(row[order - 1].map((value, at) => value + gain * (value - coarser[at])));
    }
    steps.push(step);
    table.push(row);
  }

  /**
   * For each element, the order whose values on the last three grids agree best; two can agree by chance. The error
   * also covers the distance to the next order, because a column stands still where its error turns. Needs three grids.
   */
  best(): { values: Float64Array; errors: Float64Array } {
    const [oldest, older, newest] = this.table.slice(-3);
    const values = newest[0].slice();
    const errors = values.map(() => Infinity);
    for (let order = 0; order < Math.min(oldest.length, newest.length - 1); order++) {
      for (const [at, value] of newest[order].entries()) {
        const others = [oldest[order], older[order], newest[order + 1]];
        const error = NOISE + SAFETY * Math.max(...others.map((other) => Math.abs(other[at] - value)));
        if (error >= errors[at]) continue;
        errors[at] = error;
        values[at] = newest[order + 1][at];
      }
    }
    return { values, errors };
  }
}
