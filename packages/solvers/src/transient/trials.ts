// What an elimination costs shows only as it runs. So it is tried with the work that other methods have taken so far.
import { OutOfReachError } from "@sojourn/bdd";
import { Resolvent, type Start } from "../expm/resolvent.js";
import type { Arena } from "../runtime/index.js";
import type { Evolution, TransientOptions } from "./problem.js";

/** Multiplications before the first trial, and the factor from each to the next. */
const FIRST_TRIAL = 1e8;
const TRIAL_GROWTH = 2.5;
/** The resolvent needs several eliminations, and other methods speed up. So they must be this far from their end. */
const FAR_FROM_END = 32;

export class ResolventTrials {
  private nextTrial = FIRST_TRIAL;

  constructor(
    private readonly evolution: Evolution,
    private readonly options: TransientOptions,
  ) {}

  isDue(work: number, workAhead: number): boolean {
    return work >= this.nextTrial && workAhead >= FAR_FROM_END * work;
  }

  /** Undefined if the elimination takes more than its allowance, or too much memory. */
  attempt(arena: Arena, start: Start): Resolvent | undefined {
    this.nextTrial = TRIAL_GROWTH * start.allowance;
    try {
      const resolvent = Resolvent.of(arena, this.evolution, start, this.options);
      this.nextTrial = resolvent?.work ?? this.nextTrial;
      return resolvent;
    } catch (error) {
      if (!(error instanceof OutOfReachError)) throw error;
      this.nextTrial = Number.POSITIVE_INFINITY;
      return undefined;
    }
  }
}
