/** Inversion of transforms, and the search for quantiles. */
export const laplace = {
  /** A line serves the arguments down to this share of its horizon. Lower: fewer lines, each with more points. */
  earliestShare: 0.4,
  /** The points that a line begins with: Abate and Whitt's choice for a smooth function. Fewer: more batches. */
  firstPoints: 33,
  /** The factor by which the points of a line grow. Higher: fewer batches and sums, but more points past the need. */
  growth: 4 / 3,
  /** From this many points on they double, as a sum then costs as much as new points. */
  longSeries: 1024,
  /** A line has no more points, unless a proof is known to close with them. Higher: finer detail, at 150 bytes a point. */
  mostPoints: 100_000,
  mostRequiredPoints: 2_000_000,
  /** A line may grow to this work, some seconds. Then its error is reported as it is. */
  workBudget: 1e10,
  /** Or to this many times the work of its first points, if that is more. */
  workGrowth: 32,
  /** Or to this work, about a minute, while it has fewer points than its transform requires. */
  requiredWorkBudget: 2e11,
  /** The shares of epsilon for aliasing, the errors of the samples and the end of the sum. A tenth of the first triples the second. */
  errorShares: { aliasing: 0.02, samples: 0.4, truncation: 0.5 },
  /** Rounding in the samples, magnified by the inversion, leaves about this. A smaller epsilon only costs more. */
  leastEpsilon: 2e-10,
  /** The samples' share is spread over about this many points, and thinly over any more. */
  plannedPoints: 64,
  /** The weights of a bounded sum fall over at least this share of its points. Higher: deeper contours, from a lower frequency on. */
  taperShare: 1 / 3,
  /** But the first points keep the weight 1. More: a narrower taper for short sums, further from the poles. */
  leastPlainPoints: 4,
  /** A contour goes far enough left for a majorant of this height. Higher: a wider taper, and a majorant that diverges sooner. */
  majorantMargin: 1000,
  /** The shares of its points over which a local sum's weights may fall. More: fewer points; each of the second list takes a solve. */
  analyticTapers: [1, 0.8, 0.6, 0.45, 0.3, 0.2, 0.1, 0.03],
  remainderTapers: [0.6, 0.2],

  quantile: {
    /** F is held to this share of epsilon times its nearer tail. Higher: cheaper probes, but more often a second search. */
    tailShare: 0.1,
    /** A probe is first taken to this share of the tail. 0: every probe is sharp. */
    roughShare: 1e-3,
    /** A rough probe within this many of its errors of the level is repeated sharply. Fewer: a noisier secant. */
    clearance: 10,
    /** Where F is flat, a second search tightens a proved F by at most this factor. 1: no second search. */
    flatFactor: 1e-4,
    /** Enough probes to double or halve across every sensible scale. */
    mostProbes: 200,
    /** Passes over many points at once, before single probes take over. 0: single probes only. */
    mostPasses: 8,
    /** The factor by which the probes that fence the answer in move outward. Higher: fewer, but a wider error. */
    widening: 4,
    /** The greatest factor by which one probe comes down from a guess. Higher: it may overshoot into dear scales. */
    longestLeap: 2 ** 16,
    /** The points of an interpolation, and their least distance in tolerances. More or closer ones magnify their errors. */
    nodes: 4,
    leastGap: 10,
    /** Two points this share of the tolerance on each side of the quantile end the passes. Lower: they miss it more often. */
    closingShare: 0.2,
    /** Of a pass: multiples of the guess, of a point that is too low, and of one that is too high. More: dearer passes. */
    aroundGuess: [0.18, 0.27, 0.4, 0.6, 0.9, 1.1],
    upward: [1.4, 2, 2.8, 4],
    downward: [1 / 4096, 1 / 256, 1 / 32, 1 / 8, 1 / 4, 1 / 2],
  },
} as const;
