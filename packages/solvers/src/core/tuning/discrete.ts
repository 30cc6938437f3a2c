/** Chains in discrete time. */
export const discrete = {
  /** Steps between tests of whether the rest can be left out. Fewer: an earlier end, at about a product for each test. */
  stepsPerTest: 32,
  /** Work on single steps, in hope of an early end, when all would exceed the limit. More: a later refusal. */
  patience: 2e11,
  /** From this many steps on, further passes are spent on seeing the values settle. Fewer: more are spent in vain. */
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

  components: {
    /** They are sought in a chain with so few transitions in all, or for each state. More: a dearer search in vain. */
    fewTransitions: 1e6,
    narrow: 16,
    /** The states of a component that is eliminated as a dense matrix. More: fewer calls of a solver, at a cubic cost. */
    mostSmall: 128,
    /** With a greater share of the states in larger ones, the chain is solved whole. Higher: many solves for one. */
    mostShare: 0.1,
    /** But not if so many of them follow one another. Higher: sweeps of the whole, which pass each one in turn. */
    leastDepth: 30,
  },

  /** Solving on the diagrams. A step of their manager takes some 50 ns. */
  diagrams: {
    /** From so many states on they are tried before vectors, with so many steps for each. More steps: a dearer failure. */
    leastStates: 1e7,
    stepsPerState: 0.25,
    /** With room for fewer vectors, they get so many steps. More steps: a later refusal. */
    leastVectors: 8,
    mostSteps: 2e9,
    /** The nodes that the iterates may keep. More: a later refusal where the values are varied. */
    mostNodes: 2e6,
    /** Nodes between collections. More: more memory, and a cache that is cleared less often. */
    leastGarbage: 1e6,
  },
} as const;
