/** Passage times. */
export const passage = {
  auto: {
    /** Elimination is used from the start if its plan and one point take no more work. 0: every point begins as a series. */
    smallElimination: 2e5,
    /** A series that is heading for more steps gives way to elimination, if that takes no more work. Infinity: never. */
    longSeries: 4000,
    /** If it takes more, the series gets this many times the steps before the next try. Lower: more plans that fail. */
    patienceGrowth: 4,
  },

  iteration: {
    /** The first drop threshold of `truncated`, as a share of the tolerance. It adapts from there. */
    firstThreshold: 1e-4,
    /** The complex multiplications after which a series reports back, some tens of milliseconds. Fewer: more hand-overs. */
    slice: 2e7,
    /** The steps of a typical series, to judge whether a batch is worth sharing. Higher: threads join smaller batches. */
    typicalSteps: 30,
    /** The complex multiplications, and the steps, after which the speed of a series can be told. Fewer: false refusals. */
    forecastWork: 2e9,
    forecastSteps: 900,
    /** The points that an answer is taken to need, which share the limit of work. More: earlier refusals. */
    pointsPerAnswer: 12,
    /** The points whose tables are held at once. More: more memory, and longer batches for the threads. */
    batch: 1024,
    /** The states of a page. One with any mass is scanned whole. More: fewer links, but more zeros scanned. */
    pageSize: 64,
  },

  majorant: {
    /** Its series is summed to this share of the height that would do. Higher: shorter series, but more points. */
    heightShare: 0.1,
    /** The same where an envelope exceeds 1, so that what is dropped may grow again. */
    growingShare: 1e-6,
    /** Its series may take this many times the steps of the longest Laplace point. Higher: more work on bounds that fail. */
    stepFactor: 2,
    /** Discs are laid only if the envelopes do not close by this multiple of a frequency, and ask them again at each. */
    ladder: 4,
    /** Each disc takes an elimination. Fewer: a long stretch of small discs is given up sooner. */
    mostDiscs: 1000,
  },

  paths: {
    /** Rough paths are sought once more points leave over this share of the bound, and kept if they leave less. Infinity: never. */
    quickFall: 0.2,
    /** Their budget, for each point of the line: this work, and this share of the point's own. Higher: fewer points on lattices. */
    workPerPoint: 3e5,
    workShare: 0.1,
    /** They are sought again once the budget is this many times as large. Lower: more failed tries. */
    budgetGrowth: 3,
    /** All paths get this share of it, and up to `lead` times it while the horizon is in sight. Higher: longer lattices. */
    probeShare: 0.1,
    lead: 12,
    /** The work of following a transition; of reading an arrival, and of inverting a new sum of delays; of each for one sample. */
    transitionCost: 1000,
    arrivalCost: 2000,
    sumCost: 1e6,
    sampleCost: 15,
    sumSampleCost: 3000,
    /** Their share of epsilon. Higher: fewer points for each sum, until the errors add up to more than epsilon. */
    errorShare: 0.2,
    /** A sum gets this many points before its widest uniform delay is taken as a difference of integrals. */
    shortSeries: 128,
    /** That is done for at most this many of them. More: fewer long series, but each loses a digit or two. */
    mostIntegrals: 4,
    /** A kink before this share of the argument, or a uniform delay below this share of the widest, is left to the series. */
    kinkShare: 0.125,
  },

  jumps: {
    /** Less mass is not followed, but counted as missing. It ends loops of retries. */
    negligibleMass: 1e-20,
    /** The transitions that are followed, some seconds. Then the mass of the rest is added to the error. */
    mostWork: 4e7,
    /** Opening a new time counts as this many of them. */
    timeCost: 8,
  },

  markov: {
    /** With more distinct exit rates, each is raised to the next of a few in its octave. More: a larger table a point. */
    mostRates: 64,
    ratesPerOctave: 4,
    /** If uniformization would take more work, some seconds, a density is first sought only down to a floor. Infinity: never. */
    shortWork: 3e9,
    /** That floor, as a share of the greatest rate of arrival. Lower: more digits of tiny densities, by dearer methods. */
    densityFloor: 0.01,
  },

  hazard: {
    /** It comes first from so many states and jumps on, where time steps round too much and squaring is dear. Fewer: more vain trials. */
    leastStates: 500,
    manyJumps: 1e8,
    /** Its work then, about two seconds; and where the transient methods have missed epsilon, about a minute. */
    headStart: 6e9,
    lastResort: 2e11,
    /** The jumps before the rates are first compared, and the growth of the time between comparisons. Lower: more Poisson tails. */
    firstSteps: 512,
    growth: 1.5,
    /** The share of epsilon for the spread of the rates, and again for their slack. Higher: the error misses epsilon. */
    errorShare: 0.05,
    /** What each series leaves out. It limits how rare a passage can be. Lower: more terms. */
    tail: 1e-50,
  },

  /** The work of one value of a delay's transform. It weighs the points against the budgets. */
  delayCost: { closedForm: 400, quadrature: 40_000 },
  /** A wait of this many standard deviations of the narrowest delay is taken out if all passages share it. Infinity: never. */
  longShift: 100,
  /** The variance is a difference, so the moments are first solved to this share of epsilon. Higher: more second rounds. */
  momentShare: 0.02,
  /** The probability of arriving, which also decides which quantiles exist, is solved to this share of epsilon. */
  probabilityShare: 0.01,
  /** The weights of several sources are solved to this share of epsilon. Higher: their error shows in the answers. */
  weightShare: 1e-4,
  /** An iteration watches the sum of those weights, and a single one is estimated to be this many times worse. */
  weightSpread: 10,
  /** The least epsilon of a linear solve: what an iteration can still prove. */
  leastLinearEpsilon: 1e-13,
  /** The relative error of the end of the default range, and of the first guess of a search. */
  roughEpsilon: 0.01,
} as const;
