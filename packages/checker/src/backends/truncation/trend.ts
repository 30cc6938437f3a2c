// How a truncation compares with the one before it. Nothing here is proved: it steers, estimates and words refusals.
import { tolerance, tuning } from "@sojourn/solvers";
import { intervalOf, type Reading } from "../../core/index.js";
import type { Measure } from "./measure.js";
import type { Round } from "./round.js";

interface Sample {
  /** On the truncation. */
  readonly value: number;
  readonly defect: Reading;
  /** By exit, its part of that. */
  readonly defects: readonly number[];
  /** The error that a unit of the defect causes. */
  readonly weight: number;
  readonly isProvable: boolean;
}

/** What summing a state's rates can leave of a share that is the same everywhere. */
const SHARE_ROUNDING = 16 * Number.EPSILON;

/** Why an error does not fall, and the work that may go into seeing whether that lasts. */
export interface Stall {
  readonly cause: string;
  readonly work: number;
}

export class Trend {
  /** Of the truncation's error. Neither holds in the first round. */
  readonly isFalling: boolean;
  readonly hasStalled: boolean;
  /** Of the value. */
  readonly change: number;
  /** Whether the value has converged, and the mass that is lost seems to drift off for good. */
  readonly escapes: boolean;
  /** Undefined where the mass may just be on its way. */
  readonly stall: Stall | undefined;
  private readonly keepsDefect: boolean;
  private readonly states: number;
  private readonly extent: number;
  /** The greatest rate into the sink over the region's width. It stays bounded unless the rates outgrow the variables. */
  private readonly pace: number;
  /** By exit, the greatest chance that a state's next jump takes it, and its fall per doubling of the states. */
  private readonly chances: readonly number[];
  private readonly falls: readonly number[];

  constructor(
    private readonly measure: Measure,
    round: Round,
    private readonly sample: Sample,
    private readonly before?: Trend,
  ) {
    const { stalledShare } = tuning.truncation;
    const { value, weight } = sample;
    const [defect] = intervalOf(sample.defect);
    const earlierDefect = before ? intervalOf(before.sample.defect)[1] : Infinity;
    this.keepsDefect = defect > stalledShare * earlierDefect;
    this.hasStalled = before !== undefined && defect * weight > stalledShare * earlierDefect * before.sample.weight;
    this.isFalling = before !== undefined && !this.hasStalled;
    this.change = Math.abs(value - (before?.sample.value ?? Infinity));
    const { outflow, chances } = round.outward();
    [this.pace, this.chances, this.extent] = [outflow / round.width, chances, round.truncation.extent];
    const doublings = Math.log2(round.states / (before?.states ?? 1));
    this.states = round.states;
    this.falls = chances.map((chance, exit) => ((before?.chances[exit] ?? chance) - chance) / doublings);
    const hasConverged =
      value !== 0 && value !== measure.domain?.[1] && 2 * this.change <= tolerance(measure.accuracy, value);
    this.escapes =
      measure.kind === "eventual" && this.keepsDefect && hasConverged && !this.mayTurn() && this.isBeyondComparands();
    this.stall = this.hasStalled ? this.diagnosis() : undefined;
  }

  /** Rates that will turn the mass back, as in logistic growth, show as a chance to leave that falls ever faster. */
  private mayTurn(): boolean {
    const { defect, defects } = this.sample;
    const matters = (exit: number): boolean => defects[exit] * defects.length * 2 > defect.value;
    return this.falls.some(
      (fall, exit) => matters(exit) && fall > Math.max(SHARE_ROUNDING, this.before?.falls[exit] ?? 0),
    );
  }

  private isBeyondComparands(): boolean {
    return this.extent > tuning.truncation.comparandMargin * this.measure.greatestComparand();
  }

  private diagnosis(): Stall | undefined {
    const { stalledShare, rareDefect, work } = tuning.truncation;
    const { keepsDefect, sample, before } = this;
    const share = `a share of ${Math.min(1, sample.defect.value).toPrecision(2)} of the mass`;
    const isLasting = !this.mayTurn() && this.isBeyondComparands();
    const stall = (cause: string): Stall => ({ cause, work: isLasting ? work.stalled : work.turning });
    const outgrows =
      !sample.isProvable && sample.defect.value < rareDefect
        ? stall("The reward grows faster than its probability falls, so its mean may be infinite")
        : undefined;
    switch (this.measure.kind) {
      case "timed": {
        const quickens = stalledShare ** 2 * this.pace > (before?.pace ?? Infinity);
        if (!(keepsDefect && quickens && isLasting)) return outgrows;
        return {
          cause: `The chain seems to explode: ${share} leaves every truncation by that time`,
          work: work.exploding,
        };
      }
      case "longRun":
        if (!keepsDefect || this.mayTurn()) return outgrows;
        return stall("The chain seems to have no steady state: its mass moves on to every border");
      case "reach":
        if (this.mayTurn()) return undefined;
        return stall(
          `The mean seems to be infinite: ${keepsDefect ? `${share} drifts off` : "it grows with the truncation"}`,
        );
      case "eventual":
        return keepsDefect
          ? stall(`The value rests on ${share} that leaves every truncation, and may come back`)
          : outgrows;
      case "other":
        return stall(`The formula stays open for ${share}`);
    }
  }
}
