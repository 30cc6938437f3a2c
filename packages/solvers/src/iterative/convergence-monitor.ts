import { tuning } from "../core/index.js";
import { type Distance, type Failure, ROUNDING_LEVEL } from "./convergence.js";
import type { Step } from "./scheme.js";

/** Follows the rate of convergence, and tells when to give up. */
export class ConvergenceMonitor {
  sweeps = 0;
  /** After each step: the sweeps so far, and the logarithm of the least residual so far. */
  private readonly marks: { sweeps: number; level: number }[] = [];
  private residual = Number.POSITIVE_INFINITY;
  /** The sweeps up to the last step that changed more than rounding does. */
  private movingSweeps = 0;
  private diverged = false;

  record({ sweeps, norm }: Step, { residual, change }: Distance): void {
    this.sweeps += sweeps;
    if (change > tuning.linear.stagnation.roundingErrors * ROUNDING_LEVEL) this.movingSweeps = this.sweeps;
    // The comparison passes over the NaN of an iteration that has diverged.
    if (residual < this.residual) this.residual = residual;
    this.diverged = !Number.isFinite(norm);
    this.marks.push({ sweeps: this.sweeps, level: Math.log(this.residual) });
  }

  /** Forgets the residuals so far, as the next are in other units. */
  rebase(): void {
    this.marks.length = 0;
    this.residual = Number.POSITIVE_INFINITY;
  }

  /** The asymptotic rate: by how much the logarithm of the residual falls in a sweep, over the later half of the steps. */
  get rate(): number {
    const { marks } = this;
    if (marks.length < 2) return 0;
    const [middle, last] = [marks[(marks.length - 1) >> 1], marks[marks.length - 1]];
    return (middle.level - last.level) / (last.sweeps - middle.sweeps) || 0;
  }

  /** The sweeps until the error, which is about residual * (1 + 1 / rate), is 1. */
  get remaining(): number {
    const { rate } = this;
    return rate > 0 ? Math.max(1, Math.log(this.residual) + Math.log1p(1 / rate)) / rate : Number.POSITIVE_INFINITY;
  }

  /** Why more sweeps, each of this much work, are of no use, if that is so. */
  failure(sweepCost: number): Failure | undefined {
    const { stagnation, beforeGivingUp, mostSweeps } = tuning.linear;
    if (this.diverged) return "diverged";
    if (this.sweeps - this.movingSweeps > stagnation.share * this.movingSweeps + stagnation.sweeps) return "stagnated";
    if (this.sweeps < Math.min(beforeGivingUp.sweeps, beforeGivingUp.work / sweepCost)) return undefined;
    return this.sweeps + this.remaining > Math.min(mostSweeps, tuning.work.limit / sweepCost) ? "too slow" : undefined;
  }
}
