// The one scheduler of `auto`. What a method costs often shows only as it runs, so an incumbent runs while others are
// tried on budgets that follow its work. With budgets that grow by g and a share s, the failed trials of one method
// take at most s g / (g - 1) times the incumbent's work, besides a head start.
import { OutOfReachError } from "@sojourn/bdd";
import { abandon, type Monitor, type Resumable } from "../core/index.js";

/** When a method is tried. A budget b is due once b <= share * (the work spent) and lead * b <= (the work remaining). */
export interface Terms {
  /** No smaller budget could succeed. */
  readonly leastBudget: number;
  readonly share: number;
  readonly lead: number;
  /** After a failure, the next budget is at least this many times as large. */
  readonly growth: number;
  /** A budget that is granted before the incumbent begins. Default: none. */
  readonly headStart?: number;
  /** The budget that is granted if the incumbent refuses. Default: none. */
  readonly lastResort?: number;
}

export interface Trial<Result> {
  /** For the monitor. */
  readonly method: string;
  readonly terms: Terms;
  /** Asked only when a budget is due, as it may take work. While it is false, none is granted. Default: true. */
  isOpen?(): boolean;
  /** Undefined if the budget is not enough. A refusal says that no budget would be. */
  attempt(budget: number): Result | undefined;
}

export class Scheduler<Result> {
  /** The trials that are still open, with the least budget of the next attempt. */
  private readonly budgets: Map<Trial<Result>, number>;

  constructor(
    trials: readonly Trial<Result>[],
    private readonly monitor?: Monitor,
  ) {
    this.budgets = new Map(trials.map((trial) => [trial, trial.terms.leastBudget]));
  }

  /** Makes the attempts that are due, given the incumbent's work in all and its forecast. The first success ends them. */
  offer(spent: number, remaining: number): Result | undefined {
    return this.attemptEach("the end is far", ({ share, lead }) => Math.min(share * spent, remaining / lead));
  }

  headStart(): Result | undefined {
    return this.attemptEach("it is cheap to try first", ({ headStart = 0 }) => headStart);
  }

  lastResort(): Result | undefined {
    return this.attemptEach("nothing else is left", ({ lastResort = 0 }) => lastResort);
  }

  private attemptEach(reason: string, budgetOf: (terms: Terms) => number): Result | undefined {
    for (const [trial, least] of this.budgets) {
      const budget = budgetOf(trial.terms);
      const isDue = budget > 0 && budget >= least && (trial.isOpen?.() ?? true);
      const result = isDue ? this.attempt(trial, budget, reason) : undefined;
      if (result !== undefined) return result;
    }
    return undefined;
  }

  private attempt(trial: Trial<Result>, budget: number, reason: string): Result | undefined {
    const { monitor, budgets } = this;
    const subject = trial.method;
    monitor?.explain({ event: "chose", subject, reason: `a trial, as ${reason}`, figures: { budget } });
    budgets.set(trial, trial.terms.growth * budget);
    try {
      const result = trial.attempt(budget);
      if (result === undefined) monitor?.explain({ event: "left", subject, reason: "its budget is not enough" });
      return result;
    } catch (error) {
      explainRefusal(subject, error, monitor);
      budgets.delete(trial);
      return undefined;
    }
  }
}

export interface Incumbent<Result> {
  readonly method: string;
  /** It begins only when the head starts have failed. */
  readonly solving: Resumable<Result>;
}

/** Runs the incumbent to its end, unless a trial succeeds first. If all fail, the incumbent's refusal stands. */
export function* withTrials<Result>(
  { method, solving }: Incumbent<Result>,
  trials: readonly Trial<Result>[],
  monitor?: Monitor,
): Resumable<Result> {
  const scheduler = new Scheduler(trials, monitor);
  try {
    let result = scheduler.headStart();
    for (let spent = 0; result === undefined; ) {
      const next = solving.next();
      if (next.done) return next.value;
      yield next.value;
      spent += next.value.spent;
      result = scheduler.offer(spent, next.value.remaining);
    }
    return result;
  } catch (error) {
    explainRefusal(method, error, monitor);
    const result = scheduler.lastResort();
    if (result === undefined) throw error;
    return result;
  } finally {
    abandon(solving);
  }
}

/** Any other error is a bug or an interruption, and is passed on. */
function explainRefusal(subject: string, error: unknown, monitor: Monitor | undefined): void {
  if (!(error instanceof OutOfReachError)) throw error;
  monitor?.explain({ event: "left", subject, reason: `it refused (${error.refusal.reason}): ${error.message}` });
}
