/** Steady state and reachability. */
export const linear = {
  /** The default relaxation factor, as in the multilevel paper. Nearer to 1: quicker, but a periodic chain rings longer. */
  omega: 0.9,
  /** The power method's rate over the largest exit rate. Nearer to 1: quicker, but a periodic chain rings longer. */
  uniformizationMargin: 1.02,
  /** Of a named method between two tests, which cost about two. More: it overshoots the end by more. */
  sweepsPerTest: 8,
  /** The share of an initial guess that is spread over all states. Less: a far metastable set is seen later. */
  background: 1e-10,

  /** A run that expects to need more is given up, however small the chain. Fewer: slow runs that would end are refused. */
  mostSweeps: 2e7,
  /** No run is too slow before it has had one of these. Less: one is given up while probability still drifts across. */
  beforeGivingUp: { sweeps: 30_000, work: 4e11 },
  /** Stagnated: no change above `roundingErrors` for share * (the sweeps before) + sweeps. Less: the last digits are lost. */
  stagnation: { roundingErrors: 4, share: 0.2, sweeps: 100 },
  /** Oscillating: residual > residualPerChange * change, or a lower rate after so many sweeps. Laxer: needless damping. */
  oscillation: { residualPerChange: 1e4, sweeps: 512, rate: 1e-7 },

  acceleration: {
    /** While the vectors fit in the cache, a long history and short steps cost little, and save sweeps. */
    cached: { mostStates: 2e5, depth: 16, sweepsPerStep: 2 },
    /** On larger chains each vector of the history is read from memory in each step. */
    streamed: { depth: 5, sweepsPerStep: 4 },
    /** Below this relative change it only fits rounding errors, and disturbs the small elements. Higher: it ends sooner. */
    leastChange: 1e-15,
  },

  adaptive: {
    /** By round, how many times as far as the other a direction must move x to be taken alone. Lower: more wrong picks. */
    directionLeads: [Number.POSITIVE_INFINITY, 5, 5, 5, 2],
    /** The sweeps before a scheme is first judged. Fewer: a scheme is left before its rate shows. */
    firstTrial: 64,
    /** A scheme is kept while it expects to end within max(this, the sweeps so far). Lower: more trials of others. */
    shortRun: 600,
  },

  elimination: {
    /** The budget before any iteration, by kind of chain. Higher: more exact answers, and longer vain trials. */
    headStart: { wide: 1.5e8, narrow: 9e8 },
    /** No trial has less than this many times the least work. Lower: vain trials beside iterations that end soon. */
    fillIn: { wide: 8, narrow: 2 },
    /** A wide chain gets a head start only if its least work is below this. Higher: vain trials on larger chains. */
    quickSetUp: 1.5e7,
    /** With a higher least work, a wide chain is only eliminated as a last resort. Higher: vain trials take gigabytes. */
    longestSetUp: 6e8,
    /** The transitions per state of a narrow chain, which is nearly a line or a tree and has little fill-in. */
    narrow: 2.5,
    /** Of the budget from one trial to the next. Lower: more work is repeated; higher: a trial comes later. */
    growth: 4,
  },

  absorption: {
    /** The first pass aims at a residual of min(epsilon, loosest) / condition. Laxer: more often a second pass. */
    firstPass: { loosest: 1e-3, condition: 30 },
    /** The relative residual of the bounding vector. Higher: fewer sweeps for it, and a bound 1 / (1 - this) as large. */
    boundResidual: 0.5,
    /** A further pass aims at this share of the allowed error. Higher: a cheaper pass, but more often another. */
    aim: 0.5,
  },

  regeneration: {
    /** The sweeps before a regeneration state is looked for. Fewer: quick solves pay for the search. */
    afterSweeps: 100,
    /** The symmetric sweeps of that search. Fewer: the state that it finds is less typical. */
    searchRounds: 12,
    /** The returns before absorption from which two solves for one cycle are cheaper than one for the whole. */
    fewestCycles: 100,
  },

  restarts: {
    /** Restarts take over once spent > afterSweeps and remaining > lead * spent. Lower: more estimates, fewer proofs. */
    afterSweeps: 5000,
    lead: 4,
    /** The restarted chain is built entry by entry. Higher: more memory. */
    mostTransitions: 2e7,
  },

  /** The residual of an occupancy d, over s d. Higher: fewer sweeps, and errors that are up to e to this power as wide. */
  occupancyResidual: 0.25,

  /** An aggregated chain is solved to max(least, aggregated * epsilon). Higher: its errors show. */
  innerEpsilon: { aggregated: 0.01, least: 1e-12 },

  /** The estimate of a stationary error. Throughout, more caution costs sweeps. */
  estimate: {
    /** The estimate is this many times the error that the run suggests. */
    safety: 4,
    /** Steps whose value was off by a larger share belong to the start, and say nothing about the end. */
    nearShare: 0.5,
    /** The residual must have fallen by this factor before there is an estimate. */
    leastFall: 10,
    /** A correction of this many times the allowed error shows a false convergence. */
    refutingExcess: 100,
  },
} as const;
