import { tuning } from "../../core/index.js";
import { ROUNDING_LEVEL } from "../../iterative/index.js";

/**
 * An a posteriori estimate of the error of a converging value. The error is the residual times a condition number that
 * can be huge. Two signs of that factor are read from the past: how far earlier values were from
 * the present one for the residual that they had, and how many steps the residual takes to fall.
 */
export class ErrorEstimator {
  private past: { value: number; residual: number; step: number }[] = [];
  private steps = 0;
  private firstOfScheme = 0;

  /** The condition number belongs to one iteration, so the steps of another say nothing about it. */
  changeScheme(): void {
    this.firstOfScheme = this.steps;
  }

  /** Takes the value after a step, the size of its terms and that of their change, and gives the absolute error. */
  estimate(value: number, magnitude: number, change: number): number {
    const { safety, nearShare, leastFall } = tuning.linear.estimate;
    const floor = ROUNDING_LEVEL * magnitude;
    const residual = Math.max(change, floor);
    const step = this.steps++;
    // Thinning out the older steps keeps a long run linear.
    if (this.past.length === 512) this.past = this.past.filter((_, index) => index % 2 === 0 || index >= 448);
    this.past.push({ value, residual, step });

    let condition = 1;
    let fall: number | undefined = change <= floor && step > 0 ? 1 : undefined;
    for (const earlier of this.past) {
      const distance = Math.abs(earlier.value - value);
      if (earlier.step >= this.firstOfScheme && distance <= nearShare * magnitude) {
        condition = Math.max(condition, distance / earlier.residual || 0);
      }
      if (earlier.residual >= leastFall * residual && residual > 0) {
        fall = (step - earlier.step) / Math.log(earlier.residual / residual);
      }
    }
    return fall === undefined ? Number.POSITIVE_INFINITY : safety * Math.max(condition, fall) * residual;
  }
}
