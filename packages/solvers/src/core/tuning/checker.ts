/** From a formula to solves. */
export const checker = {
  /** Divides the tolerance of the operands of arithmetic. Lower: a cheaper first round, but more often a second. */
  operandMargin: 4,
  /** Above this, a probability's error is relative to its distance from 1. Lower: more probabilities are solved twice. */
  nearOne: 0.999,
  /** Properties that are posed before any is solved. More: fewer passes for a long sweep, at some kilobytes each. */
  posedTogether: 20_000,
  /** The bits that an error keeps after its leading one. More: tighter errors by state, in a larger diagram. */
  errorBits: 2,
  /** Work before the inversions for many states of an smp are extrapolated. Less: an earlier, but hastier, refusal. */
  inversionTrialWork: 8e9,

  /** A bound on a reward without one on time: the horizon for the states that earn nothing, in their jumps. */
  freeJumps: {
    /** More: a dearer first round, but fewer rounds. */
    first: 32,
    /** More: slower chains are answered, at a cost that grows with its square. */
    most: 2 ** 15,
    /** The mass under way falls geometrically, so its excess counts only up to this. Higher: the horizon overshoots. */
    greatestExcess: 2,
  },
} as const;
