import type { Gap, Step } from "./run.js";

/** A run that would need more multiplications than this (about an hour), or more sweeps, is given up. */
const MOST_WORK = 5e12;
const MOST_SWEEPS = 2e7;
/**
 * A residual can stay level while probability drifts across the chain. So a run is only judged hopeless after this many
 * sweeps, or after this much work on a chain too large for that.
 */
const PATIENCE_SWEEPS = 30_000;
const PATIENCE_WORK = 4e11;
/** A step that moves the iterate by less than this share is made of rounding errors. */
export const ROUNDING_LEVEL = 4 * Number.EPSILON;

/** Follows how fast one course makes progress. */
export class Pace {
  sweeps = 0;
  /** After each step: the sweeps so far, and the logarithm of the least residual so far. */
  private readonly marks: { sweeps: number; level: number }[] = [];
  private residual = Number.POSITIVE_INFINITY;
  private stillSince = 0;
  private diverged = false;

  record({ sweeps, size }: Step, { residual, change }: Gap): void {
    this.sweeps += sweeps;
    if (change > 4 * ROUNDING_LEVEL) this.stillSince = this.sweeps;
    // Comparisons pass over the NaN of an iteration that has diverged.
    if (residual < this.residual) this.residual = residual;
    this.diverged = !Number.isFinite(size);
    this.marks.push({ sweeps: this.sweeps, level: Math.log(this.residual) });
  }

  get steps(): number {
    return this.marks.length;
  }

  /** By how much the logarithm of the residual falls in a sweep, over the later half of the steps. */
  get rate(): number {
    const { marks } = this;
    if (marks.length < 2) return 0;
    const [middle, last] = [marks[(marks.length - 1) >> 1], marks[marks.length - 1]];
    return (middle.level - last.level) / (last.sweeps - middle.sweeps) || 0;
  }

  /** The sweeps that are still needed. The error is larger than the residual, by about 1 / rate. */
  get remaining(): number {
    const { rate } = this;
    return rate > 0 ? Math.max(1, Math.log(this.residual) + Math.log1p(1 / rate)) / rate : Number.POSITIVE_INFINITY;
  }

  /** Whether doubles allow no more progress: the iterate has overflowed, or has long stood still. */
  get exhausted(): boolean {
    return this.diverged || this.sweeps > 1.2 * this.stillSince + 100;
  }

  hopeless(sweepCost: number): boolean {
    const patient = this.sweeps < Math.min(PATIENCE_SWEEPS, PATIENCE_WORK / sweepCost);
    return this.exhausted || (!patient && this.sweeps + this.remaining > Math.min(MOST_SWEEPS, MOST_WORK / sweepCost));
  }
}
