/** The distribution of accumulated reward. */
export const performability = {
  /** A probability is first taken to be at least this. Smaller: more terms at once, but less often a second series. */
  presumedValue: 1e-4,
  /** Refining may take some seconds, or this many times the first answer's work. Lower: more answers miss epsilon. */
  refinementWork: 4e10,
  refinementGrowth: 16,
  /** The series gets about a second, or this many times the work of an inversion. Lower: quicker, but more absolute errors. */
  proofWork: 3e9,
  proofFactor: 2,
  /** Where the inversion misses epsilon, the series gets about a minute. Lower: a warning instead of a wait. */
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
  /** The share of epsilon for a grid or an inversion. Higher: too little is left for the minor shares. */
  methodShare: 0.99,
  /** The share of a truncation's loss for the paths that its bounds do not follow. Higher: fewer jumps, more states kept. */
  remainderShare: 0.1,
  /** The weight outside a band, over the tail of the series. Higher: a narrower band, but a greater error. */
  bandShare: 0.25,
  /** Each sum of impulses multiplies the work. Higher: longer until a refusal, and room for only the smallest models. */
  mostSums: 200_000,
  /** The visits of all paths in one exploration: some seconds, and some hundred megabytes. Lower: a wider error. */
  mostVisits: 2e7,
  /** Points of the transform in a batch, for each thread. More: more memory, but less waiting for the dearest. */
  pointsPerThread: 2,
  /** Compressed steps are this many of their widths apart, by where the bound lies. Lower: a shorter range, but closer kinks. */
  stepSpacing: { onStep: 1.25, between: 3 },
  /** At a fixed step, a common unit of the rates is used up to this many levels in a step. Higher: less blur, more work. */
  mostLevelsPerStep: 32,
  /** The levels in a step where the rates have no such unit. Likewise. */
  levelsPerStep: 4,
  /** The cells of the coarsest grid. Fewer: cheaper grids, on which the series of the error has not set in. */
  firstCells: 4,
  /** A grid's error is put at this many times its last change; on a kink it is 2.4 times. Higher: more grids. */
  gridSafety: 3,
  /** The points that a line is taken to need before its proof is known. Higher: the series is preferred. */
  typicalPoints: 100,
  /** The points of a proof are found to within this factor. Lower: fewer points, after more bounds. */
  pointsPrecision: 1.2,
  /** If a proof needs more points, a short period is sought. Lower: more Chernoff bounds that save little. */
  pointsBeforeConfining: 500,
  /** That period exceeds the range of Y by this share. Higher: more points, but a wider window and so a narrower taper. */
  periodMargin: 0.15,
  /** The share of epsilon outside that range, which counts once for each alias. Higher: too little for narrow ranges. */
  confinedShare: 1e-6,
  /** Each time scale has at most 1 / this of the rate of the last, down to about so many jumps. Lower: more Chernoff bounds. */
  scaleRatio: 16,
  leastJumpsOfScale: 100,
  /** The sums of impulses near a bound that are told apart. More: sharper bounds; each of a remainder takes a solve. */
  mostWindows: { curvature: 200, remainder: 3 },
  /** A remainder uniformizes with at least this many jumps for each unit of -log(epsilon). Fewer: S is less concentrated. */
  leastJumpsPerDrop: 5,
  /** The share of a remainder for an unusually great S. Lower: more points. */
  longSumShare: 0.05,
  /** The distances of the points in each round, the last being 1. More rounds: fewer negligible points are evaluated. */
  strides: [256, 64, 16, 8, 4, 2, 1],
  /** The work of a point besides its exponential. Higher: lines of many cheap points end sooner. */
  pointCost: 20_000,

  /** The work of the inner loops. Too high a figure leads away from its method. */
  cost: {
    /** Of one coefficient of the series: in the recursion, and in the polynomial of a start and a time. */
    recursion: 6,
    polynomial: 12,
    /** A row of a stencil costs this many entries more, and spends the time of so many columns on addresses. */
    row: 2,
    extraColumns: 4,
    /** Of an entry and of a state in one complex product. */
    complexEntry: 4,
    complexState: 10,
    /** Of a term of a discrete Fourier transform. */
    fourierTerm: 20,
    /** Of a multiplication in a dense product, and of an element besides. */
    dense: { multiplication: 0.4, element: 4 },
  },
} as const;
