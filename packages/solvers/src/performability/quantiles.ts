import { OutOfReachError } from "@sojourn/bdd";
import { type Approximation, type Provenance, type SolverOptions, tuning } from "../core/index.js";
import { type Bracket, cdfTolerance, quantileOf } from "../laplace/index.js";
import { Atoms } from "./model/atoms.js";
import { greatest, least } from "./model/numbers.js";
import type { RewardModel } from "./model/reward-model.js";
import type { Moments } from "./moments/moments.js";
import type { Plan, RewardDistribution, ValuesByStart } from "./problem.js";
import type { RewardRange } from "./range.js";

/** One value, or with several starts the least and the greatest. */
export interface Quantile extends Provenance {
  readonly ends: readonly Approximation[];
}

/** What the searches are given. The levels lie strictly between 0 and 1. */
export interface QuantileSearches {
  readonly model: RewardModel;
  readonly range: RewardRange;
  readonly times: readonly number[];
  readonly levels: readonly number[];
  readonly moments: Moments;
  /** To an absolute error. */
  distribution(plan: Plan, epsilon: number): RewardDistribution;
}

/** Rounding leaves no distribution more exact. */
const LEAST_ERROR = 1e-14;

/** The least y with P(Y(t) <= y, and the end is final) >= level, for all times and levels from one distribution. */
export class Quantiles {
  private readonly masses: readonly ValuesByStart[];
  private readonly plan: Plan;
  private readonly atoms: Atoms;
  /** The absolute error that serves the first search of every level. */
  private readonly epsilon: number;
  private readonly distributions = new Map<number, RewardDistribution>();

  constructor(
    private readonly given: QuantileSearches,
    private readonly options: SolverOptions,
  ) {
    const { model, range, times, levels } = given;
    this.epsilon = Math.max(LEAST_ERROR, least(levels.map((level) => cdfTolerance(level, 1, options.epsilon))));
    const finest = Math.max(LEAST_ERROR, tuning.laplace.quantile.flatFactor * this.epsilon);
    this.masses = times.map((time) => range.finalMass(time, { ...options, epsilon: finest, absolute: true }));
    const brackets = times.flatMap((_, at) => levels.map((level) => this.bracket(at, level)));
    const [floor, ceiling] = [
      least(brackets.map((each) => each.least)),
      greatest(brackets.map((each) => each.greatest)),
    ];
    this.plan = { times, bounds: [], search: { floor, ceiling } };
    this.atoms = new Atoms(model, this.plan, { ...options, epsilon: this.epsilon });
  }

  /** It is infinite where the final states are less likely than the level. */
  find(time: number, level: number): Quantile {
    const { model, range, times } = this.given;
    const masses = this.masses[times.indexOf(time)];
    const bracket = this.bracket(times.indexOf(time), level);
    const isSingle = model.starts.length === 1;
    let provenance: Provenance = masses;
    // The least quantile is that of the greatest distribution function.
    const ends = (isSingle ? [greatest] : [greatest, least]).map((envelope): Approximation => {
      const mass = envelope(masses.values);
      if (mass - level < -greatest(masses.errors)) return { value: Infinity, error: { kind: masses.kind, size: 0 } };
      if (mass - level <= greatest(masses.errors)) {
        const message = `The level ${level} is too close to the probability of the final states. Lower it.`;
        throw new OutOfReachError(message, { reason: "accuracy", setting: "quantiles" });
      }
      if (bracket.least >= bracket.greatest) return { value: bracket.greatest, error: { kind: "bound", size: 0 } };
      const at = (bounds: readonly number[], epsilon: number, enough: number): Approximation[] =>
        bounds.map((bound) => {
          const found = this.distribution(epsilon)(time, bound, Math.max(LEAST_ERROR, enough));
          if (range.sideOf(time, bound) === "inside") provenance = found;
          return { value: envelope(found.values), error: { kind: found.kind, size: greatest(found.errors) } };
        });
      const hasGaps = model.impulses.length > 1;
      const jumps = isSingle ? this.atoms.list(time) : [];
      return quantileOf(
        { ...bracket, level, mass, hasGaps, at, jumpsUpTo: () => jumps },
        this.options,
        this.options.monitor,
      );
    });
    return { ends, method: provenance.method, stats: provenance.stats };
  }

  /** One that is at least this exact. Few are made: their errors are the first one times powers of 100. */
  private distribution(wanted: number): RewardDistribution {
    let epsilon = this.epsilon;
    while (epsilon > Math.max(wanted, LEAST_ERROR)) epsilon = Math.max(LEAST_ERROR, epsilon / 100);
    const distribution = this.distributions.get(epsilon) ?? this.given.distribution(this.plan, epsilon);
    this.distributions.set(epsilon, distribution);
    return distribution;
  }

  /** Cantelli's inequality: at most v / (v + d^2) of the mass lies a distance d or more to one side of the mean. */
  private bracket(at: number, level: number): Bracket {
    const { range, times, moments } = this.given;
    const [mean, variance] = [moments.mean(times[at]), moments.variance(times[at])];
    const [low, high] = range.at(times[at]);
    const deviation = Math.sqrt(greatest(variance.values) + greatest(variance.errors));
    const reach = (tail: number): number => greatest(mean.errors) + deviation * Math.sqrt(1 / tail - 1);
    const spares = this.masses[at].values.map((mass) => mass - level).filter((spare) => spare > 0);
    const bottom = Math.max(low, least(mean.values) - reach(level));
    const top = Math.min(high, greatest(mean.values) + reach(Math.min(1 - level, least(spares))));
    const guess = mean.values[0] + (2 * level - 1) * deviation;
    return { least: bottom, greatest: top, guess: guess > bottom && guess < top ? guess : (bottom + top) / 2 };
  }
}
