/** A birth process whose rates are chosen epoch by epoch. The arrays are by horizon, for the present epoch n. */
export interface BirthProcess {
  /**
   * The horizons that have a weight in this epoch, among them those of the latest time. One that was active before is
   * complete. One that was not is still far ahead, and has so far had the weights of the latest of its kind.
   */
  readonly active: readonly number[];
  /** The probability of exactly n jumps by that time, or its integral. */
  readonly weights: Float64Array;
  /** The probability of more than n jumps. */
  readonly tails: Float64Array;
  /** The defect, as in `Outcome.defects`, that the errors of all weights so far cause in a vector of norm 1. */
  readonly weightErrors: Float64Array;
  /** The next epoch's rate is at least this, whatever is needed. */
  readonly rateFloor: number;
  /** About how many epochs remain, at the present rate. */
  readonly remaining: number;
  /** The floating-point operations so far, and the most numbers that were kept. */
  readonly operations: number;
  readonly storage: number;
  /** Enters the next epoch, and returns its rate, which is at least `needed`. */
  next(needed: number): number;
}
