/** The distribution of accumulated reward. */
export const performability = {
  /** A probability is first taken to be at least this. Smaller: more terms at once, but less often a second series. */
  presumedValue: 1e-4,
  /** Refining may take some seconds, or this many times the first answer's work. Lower: more answers miss epsilon. */
  refinementWork: 4e10,
  refinementGrowth: 16,
  /** A proof gets about a second, or this many times the work of an estimate. Lower: quicker, but more estimates. */
  proofWork: 3e9,
  proofFactor: 2,
  /** Where the estimate misses epsilon, a proof gets about a minute. Lower: a warning instead of a wait. */
  lastResortWork: 2e11,
  /** The share of epsilon for the states that are left out, and for the atoms. Higher: less is left for the method. */
  minorShare: 1e-3,
  /** The exponents a and b of the Chernoff bound that truncates by reward. Higher: fewer states kept, more jumps to show it. */
  rewardExponent: 14,
  timeExponent: 4,
  /** That bound is tried up to this share of the range of Y(t). Higher: more passes that drop no state. */
  tightBound: 0.25,
  /** A solve takes at least this many passes, so one more is made if it may drop 1 / this of the states. */
  passesPerSolve: 30,
  /** The logarithm of the cancellation in a step of the transform. Higher: fewer terms, but fewer digits. */
  leastCancellation: 2,
  mostCancellation: 9,
  /** The first tolerance of a variance, in epsilons, since it is a difference. Higher: more often a second solve. */
  varianceMargin: 1e-3,
} as const;
