/** Chains in discrete time. */
export const discrete = {
  /** Steps between tests of whether the rest can be left out. Fewer: an earlier end, at about a product for each test. */
  stepsPerTest: 32,
  /** Work on single steps, in hope of an early end, when all would exceed the limit. More: a later refusal. */
  patience: 2e11,
  /** From this many steps for each measure, a closed chain is solved backward. Fewer: passes that never settle. */
  settlingSteps: 2000,

  /** For a quantile. */
  search: {
    /** The times that one pass reads. More: fewer passes, each with more to read. */
    points: 128,
    /** By this factor the horizon grows until the level is passed. More: fewer passes, but a longer last one. */
    growth: 4,
    /** The error at which a pass may end early. Larger: shorter passes, but more quantiles that stay open by a step. */
    epsilon: 1e-13,
  },
} as const;
