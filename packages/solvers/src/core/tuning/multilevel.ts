/** Aggregation. */
export const multilevel = {
  /** Where `ml` and `mls` aggregate. Smaller factors: more levels, so fewer but dearer cycles. */
  levels: {
    /** By how much the chain must have shrunk since the last level. The first level counts as one at a module. */
    shrink: { module: 2.5, wideVariable: 6, elsewhere: 64 },
    /** A variable with more bits is wide. */
    narrowBits: 5,
  },
  /** Threads enter the diagram at the first bit that tells this many strips apart. More: a finer share, more set-up. */
  fewestStrips: 128,

  pairing: {
    /** A neighbour is strong if it supplies this share of what the strongest does. Lower: pairs span weak links. */
    strongShare: 0.25,
    /** A later neighbour must be this much stronger to be preferred. At 1, the pairs on a grid do not line up. */
    preference: 1.25,
    /** Pairing is repeated until the chain has shrunk by this. At 2 or less, a W-cycle's work is not linear. */
    shrink: 3,
    /** If so many rounds do not get there, the hierarchy ends. More: aggregates that smoothing cannot span. */
    mostRounds: 5,
    /** A chain of at most this many states is cheap to visit, however little it shrinks. */
    fewStates: 16,
    /**
     * Pairing ends early, from this shrinkage on, if this share of the groups is left at less than `openRate` times
     * its rates inside. A higher rate: more levels, each visited once, and so slower cycles on chains that are not stiff.
     */
    stiff: { shrink: 1.5, closedShare: 0.25, openRate: 0.1 },
  },
  /** Aggregates are renewed after this many cycles, and whenever those have grown. Sooner: better ones, for more set-up. */
  renewal: { first: 2, growth: 4 },
  /** The left cycles that find the weights for the right ones. Fewer: a cheaper start, and slower convergence. */
  weightCycles: 8,

  /** Between two steps of block aggregation: about the work of finding the sets. Damping stops oscillations. */
  blockSmoothing: { rounds: 8, omega: 0.95 },
  /** Up to this many sets are cheaper to solve for than to merge. */
  fewSets: 400,
  /** A set that loses a larger share of its flow is not metastable. Lower: fewer sets, but a slow one may be merged. */
  openShare: 0.01,
  /** With more sets than this for each state, their chain is no easier, and they are not corrected. */
  mostSetsPerState: 0.75,
  /** The parts of the matrix whose coupling flows are summed side by side. More: a finer share, but longer sums. */
  mostParts: 32,
} as const;
