import { tuning } from "../core/index.js";
import { rareEstimator } from "./rare.js";
import type { Measure } from "./runs/measures.js";
import { type Context, type Estimate, type Estimator, excessOf, Sample } from "./series.js";
import type { Weighted } from "./weighted.js";

/** The conditions of being elsewhere than in the first state; and of being there, or in the goal. */
export interface Cycle {
  readonly away: number;
  readonly end: number;
}

/** What is known beforehand. */
export interface Prospect {
  /** The probability with which the interval may miss. */
  readonly risk: number;
  /** Of the values. An end may be infinite. */
  readonly range: readonly [low: number, high: number];
  /** Whether the mean is a probability. Its interval from plain runs is then always sound. */
  readonly isEvent?: boolean;
  /** A condition without which the value is 0. It may be rare. */
  readonly goal?: number;
  /** With it, what is earned until a goal may be found by regeneration. */
  readonly cycle?: Cycle;
  /** Whether every run has the same value. */
  readonly isFixed?: boolean;
  /** How far other values may lie, if all that were seen are 0. */
  readonly scale?: number;
  /** Whether epsilon is absolute for it in any case. */
  readonly isAbsolute?: boolean;
}

/** Makes plain runs, and turns to a technique for rare events if they would take too long. */
export abstract class Switching implements Estimator {
  protected sample = new Sample();
  private other: Estimator | undefined;
  private hasSought = false;

  constructor(
    protected readonly context: Context,
    protected readonly prospect: Prospect,
  ) {}

  get work(): number {
    return this.sample.work + (this.other?.work ?? 0);
  }

  /** That of the plain runs, until the other is narrower. */
  get estimate(): Estimate {
    const [own, other] = [this.ownEstimate(), this.other?.estimate];
    return other && other.high - other.low < own.high - own.low ? other : own;
  }

  protected get excess(): number {
    const { accuracy } = this.context;
    return excessOf(this.estimate, { ...accuracy, absolute: accuracy.absolute || this.prospect.isAbsolute === true });
  }

  protected get isPlain(): boolean {
    return this.other === undefined;
  }

  improve(excess: number): boolean {
    const { goal, range } = this.prospect;
    const { work, hits, count, mean, undecided } = this.sample;
    const { pilotWork, plainWork, mostHits } = tuning.simulation.rare;
    const share = Math.min(hits / count, range[1] < Infinity ? Math.abs(mean) / (range[1] - range[0]) : 1);
    const isRare = goal !== undefined && undecided === 0 && share < mostHits && work >= pilotWork;
    if (isRare && !this.hasSought && work * (excess < Infinity ? excess : this.excess) ** 2 > plainWork) {
      this.other = this.seekOther((measure) =>
        rareEstimator(this.context, measure, goal, this.sample, this.prospect.risk),
      );
      this.hasSought = true;
    }
    return this.other
      ? this.other.improve(excess)
      : !this.sample.isHopeless(excess, this.excess) && this.extend(excess);
  }

  protected abstract ownEstimate(): Estimate;
  /** Adds plain runs. */
  protected abstract extend(excess: number): boolean;
  protected abstract seekOther(seek: (measure: Measure) => Weighted | undefined): Estimator | undefined;
}
