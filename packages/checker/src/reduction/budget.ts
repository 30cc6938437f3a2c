import { OutOfReachError } from "@sojourn/bdd";
import { InputError, type Limits } from "@sojourn/models";
import { type Monitor, tuning } from "@sojourn/solvers";

export interface Attempt extends Limits {
  /** Adds steps that no other attempt has to do without. */
  grant(steps: number): void;
  /** From the first call on, there is also a limit on the steps between two calls. */
  onRound(): void;
}

/** What any attempt costs before its first step. */
const SETUP_STEPS = 2 ** 10;

/** The steps that all properties of a question may spend on reducing one chain: a share of what its solve would cost. */
export class Budget {
  private spent = 0;
  private effort = 1;

  constructor(
    private readonly states: number,
    private readonly monitor: Monitor,
    private readonly maxMemory: number,
  ) {}

  get steps(): number {
    const { leastSteps, stepsPerState } = tuning.reduction;
    return Math.max(0, leastSteps + stepsPerState * this.states * this.effort - this.spent);
  }

  /** Whether it is enough for an attempt that seldom pays. */
  get isAmple(): boolean {
    const { steps, stepsPerState } = tuning.reduction.ample;
    return this.steps >= Math.min(steps, stepsPerState * this.states);
  }

  /** For a solve that follows the chain through so many jumps. */
  expect(jumps: number): void {
    const { usual, most } = tuning.reduction.sweeps;
    this.effort = Math.max(this.effort, Math.min(jumps, most) / usual);
  }

  /** Undefined if the work outruns its steps or its memory. What it does with the attempt later on has no budget. */
  attempt<Found>(subject: string, work: (attempt: Attempt) => Found, mostSteps = Infinity): Found | undefined {
    const { mostStepsInAll, lumping, memory } = tuning.reduction;
    const allowed = Math.min(this.steps, mostSteps);
    let [spent, granted, endOfRound, isOpen] = [SETUP_STEPS, 0, Infinity, true];
    const attempt: Attempt = {
      maxMemory: Math.min(memory, this.maxMemory),
      spend: (steps) => {
        this.monitor.progress({ phase: "reducing the chain" });
        spent += steps;
        if (isOpen && spent > Math.min(mostStepsInAll, allowed + granted, endOfRound))
          throw new OutOfReachError("it would take longer than its budget allows", { reason: "work" });
      },
      grant(steps) {
        granted += steps;
      },
      onRound() {
        endOfRound = spent + lumping.mostStepsPerRound;
      },
    };
    try {
      return work(attempt);
    } catch (error) {
      if (!(error instanceof OutOfReachError || error instanceof InputError)) throw error;
      const reason = error instanceof InputError ? "what is observed is undefined in some state" : error.message;
      this.monitor.explain({ event: "left", subject, reason, figures: { states: this.states, steps: spent } });
      return undefined;
    } finally {
      isOpen = false;
      this.spent += Math.max(0, spent - granted);
    }
  }
}
