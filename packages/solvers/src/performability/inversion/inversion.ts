// The inversion for one time and one size of the impulses.
import { type SolverOptions, tuning } from "../../core/index.js";
import {
  eulerLine,
  Inverter,
  type LaplacePoint,
  type Line,
  LocalSummation,
  type PointValues,
  type Smoothness,
  type Summation,
} from "../../laplace/index.js";
import type { Estimate } from "../model/continuous.js";
import type { RewardModel } from "../model/reward-model.js";
import { type ProbableRange, probableRange } from "../model/tail-bounds.js";
import { pointsToProve, summationOn } from "./summation.js";

export interface InversionOptions extends SolverOptions {
  /** Another method would take this work, so no line gets more. */
  readonly mostWork?: number;
}

/** A measure on the runs of a model: all that end final, or some of them. No reward is negative, and Y has no atom. */
export interface RewardMeasure {
  readonly model: RewardModel;
  readonly time: number;
  readonly smoothness: Smoothness;
  evaluate(points: readonly LaplacePoint[]): PointValues[];
}

/** The line whose horizon is the bound. */
export function lineAt(bound: number, epsilon: number): Line {
  return { ...eulerLine(bound, epsilon), earliest: bound, epsilon, densityEpsilon: Infinity };
}

export class RewardInversion {
  private readonly inverter: Inverter;
  /** Chosen for the first bound. */
  private confined: { readonly range: ProbableRange; readonly inverter: Inverter } | null | undefined;

  constructor(
    private readonly measure: RewardMeasure,
    private readonly planned: readonly number[],
    private readonly options: InversionOptions,
  ) {
    this.inverter = this.inverterWith(eulerLine(1, options.epsilon), (line) => {
      const local = new LocalSummation(line, measure.smoothness);
      return summationOn(line, local, pointsToProve(local, this.plannedIn(line.earliest, line.horizon)));
    });
  }

  at(bound: number, enough: number): Estimate {
    if (this.confined === undefined) this.confined = this.confine(bound);
    const { range, inverter } = this.confined ?? { inverter: this.inverter };
    // Outside its range, F is within the loss of its value at the nearer end.
    const [{ values, points }] = inverter.at(
      [range ? Math.min(Math.max(bound, range.low), range.high) : bound],
      enough,
    );
    return {
      values: Float64Array.from(values, ({ cdf }) => cdf.value),
      errors: Float64Array.from(values, ({ cdf }) => Math.min(cdf.error + (range?.loss ?? 0), 1)),
      kind: "bound",
      stats: { points },
    };
  }

  /**
   * The points of a line are in proportion to its period. After many events Y is confined to a range much narrower than its
   * mean, and a period that is a little longer than that range will do. Null if that saves too little.
   */
  private confine(bound: number): { range: ProbableRange; inverter: Inverter } | null {
    const { model, time, smoothness } = this.measure;
    const { epsilon, monitor } = this.options;
    const { pointsBeforeConfining, periodMargin, confinedShare, minorShare } = tuning.performability;
    const whole = lineAt(bound, epsilon);
    if (new LocalSummation(whole, smoothness).isEnough(bound, pointsBeforeConfining)) return null;
    const range = probableRange(model, time, confinedShare * epsilon);
    const { low, high, loss } = range;
    const period = (1 + periodMargin) * (high - low);
    if (!(period > 0 && period < bound)) return null;
    const line = { ...whole, horizon: period / 2, damping: period / high, earliest: low, latest: high };
    const origin = { re: 0, im: 0, tolerance: minorShare * epsilon * line.damping };
    const [{ samples: masses }] = this.measure.evaluate([origin]);
    const local = new LocalSummation(line, smoothness, { window: [low, high], loss, masses });
    const bounds = this.planned.length > 0 ? this.planned : [bound];
    const inside = bounds.map((each) => Math.min(Math.max(each, low), high));
    const leastPoints = pointsToProve(local, inside);
    if (!leastPoints || !inside.every((each) => local.isEnough(each, leastPoints))) return null;
    const reason = "the reward hardly ever leaves a range that is much narrower than the bound";
    monitor?.explain({ event: "chose", subject: "a short period", reason, figures: { low, high } });
    const summation: Summation = { leastPoints, sum: (samples, measure) => local.sum(samples, measure) };
    return { range, inverter: this.inverterWith(line, () => summation, line) };
  }

  /** Those of a line, the greatest first; or for a search, its horizon. */
  private plannedIn(earliest: number, horizon: number): number[] {
    const served = this.planned.filter((bound) => earliest <= bound && bound <= horizon);
    return served.length > 0 ? served.sort((a, b) => b - a) : [horizon];
  }

  private inverterWith({ damping }: { damping: number }, summation: (line: Line) => Summation, line?: Line): Inverter {
    const { epsilon, monitor, mostWork } = this.options;
    // An error that all samples have is magnified by the damping, and by the logarithm of their number.
    const negligible = tuning.performability.minorShare * epsilon * Math.min(damping, Math.exp(-damping / 2));
    const relaxed = (s: LaplacePoint): LaplacePoint => ({ ...s, tolerance: Math.max(s.tolerance, negligible) });
    const evaluate = (points: readonly LaplacePoint[]) => this.measure.evaluate(points.map(relaxed));
    return new Inverter({ evaluate, summation }, { epsilon, planned: this.planned, line, mostWork, monitor });
  }
}
