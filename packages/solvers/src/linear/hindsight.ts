import { ROUNDING_LEVEL } from "./pace.js";

/** The estimate is this many times the error that the past suggests. */
export const SAFETY = 4;
/** Steps whose value was off by more than this share belong to the start, and say nothing about the end. */
const NEAR = 0.5;
/** The residual must have fallen by this factor, for the past to tell anything. */
const LEAST_FALL = 10;

/**
 * Estimates the error of a converging value. A small residual alone proves nothing, since the error is the residual times
 * an amplification that can be huge. Two signs of that factor are read from the past: how far earlier values were from
 * the present one for the residual that they had, and how many steps the residual takes to fall.
 */
export class Hindsight {
  private past: { value: number; residual: number; step: number }[] = [];
  private steps = 0;
  private firstOfCourse = 0;
  private leastAmplification = 1;

  /** The amplification belongs to one iteration, so the steps of another say nothing about it. */
  changeCourse(): void {
    this.firstOfCourse = this.steps;
    this.leastAmplification = 1;
  }

  /** Hears of an error that the last step left, and that the past did not show. */
  learn(error: number): void {
    const residual = this.past.at(-1)?.residual ?? 0;
    if (residual > 0) this.leastAmplification = Math.max(1, error / residual);
  }

  /** Takes the value after a step and the size of what the step changed, and gives the absolute error. */
  estimate(value: number, change: number): number {
    const floor = ROUNDING_LEVEL * value;
    const residual = Math.max(change, floor);
    const step = this.steps++;
    // Thinning out the older steps keeps a long run linear.
    if (this.past.length === 512) this.past = this.past.filter((_, index) => index % 2 === 0 || index >= 448);
    this.past.push({ value, residual, step });

    let amplification = this.leastAmplification;
    let fall: number | undefined = change <= floor && step > 0 ? 1 : undefined;
    for (const earlier of this.past) {
      const distance = Math.abs(earlier.value - value);
      if (earlier.step >= this.firstOfCourse && distance <= NEAR * value) {
        amplification = Math.max(amplification, distance / earlier.residual || 0);
      }
      if (earlier.residual >= LEAST_FALL * residual && residual > 0) {
        fall = (step - earlier.step) / Math.log(earlier.residual / residual);
      }
    }
    return fall === undefined ? Number.POSITIVE_INFINITY : SAFETY * Math.max(amplification, fall) * residual;
  }
}
