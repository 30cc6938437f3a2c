import { OutOfReachError } from "@sojourn/bdd";
import { type Approximation, type Provenance, tolerance } from "../core/index.js";
import { findQuantile, type Jump } from "../laplace/index.js";
import { Atoms } from "./atoms.js";
import type { Moments } from "./moments.js";
import { greatest, least } from "./numbers.js";
import type {
  PerformabilityOptions,
  PerformabilityProblem,
  Plan,
  RewardDistribution,
  ValuesByStart,
} from "./problem.js";
import { listModel } from "./reward-model.js";
import { finalMass, rangeOf, solvePerformability } from "./solve.js";

/** One value, or with several starts the least and the greatest. */
export interface Quantile extends Provenance {
  readonly ends: readonly Approximation[];
}

/** In a tail of mass p, F changes by about p when y changes by its own size. This share of that meets epsilon in y. */
const SHARPNESS = 0.1;
/** Where F is flat, a proved series is taken this much further. It gains that in a few terms. */
const FLAT_SHARPNESS = 1e-5;
/** Rounding leaves no distribution more exact. */
const LEAST_ERROR = 1e-14;
/** A probe is first taken to this share of the tail, and only one within some errors of the level is refined. */
const ROUGH_SHARE = 1e-3;
const CLEAR_ERRORS = 10;

const tailOf = (level: number): number => Math.min(level, 1 - level);

interface Bracket {
  readonly least: number;
  readonly greatest: number;
  readonly guess: number;
}

/** The least y with P(Y(t) <= y, and the end is final) >= level, for all times and levels from one distribution. */
export class Quantiles {
  private readonly masses: readonly ValuesByStart[];
  private readonly plan: Plan;
  private readonly leastTail: number;
  private readonly distributions = new Map<number, RewardDistribution>();
  private readonly atoms: Atoms;

  /** `moments` are by time. The levels lie strictly between 0 and 1. */
  constructor(
    private readonly problem: PerformabilityProblem,
    private readonly times: readonly number[],
    levels: readonly number[],
    private readonly moments: readonly Moments[],
    private readonly options: PerformabilityOptions,
  ) {
    this.leastTail = least(levels.map(tailOf));
    this.masses = times.map((time) => finalMass(problem, time, this.held(FLAT_SHARPNESS)));
    const brackets = times.flatMap((_, at) => levels.map((level) => this.bracket(at, level)));
    const floor = least(brackets.map((bracket) => bracket.least));
    this.plan = {
      times,
      bounds: [],
      search: { floor, ceiling: greatest(brackets.map((bracket) => bracket.greatest)) },
    };
    this.atoms = new Atoms(listModel(problem), this.plan, this.held(SHARPNESS));
  }

  /** At `times[at]`. It is infinite where the final states are less likely than the level. */
  find(at: number, level: number): Quantile {
    const first = this.search(at, level, SHARPNESS);
    const isFlat = ({ value, error }: Approximation) =>
      error.kind === "bound" && error.size > tolerance(this.options, value);
    return first.ends.some(isFlat) && this.options.pathWeight === undefined
      ? this.search(at, level, FLAT_SHARPNESS)
      : first;
  }

  /** The accuracy of F, which must serve the level with this tail. */
  private held(sharpness: number, tail = this.leastTail): PerformabilityOptions {
    const epsilon = tail * Math.min(sharpness * this.options.epsilon, ROUGH_SHARE);
    return { ...this.options, epsilon: Math.max(LEAST_ERROR, epsilon), absolute: true };
  }

  /** Cantelli's inequality: at most v / (v + d^2) of the mass lies a distance d or more to one side of the mean. */
  private bracket(at: number, level: number): Bracket {
    const { mean, variance } = this.moments[at];
    const [low, high] = rangeOf(this.problem)(this.times[at]);
    const deviation = Math.sqrt(greatest(variance.values) + greatest(variance.errors));
    const reach = (tail: number): number => greatest(mean.errors) + deviation * Math.sqrt(1 / tail - 1);
    const spares = this.masses[at].values.map((mass) => mass - level).filter((spare) => spare > 0);
    const bottom = Math.max(low, least(mean.values) - reach(level));
    const top = Math.min(high, greatest(mean.values) + reach(Math.min(1 - level, least(spares))));
    const guess = mean.values[0] + (2 * level - 1) * deviation;
    return { least: bottom, greatest: top, guess: guess > bottom && guess < top ? guess : (bottom + top) / 2 };
  }

  private search(at: number, level: number, sharpness: number): Quantile {
    const { problem, options } = this;
    const time = this.times[at];
    const distribution =
      this.distributions.get(sharpness) ?? solvePerformability(problem, this.plan, this.held(sharpness));
    this.distributions.set(sharpness, distribution);
    const mass = this.masses[at];
    const bracket = this.bracket(at, level);
    const isSingle = problem.starts.length === 1;
    const jumps: Jump[] = isSingle ? this.atoms.list(time) : [];
    let provenance: Provenance = mass;
    // The least quantile is that of the greatest distribution function.
    const ends = (isSingle ? [greatest] : [greatest, least]).map((envelope): Approximation => {
      const spare = envelope(mass.values) - level;
      if (spare < -greatest(mass.errors)) return { value: Infinity, error: { kind: mass.kind, size: 0 } };
      if (spare <= greatest(mass.errors)) {
        throw new OutOfReachError(`The level ${level} is too close to the probability of the final states. Lower it.`);
      }
      if (bracket.least >= bracket.greatest) return { value: bracket.greatest, error: { kind: "bound", size: 0 } };
      const probe = (bound: number): Approximation => {
        let evaluation = distribution(time, bound, ROUGH_SHARE * tailOf(level));
        const isClose = Math.abs(envelope(evaluation.values) - level) < CLEAR_ERRORS * greatest(evaluation.errors);
        if (isClose) evaluation = distribution(time, bound, this.held(sharpness, tailOf(level)).epsilon);
        if (evaluation.method !== "range") provenance = evaluation;
        return {
          value: envelope(evaluation.values),
          error: { kind: evaluation.kind, size: greatest(evaluation.errors) },
        };
      };
      return findQuantile({ ...bracket, at: probe, jumps }, level, options);
    });
    return { ends, method: provenance.method, stats: provenance.stats };
  }
}
