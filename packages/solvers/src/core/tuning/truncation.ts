/** Open models: truncate, solve, grow. */
export const truncation = {
  /** Steps on diagrams, some 4e6 a second, before a truncation is tried. More: counts for more models, but a later start. */
  build: { always: 2 ** 26, wide: 2 ** 22, unbounded: 2 ** 18 },
  /** Multiplies those where a truncation could only estimate. More: proofs for more finite models, but later estimates. */
  patience: 16,

  /** A range of this size may be far wider than what is likely. Lower: more hopeless long runs are truncated. */
  wideRange: 64,

  /** The work after which growth ends. */
  work: {
    /** Unless a time limit is given. More: wider distributions get a value, and the others their interval later. */
    most: 1.6e11,
    /** While the error does not fall, for a cause that may last. More: a far mean is found, but a refusal comes later. */
    stalled: 2e9,
    /** The same while a rate or a comparison may yet turn the mass back. */
    turning: 2e10,
    /** The same while the chain seems to explode. Its rounds get dearer much faster. */
    exploding: 2e8,
    /** For larger truncations that test an estimate. More: a far second mode is found, but every estimate is dearer. */
    testing: 5e8,
  },
  /** The work that no kernel does. Higher: growth ends sooner on chains that are cheap to solve. */
  cost: { round: 2e7, diagramStep: 700, timedState: 300, untimedState: 1e4 },

  /** The first round seeks the defect down to this share of epsilon. Lower: no fast method for a stiff chain. */
  firstAim: 1e-3,
  /** The share of epsilon that is left to the truncation of a passage or a distribution. Lower: more states. */
  margin: 1e-3,
  /** A round aims to shrink the defect by at most this, or by itself. Lower: fewer rounds, but a later interval. */
  deepestStep: 1e-9,
  /** An error that keeps this share of itself over a round has stalled. Lower: slow decay is taken for none. */
  stalledShare: 0.9,
  /** Below this defect, an error that does not fall is put down to the reward. Higher: wide distributions are refused. */
  rareDefect: 1e-3,
  /** Mass escapes only beyond this multiple of any number that is compared with. Lower: a far turn is missed. */
  comparandMargin: 2,
  /** A round that the budget would let grow by less is not begun. Lower: work for a hardly narrower interval. */
  leastGrowth: 1.5,
  /** The most initial states, each of which has its own truncations. More: a refusal comes only after a long time. */
  mostStarts: 256,

  box: {
    /** A variable with no more values is left whole. More: fewer faces, but more states that hold no mass. */
    fewValues: 16,
    /** With more wide variables, most of a box is corners without mass. More: quicker products on many more states. */
    mostVariables: 5,
    /** The first box reaches this far from the initial state. Farther: fewer rounds, but a dearer first one. */
    firstReach: 8,
    /** The most states of the first box, and of any. More: boxes are kept for distributions that fill little of them. */
    mostFirstStates: 2e6,
    mostStates: 5e7,
    /** Steps on diagrams for one box. More: boxes are kept for rates that depend on many variables at once. */
    buildSteps: 2 ** 23,
    /** The most that a round multiplies a range by, and the states. Higher: fewer rounds, but more overshoot. */
    rangeGrowth: 4,
    growth: 8,
    /** The same for the states, if the round is expected to be the last. Higher: it trusts a farther extrapolation. */
    lastGrowth: 24,
  },

  explored: {
    /** Bytes, unless a limit is set. More: wider distributions fit. */
    memory: 2 ** 31,
    /** More: fewer rounds, but a dearer first one. */
    firstStates: 256,
    /** What a round multiplies the states by. Higher: fewer rounds, but more overshoot. */
    growth: 3,
    /** The error of the stays that rank the states, in the long run. Lower: a better shape, from a dearer solve. */
    stayEpsilon: 0.1,
    /** Outflows below this share of their sum are not told apart. Lower: a better shape, from a dearer solve. */
    resolution: 1e-4,
  },
} as const;
