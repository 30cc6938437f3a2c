/** The action of the matrix exponential. An error share is a part of the error that is allowed. */
export const transient = {
  series: {
    /** The error shares of the terms that are left out and of the mass that is dropped: fewer terms, or fewer states. */
    truncationShare: 0.5,
    droppingShare: 0.25,
    /** Steady-state detection takes this share twice in place of truncation: for a relative change, and for a defect. */
    detectionShare: 0.25,
    /** The epoch of the first test for a steady state, and the growth to the next. A test costs several steps. */
    firstDetection: 64,
    detectionGrowth: 1.5,
    /** The work that an endless series gets for finding a steady state. More: a later refusal. */
    detectionWork: 4e10,
    /** Epochs between two reviews of the tolerance and the method. Fewer: more overhead on small chains. */
    reviewInterval: 16,
    /** The first pass takes an answer to stay above this share of its prediction. Higher: more often a second pass. */
    predictionShare: 0.01,
    /** The first pass serves answers down to this share of the greatest. Lower: a larger active set, fewer passes. */
    smallestAnswer: 1e-20,
    /** Shrinks the tolerance after a sum of 0. Smaller: fewer passes, each over more states. */
    blindFactor: 1e-78,
    /** Weights this far below the tolerance are left out. Higher: shorter columns, but their losses add up. */
    weightMargin: 1e-10,
    /** Steps between two removals of empty pages from the active set. Fewer: the removal costs more than the visits. */
    pruningInterval: 64,
    /** The drop threshold grows by this factor while its allowance is unused (1: never), up to 1 + steps / the delay. */
    thresholdGrowth: 1.05,
    thresholdDelay: 8,
  },

  layers: {
    /** Up to this many steps of a layer, the rates follow the need exactly. More: fewer steps, dearer weights. */
    exactSteps: 1000,
    /** The k-th rise of a layer leaves k times this headroom, up to twofold. Lower: more rises, each redoing all epochs. */
    headroom: 0.05,
    /** A series of more steps runs at this factor above its rate, so that a periodic chain reaches a steady state. */
    aperiodicSteps: 1e5,
    aperiodicFactor: 1.02,
    /** The weights may cost this share of a series at a constant rate, before that series takes over. */
    weightWorkShare: 0.2,
    /** In `auto`, a layer of more steps has no slower epochs. More: each costs that much, before any trial can come. */
    longestAdaptive: 2e6,
    /** The most values in the columns of a layer: 512 MiB. */
    mostValues: 2 ** 25,
  },

  stepping: {
    /** The first run takes an answer to stay above this share of its prediction. Higher: more often a second run. */
    predictionShare: 0.1,
    /** No run aims below the lesser of these shares of the worst rounding and of epsilon. Lower: steps that gain nothing. */
    leastRoundingShare: 0.01,
    leastEpsilonShare: 1e-5,
    /** The error share of a step whose error is rough, which the next steps must resolve. Higher: those are shorter. */
    roughShare: 0.001,
    /** Steps between two forecasts of the work. The first steps are short, and would mislead. */
    forecastInterval: 1024,
  },

  krylov: {
    /** Expokit's dimension, and the least one when memory is short. Higher: longer steps, at a quadratic cost. */
    dimension: 30,
    leastDimension: 5,
    /** What a dot product and a subtraction cost besides their elements. */
    callCost: 500,
    /** Up to this error share the worst rounding is assumed. Lower: it is measured more often, at a pass for each vector. */
    unmeasuredShare: 0.25,
    /** A step is cut if its rounding exceeds its own tolerance by this factor, and this share of that to the horizon. */
    roundingExcess: 4,
    roundingShare: 0.02,
    /** A step takes this error share, unless the whole lengthens it by the factor. Higher: steps stay short for longer. */
    smoothShare: 0.01,
    leapFactor: 3,
    /** A step is lengthened by up to this many halves, quarters and so on. More: dense work for a few per cent. */
    refinements: 3,
  },

  chebyshev: {
    /** The jumps q h of the first step. More: a better start where the spectrum is real, and more lost where it is not. */
    firstJumps: 400,
    /** The most growth from step to step, and the cut after a failure. Higher: fewer products, or more failures. */
    mostGrowth: 6,
    retreat: 3,
    /** A step aims at this share of the length at which its terms would grow too much. */
    safety: 0.7,
    /** The first bound on the spectrum, as a share of the safe one (1). It saves a quarter of the products where it holds. */
    initialSpectralBound: 0.55,
    /** The error share of truncation; rounding has the rest. */
    truncationShare: 0.2,
    /** The terms may always grow by this factor, or to this rounding relative to the norm. Lower: short first steps. */
    harmlessGrowth: 3,
    harmlessRounding: 1e-11,
  },

  shiftInvert: {
    /** The shift times the length of a step. Higher: longer steps, whose terms cancel by exp(reach / 2). */
    reach: 6,
    /** The first shift times the time that has passed: about 40 terms. Lower: longer steps, with more terms. */
    firstShift: 7,
    /** A step fails beyond this many terms. */
    mostTerms: 120,
    /** The share of the error up to the horizon that a step may take if its terms level off. Lower: more failures. */
    stagnationShare: 0.1,
    /** A new shift aims at terms that fall by this factor each. Higher: longer steps, with more terms. */
    decay: 0.35,
    /** New factors must lengthen the steps by the least growth, and come at once at the sure one. Lower: more of them. */
    leastGrowth: 3,
    sureGrowth: 30,
    /** The most growth from shift to shift, and the cut after a failure. A slow part may not show in the terms. */
    mostGrowth: 1e4,
    retreat: 10,
  },

  splitting: {
    /** Of the Krylov space. Higher: steps that grow with its square, as the work of making it orthogonal does. */
    dimension: 60,
    /** The most states that fast transitions may join. More: fewer slow ones, and dearer solves. */
    mostBlockStates: 256,
    /** The greatest exit rate over that of the slow transitions. Lower: it is tried where polynomials do better. */
    leastGap: 1000,
    /** More transitions count as fast, and a smaller shift is taken, only for a fall by this factor. Lower: dearer set-ups. */
    leastFall: 4,
    /** The shift is the first over the time that has passed, or the second times the slow rate. Lower: longer solves. */
    shiftByTime: 2,
    leastShift: 30,
    /** The shift grows by this factor after a failed step. Higher: fewer failures, and a shorter step after them. */
    retreat: 30,
    /** The error share of the solves, and that which any step may take. */
    solveShare: 0.1,
    leastErrorShare: 0.01,
    /** The spaces that are compared in a step, each a vector smaller. Fewer: more steps are lost. */
    sizesTried: 4,
  },

  dense: {
    /** What a dense multiplication costs, in those of a sparse product. */
    multiplicationCost: 0.3,
    /** About the terms of the first step, and the rows whose product takes as long as reading the matrix. */
    terms: 150,
    readingRows: 12,
    /** The remainders of times that share one series. More: fewer products, and more Poisson weights in memory. */
    batch: 256,
    /** A squaring of this many states takes a minute. */
    mostStates: 10_000,
  },

  reversal: {
    /** The occupancy gets several times the work of the series, from so many sweeps on. Fewer: more vain set-ups. */
    terms: { share: 8, lead: 16, growth: 2 },
    leastSweeps: 400,
    /** The chain is reversed if the rounding of Krylov steps would be this many times too large. Lower: more reversals. */
    leastExcess: 2,
    /** ... and if that makes the answers this many times as large, against the vector that is stepped. */
    leastGain: 10,
    /** The error shares of the states that are left out, and of the reversed problem. The first is for early times too. */
    lostShare: 0.001,
    solvingShare: 0.5,
    /** The reversed problems get this share of the work that the series has left. Lower: they are given up sooner. */
    workShare: 0.25,
    /** If at most this share of the states is likely, the reversed chain is restricted too, at a second occupancy. */
    concentration: 0.5,
  },

  auto: {
    /** Other methods get this share of the work of squaring, where that is the cheapest sure one. More: a later turn to it. */
    denseShare: 0.15,
    /** What the weights of one horizon cost in a series. Higher: many times go to squaring on larger chains. */
    horizonWork: 5e4,
    /** A series of fewer steps is never left for time stepping, which would gain too little. */
    leastSteps: 1000,
    /** A series of more steps may reach a steady state, and first gets the second number times the root of its steps. */
    longSteps: 1e5,
    detectionSteps: 10,
    /** Beyond these steps and this work of squaring, a closed chain is solved backward, at a pass for each measure. */
    endlessSteps: 1e7,
    endlessDenseWork: 1e10,
    /** It starts afresh with each budget. A higher share: it settles sooner, and other trials wait longer. */
    backwardTerms: { leastBudget: 1e9, share: 8, lead: 1, growth: 6 },
    /** From so many steps on, the chain is searched for blocks of fast transitions. Fewer: Chebyshev would do as well. */
    splittingSteps: 1e6,
    /** A step with such blocks takes about so many Krylov steps' work. It gets one whenever the work has doubled. */
    splittingWork: 12,
    splittingTerms: { share: 1, lead: 8, growth: 2 },
    /** A stepper serves while the answers can bear its rounding this many times. Lower: more runs that miss epsilon. */
    roundingMargin: 4,
    /** Chebyshev steps are judged only after this share of q t products, or this many. Their first are the slowest. */
    graceShare: 0.02,
    graceProducts: 500,
    /** Krylov gets a step whenever the work has doubled, from 4 steps' work on. A higher share: more vain steps. */
    krylovTerms: { share: 0.25, lead: 1, growth: 2 },
    /** A series that is worth fewer Krylov steps is quicker in one piece than with trials between its parts. */
    leastKrylovSteps: 80,
    /** A vector that will move by less than this share gets Krylov trials in any series (0: never). */
    restingShare: 0.01,
    /** The other steps of such a vector take at most this many times the time that has passed. More: later trials. */
    restingWait: 1.5,
    /** An elimination gets as much work as is done, far from the end: it is needed several times. */
    eliminationTerms: { leastBudget: 1e8, share: 1, lead: 32, growth: 2.5 },
    /** Its share beside time steps, which grow, so that the end is nearer than it seems. Higher: more vain eliminations. */
    steppingEliminationShare: 0.2,
    /** Shift-and-invert steps from time 0 seldom fail, and get this share of the work that remains. */
    shiftInvertShare: 0.5,
    /** Uniformization restarts in steps only while it has done less than this share of what remains. */
    restartShare: 0.15,
    /** It then waits for the answers to grow for this many times the work that it had done. More: longer vain waits. */
    waitingFactor: 3,
    /** The cost of uniformization is predicted from the states above this share of the mass. Higher: a bolder prediction. */
    negligibleMass: 1e-18,
    /** Beyond this work, a quarter of an hour, epsilon gives way to the sure digits; first an elimination gets its budget. */
    relaxationWork: 1e12,
    lastEliminationBudget: 2e9,
  },
} as const;
