// E[exp(-s Y(t)); the state at t is final] = exp((Q(s) - s D) t) f, where D holds the reward rates, and in Q(s) each
// rate carries exp(-s i) for its impulse i. The matrix is not stochastic, so its series is summed in short steps.
import {
  POINT_CENTRE,
  POINT_DECAY,
  POINT_FACTORS,
  POINT_LENGTH,
  POINT_NEGLIGIBLE,
  POINT_S,
  POINT_STEPS,
  POINT_TERMS,
} from "../../../assembly/performability-layout.js";
import { type Monitor, Poisson, tuning } from "../../core/index.js";
import { type Complex, type LaplacePoint, type PointValues, type Sample, times } from "../../laplace/index.js";
import { greatest } from "../model/numbers.js";
import { entryCount, type RewardModel, uniformizationRate } from "../model/reward-model.js";

/** The terms of a step grow to at most e to this power, which a double holds with room to spare. */
const LONGEST_STEP = 500;
/**
 * The centre lies at this multiple of s times the greatest reward rate, equally far from both ends of the diagonal. The
 * midpoint would give the least norm; turned towards the real axis it loses less, and needs a third fewer products.
 */
const CENTRE_SHARE: Complex = { re: 0.5, im: -0.5 };
/** The rounding errors of many steps add up to about this many times that of one. */
const ROUNDING_GROWTH = 100;

/** How the exponential at one point is summed. */
interface Schedule {
  readonly s: LaplacePoint;
  /** Added to the diagonal, which makes the norm smaller. */
  readonly centre: Complex;
  readonly steps: number;
  readonly terms: number;
  readonly error: number;
}

/** The transform for one time. The model's rewards are not negative. */
export class RewardTransform {
  private readonly rate: number;
  private readonly spread: number;
  private readonly productCost: number;

  constructor(
    private readonly model: RewardModel,
    private readonly time: number,
  ) {
    this.rate = uniformizationRate(model);
    this.spread = greatest(model.rewards);
    this.productCost =
      tuning.performability.cost.complexEntry * entryCount(model) +
      tuning.performability.cost.complexState * model.size;
  }

  /** At most: a point ends early once its vector is negligible. */
  work(points: readonly LaplacePoint[]): number {
    return this.workOf(points.map((s) => this.schedule(s)));
  }

  /** The threads take a point each. */
  evaluate(points: readonly LaplacePoint[], monitor?: Monitor): PointValues[] {
    const { workspace, size, transitions, kinds, impulses, final, starts } = this.model;
    using arena = workspace.arena();
    const [exitRates, rewards] = [arena.copyOf(this.model.exitRates), arena.copyOf(this.model.rewards)];
    const pointLength = POINT_FACTORS / 8 + 2 * impulses.length;
    const batch = Math.max(
      1,
      Math.min(tuning.performability.pointsPerThread * workspace.pool.threads, workspace.roomFor(6 * size) - 1),
    );
    const [records, vectors] = [arena.vector(batch * pointLength), arena.vector(batch * 6 * size)];
    const found: Sample[][] = [];
    let work = 0;
    for (let first = 0; first < points.length; first += batch) {
      monitor?.progress({ phase: "Laplace transform", fraction: first / points.length });
      const schedules = points.slice(first, first + batch).map((s) => this.schedule(s));
      vectors.fill(0);
      for (const [index, schedule] of schedules.entries()) {
        this.write(schedule, records.subarray(index * pointLength));
        for (let state = 0; state < size; state++) vectors[6 * size * index + 2 * state] = final[state];
      }
      const job = { units: schedules.length, cost: this.workOf(schedules) };
      workspace.kernels.evolveTransforms(job, {
        ...transitions,
        kinds,
        exitRates,
        rewards,
        points: records,
        pointSize: 8 * pointLength,
        vectors,
        bytes: 16 * size,
      });
      for (const [index, schedule] of schedules.entries()) {
        const x = vectors.subarray(6 * size * index);
        const stepsLeft = records[index * pointLength + POINT_STEPS / 8];
        const error = schedule.error + (stepsLeft > 0 ? schedule.s.tolerance / 2 : 0);
        found.push(starts.map((start) => ({ re: x[2 * start], im: x[2 * start + 1], error })));
        work += this.workOf([{ ...schedule, steps: schedule.steps - stepsLeft }]);
      }
    }
    // On a lattice dear points recur among cheap ones, so only the mean tells what further points will take.
    return found.map((samples) => ({ samples, work: work / points.length }));
  }

  private workOf(schedules: readonly Schedule[]): number {
    return schedules.reduce((sum, { steps, terms }) => sum + steps * terms, 0) * this.productCost;
  }

  /**
   * With the centre c, the matrix has a norm of at most `radius`, so the terms of a step of length h are no larger than
   * Poisson weights of mean `radius * h`, times the loss exp((radius - Re c) h).
   */
  private schedule(s: LaplacePoint): Schedule {
    const { rate, spread, time } = this;
    const { tolerance } = s;
    const offset = times({ re: s.re * spread, im: s.im * spread }, CENTRE_SHARE);
    const centre = { re: rate + offset.re, im: offset.im };
    const radius = rate + Math.hypot(offset.re, offset.im);
    const bearable = Math.log(tolerance / (ROUNDING_GROWTH * Number.EPSILON));
    const lossRate = Math.max(0, radius - centre.re);
    const { leastCancellation, mostCancellation } = tuning.performability;
    const cancellation = Math.max(leastCancellation, Math.min(bearable, mostCancellation));
    const stepRate = Math.max(lossRate / cancellation, radius / LONGEST_STEP);
    const steps = Math.max(1, Math.ceil(stepRate * time));
    const loss = Math.exp((lossRate * time) / steps);
    const weights = new Poisson((radius * time) / steps);
    const terms = weights.truncationPoint(tolerance / (2 * steps * loss));
    const rounding = Number.EPSILON * (loss * Math.sqrt(steps) + Math.sqrt(steps * terms));
    return { s, centre, steps, terms, error: steps * loss * weights.tail(terms) + rounding };
  }

  private write({ s, centre, steps, terms }: Schedule, record: Float64Array): void {
    const decay = ({ re, im }: Complex, over: number): number[] =>
      [Math.cos(im * over), -Math.sin(im * over)].map((part) => part * Math.exp(-re * over));
    const length = this.time / steps;
    record.set([s.re, s.im], POINT_S / 8);
    record.set([centre.re, centre.im], POINT_CENTRE / 8);
    record.set(decay(centre, length), POINT_DECAY / 8);
    record[POINT_LENGTH / 8] = length;
    record[POINT_STEPS / 8] = steps;
    record[POINT_TERMS / 8] = terms;
    record[POINT_NEGLIGIBLE / 8] = s.tolerance / 2;
    record.set(
      this.model.impulses.flatMap((impulse) => decay(s, impulse)),
      POINT_FACTORS / 8,
    );
  }
}
