// The methods for the distribution of accumulated reward, and the one entry to that distribution and its moments.
import { OutOfReachError } from "@sojourn/bdd";
import type { Accuracy, SettingsOf, SolverOptions } from "../core/index.js";
import {
  discretisation,
  excessOf,
  laplace,
  Moments,
  markovian,
  type PerformabilityMethod,
  type PerformabilityProblem,
  type Plan,
  paths,
  picard,
  type Quantile,
  Quantiles,
  type RewardDistribution,
  type RewardModel,
  RewardRange,
  rewardModel,
  sericola,
  type ValuesByStart,
} from "../performability/index.js";
import { autoPerformability, type RewardSubject } from "../policy/index.js";
import type { Arena } from "../runtime/index.js";
import { solveTransient, solveTransientVector } from "./transient.js";

export { fits, justBelow, type PerformabilityProblem } from "../performability/index.js";

/** A named method sees all states. */
function untruncated<Row extends PerformabilityMethod<RewardModel>>({ solve, work: _, ...row }: Row) {
  return {
    ...row,
    solve: ({ model }: RewardSubject, plan: Plan, options: SolverOptions) => solve(model(), plan, options),
  };
}

export const performabilityMethods = {
  auto: autoPerformability,
  sericola: untruncated(sericola),
  picard: untruncated(picard),
  paths: untruncated(paths),
  discretisation: untruncated(discretisation),
  markovian: untruncated(markovian),
  laplace: untruncated(laplace),
} satisfies Record<string, PerformabilityMethod<RewardSubject>>;

export interface PerformabilityOptions extends SolverOptions, SettingsOf<typeof performabilityMethods> {
  /** A name in `performabilityMethods`; default `auto`. */
  readonly method?: string;
}

/** All that will be asked, so that the answers can share their work. Levels lie strictly between 0 and 1. */
export interface RewardQuestions {
  readonly times: readonly number[];
  readonly bounds?: readonly number[];
  readonly levels?: readonly number[];
}

/** A value for each start, and the accuracy that it is held to. */
export interface RewardValues extends ValuesByStart {
  readonly accuracy: Accuracy;
  readonly isAccurate: boolean;
}

function heldTo({ epsilon, absolute }: Accuracy, found: ValuesByStart): RewardValues {
  return { ...found, accuracy: { epsilon, absolute }, isAccurate: excessOf(found, { epsilon, absolute }) <= 1 };
}

const transient = { solveTransient, solveTransientVector };

/** The reward Y(t) that a chain has earned by the time t. Each part is solved when it is first asked for. */
export class AccumulatedReward implements Disposable {
  private readonly method: PerformabilityMethod<RewardSubject>;
  private readonly arena: Arena;
  private readonly subject: RewardSubject;
  private readonly range: RewardRange;
  private readonly moments: Moments;
  private readonly distribution: RewardDistribution;
  private readonly accuracy: Accuracy;
  private quantiles: Quantiles | undefined;

  constructor(
    problem: PerformabilityProblem,
    private readonly questions: RewardQuestions,
    private readonly options: PerformabilityOptions,
  ) {
    const { times, bounds = [] } = questions;
    this.method = methodFor(problem, options.method);
    // Who fixes the grid or the path weight has asked for that method's value, whatever its error.
    const isFixed = options.step !== undefined || options.pathWeight !== undefined;
    this.accuracy = { epsilon: isFixed ? Infinity : options.epsilon, absolute: isFixed || options.absolute };
    this.arena = problem.chain.workspace.arena();
    this.subject = { problem, model: (kept) => rewardModel(this.arena, problem, kept) };
    this.range = new RewardRange(problem, transient);
    this.moments = new Moments(problem, times, transient, options);
    this.distribution = this.solve({ times, bounds }, options);
  }

  /** P(Y(time) <= bound, and the state at that time is final).  */
  cdf(time: number, bound: number): RewardValues {
    const found = this.distribution(time, bound);
    return heldTo(found.isAbsolute ? { ...this.accuracy, absolute: true } : this.accuracy, found);
  }

  /** The least bound at which `cdf` reaches the level. */
  quantile(time: number, level: number): Quantile & { readonly accuracy: Accuracy } {
    const { subject, range, moments, options } = this;
    const { times, levels = [] } = this.questions;
    const distribution = (plan: Plan, epsilon: number) => this.solve(plan, { ...options, epsilon, absolute: true });
    this.quantiles ??= new Quantiles({ model: subject.model(), range, moments, times, levels, distribution }, options);
    return { ...this.quantiles.find(time, level), accuracy: this.accuracy };
  }

  /** Over all paths, wherever they end. So is the variance. */
  mean(time: number): RewardValues {
    const mean = heldTo(this.options, this.moments.mean(time));
    if (mean.isAccurate || this.options.absolute) return mean;
    // Gains and losses may cancel, and then the standard deviation is the only scale there is.
    const epsilon = this.options.epsilon * Math.sqrt(this.moments.variance(time).values[0]);
    return mean.values.some((value) => Math.abs(value) < epsilon) ? heldTo({ epsilon, absolute: true }, mean) : mean;
  }

  variance(time: number): RewardValues {
    return heldTo(this.options, this.moments.variance(time));
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private solve(plan: Plan, options: PerformabilityOptions): RewardDistribution {
    return this.range.complete(plan, options, (inside) => this.method.solve(this.subject, inside, options));
  }
}

function methodFor({ impulses }: PerformabilityProblem, name = "auto"): PerformabilityMethod<RewardSubject> {
  const method = performabilityMethods[name as keyof typeof performabilityMethods];
  if (impulses.length === 0 || method.countsImpulses) return method;
  const alternatives = Object.entries(performabilityMethods).flatMap(([other, row]) =>
    row.countsImpulses ? [other] : [],
  );
  const refusal = { reason: "inapplicable", method: name, alternatives } as const;
  throw new OutOfReachError(`The method ${name} cannot count transition (impulse) rewards.`, refusal);
}
