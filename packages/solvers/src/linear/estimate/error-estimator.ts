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
  private leastCondition = 1;

  /** The condition number belongs to one iteration, so the steps of another say nothing about it. */
  changeScheme(): void {
    this.firstOfScheme = this.steps;
    this.leastCondition = 1;
  }

  /** Hears of an error that the last step left, and that the past did not show. */
  learn(error: number): void {
    const residual = this.past.at(-1)?.residual ?? 0;
    if (residual > 0) this.leastCondition = Math.max(1, error / residual);
  }

  /** Takes the value after a step and the size of what the step changed, and gives the absolute error. */
  estimate(value: number, change: number): number {
    const { safety, nearShare, leastFall } = tuning.linear.estimate;
    const floor = ROUNDING_LEVEL * value;
    const residual = Math.max(change, floor);
    const step = this.steps++;
    // Thinning out the older steps keeps a long run linear.
    if (this.past.length === 512) this.past = this.past.filter((_, index) => index % 2 === 0 || index >= 448);
    this.past.push({ value, residual, step });

    let condition = this.leastCondition;
    let fall: number | undefined = change <= floor && step > 0 ? 1 : undefined;
    for (const earlier of this.past) {
      const distance = Math.abs(earlier.value - value);
      if (earlier.step >= this.firstOfScheme && distance <= nearShare * value) {
        condition = Math.max(condition, distance / earlier.residual || 0);
      }
      if (earlier.residual >= leastFall * residual && residual > 0) {
        fall = (step - earlier.step) / Math.log(earlier.residual / residual);
      }
    }
    return fall === undefined ? Number.POSITIVE_INFINITY : safety * Math.max(condition, fall) * residual;
  }
}
