// The two halves of adaptive uniformization: the vectors of the jump chain, and the process that counts its jumps.

/** The vector of the jump chain after some steps, on its active set: the states that hold mass. */
export interface Iterate<Summand> {
  /** The vector, as an accumulator takes it. */
  readonly term: Summand;
  /** No state has a greater exit rate. */
  readonly greatestRate: number;
  /** The greatest exit rate in the active set, if that is above the last step's `rateFloor`. */
  readonly rate: number;
  readonly norm: number;
  /** The norm of what the last step dropped. */
  readonly dropped: number;
  /** About the work of the next step. */
  readonly cost: number;
  /** Goes back to the start vector. */
  restart(): void;
  /** Multiplies by P = I + Q / rate, and drops what is negligible: about `tolerance` in all. */
  step(rate: number, rateFloor: number, tolerance: number): void;
  /**
   * A proved bound on how far the vector moves in the mean time of this many more steps like the last, beyond a
   * relative change of `slack` for each step. It rests on this: if x P <= (1 + slack) x + e, then so for all later steps.
   */
  drift?(steps: number, slack: number): number;
}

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
