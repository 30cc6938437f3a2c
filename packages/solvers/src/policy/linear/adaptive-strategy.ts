import { type Monitor, tuning } from "../../core/index.js";
import {
  ConvergenceMonitor,
  type Distance,
  describe,
  type Failure,
  type FalseConvergence,
  type IterationScheme,
  type SolverStrategy,
  type Step,
} from "../../iterative/index.js";

/** `rounding` is when the large elements have converged to their rounding errors, and the small ones have not. */
export type Situation = "start" | "rounding" | FalseConvergence;

/** The schemes to choose from. */
export interface Portfolio extends Disposable {
  /** It makes the first step. */
  readonly first: IterationScheme;
  /** Those that suit a situation, in the order in which to try them. */
  schemesFor(situation: Situation): readonly IterationScheme[];
}

const REASONS: Readonly<Record<Situation, string>> = {
  start: "it comes first for this order of the states",
  rounding: "acceleration has reached the level of rounding",
  oscillation: "the iterate oscillates",
  metastability: "metastable sets are out of balance",
};

/** A polyalgorithm. While convergence is slow it gives each scheme a trial, and the best one ever longer ones. */
export class AdaptiveStrategy implements SolverStrategy {
  readonly alternatives = [];
  scheme: IterationScheme;
  /** Empty during the first step. */
  private candidates: readonly IterationScheme[] = [];
  /** By scheme, its rate of convergence in its last trial, and the sweeps of its next. */
  private readonly rates = new Map<IterationScheme, number>();
  private readonly trials = new Map<IterationScheme, number>();
  private present = new ConvergenceMonitor();
  private readonly overall = new ConvergenceMonitor();
  private turn = 0;
  private hasRecovered = false;

  constructor(
    private readonly portfolio: Portfolio,
    private readonly sweepCost: number,
    private readonly monitor?: Monitor,
  ) {
    this.scheme = portfolio.first;
  }

  get remaining(): number {
    return Math.min(this.present.remaining, this.overall.remaining);
  }

  update(step: Step, distance: Distance): Failure | undefined {
    const { present, overall, scheme } = this;
    const { adaptive, acceleration } = tuning.linear;
    present.record(step, distance);
    overall.record(step, distance);
    const failure = overall.failure(this.sweepCost);
    if (failure) return failure;
    const isRounding = step.changeNorm < acceleration.leastChange * step.norm;
    if (this.candidates.length === 0) {
      this.enter("start");
    } else if (isRounding && !this.portfolio.schemesFor("rounding").includes(scheme)) {
      this.enter("rounding");
    } else if (
      present.sweeps >= this.trialOf(scheme) &&
      present.remaining >= Math.max(adaptive.shortRun, overall.sweeps)
    ) {
      this.rates.set(scheme, present.rate);
      this.take(this.nextCandidate(), `${describe(scheme)} is slow`, { "sweeps ahead": present.remaining });
    }
    return undefined;
  }

  changeTest(): void {
    this.present = new ConvergenceMonitor();
    this.overall.rebase();
  }

  recover(reason: FalseConvergence): Failure | undefined {
    const [remedy] = this.portfolio.schemesFor(reason);
    // The first false convergence may have come with a stricter test, which the remedy has not yet had a chance to pass.
    if (!remedy || (remedy === this.scheme && this.hasRecovered)) return reason;
    this.hasRecovered = true;
    this.enter(reason);
    return undefined;
  }

  [Symbol.dispose](): void {
    this.portfolio[Symbol.dispose]();
  }

  private trialOf(scheme: IterationScheme): number {
    return this.trials.get(scheme) ?? tuning.linear.adaptive.firstTrial;
  }

  private nextCandidate(): IterationScheme {
    const { candidates, rates } = this;
    const untried = candidates.find((scheme) => !rates.has(scheme));
    if (untried) return untried;
    const best = candidates.reduce((best, other) => ((rates.get(other) ?? 0) > (rates.get(best) ?? 0) ? other : best));
    // What was slow at first may be quick later, so between the trials of the best the others take turns.
    const next = this.scheme === best ? candidates[this.turn++ % candidates.length] : best;
    if (next === best) this.trials.set(best, 2 * this.trialOf(best));
    return next;
  }

  private enter(situation: Situation): void {
    this.candidates = this.portfolio.schemesFor(situation);
    this.take(this.candidates[0], REASONS[situation]);
  }

  private take(scheme: IterationScheme, reason: string, figures: Record<string, number> = {}): void {
    if (scheme === this.scheme) return;
    const { sweeps } = this.overall;
    this.monitor?.explain({ event: "chose", subject: describe(scheme), reason, figures: { sweeps, ...figures } });
    this.present = new ConvergenceMonitor();
    this.scheme = scheme;
  }
}
