// The two halves of uniformization: the vectors of the jump chain, and the process that counts its jumps.

/** The vector of the jump chain after some steps. */
export interface Front<Summand> {
  /** The vector, as a tally takes it. */
  readonly term: Summand;
  /** No state has a greater exit rate. */
  readonly ceiling: number;
  /** The greatest exit rate of a state that holds mass, if that is above the last step's `calm`. */
  readonly rate: number;
  readonly norm: number;
  /** The norm of what the last step dropped. */
  readonly dropped: number;
  /** About how many multiplications the next step takes. */
  readonly cost: number;
  /** Goes back to the start vector. */
  restart(): void;
  /** Multiplies by I + Q / rate, and drops what is negligible: about `allowance` in all. */
  step(rate: number, calm: number, allowance: number): void;
  /**
   * A proved bound on how far the vector moves in the mean time of this many more steps like the last, beyond a
   * relative change of `slack` for each step. It rests on this: if x P <= (1 + slack) x + e, then so for all later steps.
   */
  drift?(steps: number, slack: number): number;
}

/** A birth process whose rates are chosen epoch by epoch. The arrays are by horizon, for the present epoch n. */
export interface Jumps {
  /** The probability of exactly n jumps by that time, or its integral. */
  readonly shares: Float64Array;
  /** The probability of more than n jumps. */
  readonly tails: Float64Array;
  /** The defect, as in `Outcome.defects`, that the errors of all shares so far cause in a vector of norm 1. */
  readonly flaws: Float64Array;
  /** The next epoch's rate is at least this, whatever is needed. */
  readonly calm: number;
  /** About how many epochs remain, at the present rate. */
  readonly remaining: number;
  /** The floating-point operations so far, and the most numbers that were kept. */
  readonly operations: number;
  readonly storage: number;
  /** Enters the next epoch, and returns its rate, which is at least `needed`. */
  next(needed: number): number;
}

/** Floating-point operations, in the phases of Diener and Sanders: INIT, JPR, QP, MVM and SOL. */
export class Operations {
  initialisation = 0;
  jumpProbabilities = 0;
  uniformizing = 0;
  products = 0;
  solution = 0;
}
