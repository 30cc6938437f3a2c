// The one loop that solves again more tightly. How far a tolerance carries into an answer is known only afterwards.
import { OutOfReachError } from "@sojourn/bdd";
import type { Monitor } from "./monitor.js";
import { tuning } from "./tuning/index.js";

export interface Round<Result> {
  readonly result: Result;
  /** The error over the one that is allowed. Infinite if that says nothing, as for a value of 0 or an open threshold. */
  readonly excess: number;
  /** Whether a smaller tolerance would be of no use, as when rounding has taken over. */
  readonly isFinal?: boolean;
  /** The tolerance that the solve in fact met, if that is less than it was given. The error is in proportion to it. */
  readonly achieved?: number;
  /** Whether the result may stand, should the next round be refused. */
  readonly isUsable?: boolean;
}

export interface Refinement {
  /** What is solved for, for the monitor. */
  readonly subject: string;
  /** The tolerance of the first round, and the least one that is tried. */
  readonly first: number;
  readonly least: number;
  /** Shrinks the tolerance after a round without a finite excess. Default: the tuned one. */
  readonly blindFactor?: number;
  readonly monitor?: Monitor;
}

/**
 * Solves until the excess is at most 1, with tolerance' = aim * tolerance / excess. Without a finite excess the factor is
 * a fixed one, squared for each such round in a row. The caller judges the last result, which may still fall short.
 */
export function refine<Result>(
  { subject, first, least, monitor, blindFactor = tuning.refinement.blindFactor }: Refinement,
  solve: (tolerance: number, previous: Round<Result> | undefined) => Round<Result>,
): Result {
  const { aim } = tuning.refinement;
  let tolerance = Math.max(first, least);
  let round = solve(tolerance, undefined);
  for (let blindRounds = 0; !(round.excess <= 1 || round.isFinal || tolerance <= least); ) {
    const { excess, achieved = tolerance } = round;
    blindRounds = Number.isFinite(excess) ? 0 : blindRounds + 1;
    const factor = blindRounds > 0 ? blindFactor ** (2 ** (blindRounds - 1)) : aim / excess;
    tolerance = Math.max(least, factor * Math.min(tolerance, achieved));
    const reason = blindRounds > 0 ? "the error hides the answer" : "the error is more than is allowed";
    monitor?.explain({ event: "refined", subject, reason, figures: { excess, tolerance } });
    try {
      round = solve(tolerance, round);
    } catch (error) {
      if (!(round.isUsable && error instanceof OutOfReachError)) throw error;
      break;
    }
  }
  return round.result;
}
