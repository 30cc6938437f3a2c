import { OutOfReachError } from "@sojourn/bdd";
import { type Monitor, SOME_DIGITS } from "../../core/index.js";
import type { Trial } from "../scheduler.js";

/** The result of a trial, and its error over the one that is allowed. */
export interface Found<Result> {
  readonly result: Result;
  readonly excess: number;
}

/** Keeps the best result that has missed epsilon and yet has sure digits, for the case that nothing better comes. */
export class Reserve<Result> {
  private best: (Found<Result> & { readonly sums: Float64Array }) | undefined;

  /** The `sums` are those that the series and the trials write to. */
  constructor(
    private readonly sums: Float64Array,
    private readonly epsilon: number,
  ) {}

  /** A trial that fails or misses epsilon leaves the sums as they were, so that the series can go on. */
  guard(trial: Trial<Found<Result>>): Trial<Result> {
    const { sums } = this;
    const attempt = (budget: number): Result | undefined => {
      const saved = new Float64Array(sums);
      let found: Found<Result> | undefined;
      try {
        found = trial.attempt(budget);
        if (!found || found.excess <= 1) return found?.result;
        if (found.excess <= (this.best?.excess ?? SOME_DIGITS / this.epsilon))
          this.best = { ...found, sums: new Float64Array(sums) };
        throw new OutOfReachError("The answer is too small for its rounding.", { reason: "accuracy" });
      } finally {
        if (!(found && found.excess <= 1)) sums.set(saved);
      }
    };
    return { method: trial.method, terms: trial.terms, isOpen: () => trial.isOpen?.() ?? true, attempt };
  }

  take(monitor?: Monitor): Result | undefined {
    if (!this.best) return undefined;
    const { result, excess, sums } = this.best;
    monitor?.explain({
      event: "left",
      subject: "epsilon",
      reason: "to insist on it would take too long",
      figures: { excess },
    });
    this.sums.set(sums);
    return result;
  }
}
