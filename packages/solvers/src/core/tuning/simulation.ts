/** Simulation. Its work is in events, of which a thread makes some tens of millions a second. */
export const simulation = {
  /** What a run costs besides its events, pauses and measures. Higher: short runs are cut into more batches. */
  runWork: 2,
  /** Of a batch. Less: more hand-overs; more: a longer wait for the last batch of a stage. */
  batchWork: 1e5,
  /** Of a stage. More: a large cluster is used better, and sends more records. */
  mostBatches: 256,
  /** A stage with fewer batches stays on one thread. Fewer: short answers pay for starting the threads. */
  leastSharedBatches: 8,
  /** Of a job on a queue. Less: more workers are used, each of which first has to compile the model. */
  partWork: 5e6,

  /** Properties that may share their runs. More: fewer runs, each of which takes longer to read. */
  posedTogether: 1024,
  /** The runs of the first stage, which finds out what one costs. */
  firstRuns: 16,
  /** A stage may multiply the runs by the first figure while the work is below the second. Higher: more overshoot. */
  earlyGrowth: 4,
  smallWork: 1e7,
  /** From then on by this. Higher: an interruption loses more; lower: more waits between stages. */
  lateGrowth: 1.5,
  /** About an hour. An answer that would need more is given as it stands. */
  workLimit: 1e11,
  /** But only after this much work. Higher: narrower intervals where epsilon is out of reach, after a longer wait. */
  patience: 1e8,

  /** A measure without a hit makes the runs of others longer for so many. More: a rare one costs them more. */
  runsOnTrust: 1000,
  /** More runs are made while one has this share of the squared deviations. Lower: heavy tails are noticed more often. */
  heaviestShare: 0.1,

  /** No more runs are made once the undecided ones make up this share of the interval. Higher: narrower, after longer. */
  undecidedShare: 0.9,
  /** The events after which a run is undecided at first, and the factor by which they are raised if that matters. */
  firstCutOff: 2 ** 16,
  cutOffGrowth: 16,
  /** What the undecided runs of a stage may be given in all. Higher: longer runs are decided; endless ones take longer. */
  cutOffWork: 5e8,

  rare: {
    /** A technique is sought if plain runs would need more work. Lower: more answers have only asymptotic intervals. */
    plainWork: 4e8,
    /** And if no more than this share of them hit, or of the range is earned. Higher: more pilots that gain nothing. */
    mostHits: 0.1,
    /** Of a round of a pilot, and of the plain runs before it. Less: quicker, but a good technique is more often missed. */
    pilotWork: 2.5e5,
    /** The same for failure biasing, which has only one round. */
    biasingWork: 1e6,
    /** The hits that make a figure of a pilot credible. More: more pilots; fewer: factors that are far off. */
    credibleHits: 8,
    /** The hits that end a pilot. Failure biasing needs them, as a few show nothing of a long tail of its weights. */
    ampleHits: 64,
    /** By what factor such a pilot may overrun its work to get them. Higher: it is dropped less often, and later. */
    overtime: 8,
    /** Its cost counts so many times if one run has much of the variance. Higher: splitting is preferred more often. */
    longTailCost: 16,
    /** The events of all trials of a run, at first. More: levels that make the trials multiply take longer to drop. */
    cutOff: 2 ** 21,
    /** Through how many variables the guards of commands are followed, for each set of levels that is tried. */
    depths: [0, 2],
    /** A pilot that learns nothing is repeated with four times the work, so often. More: a longer search in vain. */
    retries: 3,
    /** A greater distance is divided into so many levels. More: smoother splitting, with more pauses. */
    mostLevels: 128,
  },

  sources: {
    /** The run that weights the sources of a passage ends at any of these. More: better weights, after a longer wait. */
    events: 2 ** 23,
    mostVisits: 2 ** 19,
    mostStates: 2 ** 13,
    /** The share of it that is not counted. More: less bias from the start, and more noise. */
    warmUp: 1 / 8,
  },

  /** Cycles are tried if a run has more events than the first figure, and taken if they are shorter by the second. */
  regeneration: { longRuns: 4096, cycleGain: 64 },

  quantile: {
    /** Of each round. More: fewer rounds, but a run takes longer to read. */
    cuts: 64,
    /** A round ends when no more cuts are left open. Fewer: more runs are thrown away with it. */
    fewCuts: 8,
    /** A quantile on a jump at 0 would take rounds for ever. */
    mostRounds: 12,
    /** The half-width of the shares at which their intervals are tightest. */
    aim: 1 / 32,
  },

  longRun: {
    /** That find the first length. More: slow transitions in seldom visited states are found too. */
    pilotRuns: 8,
    /** The least and the most events that a run is first given. Longer: slower changes are seen, at more cost. */
    leastEvents: 2048,
    mostEvents: 2 ** 19,
    /** How often a run should see the slowest of the transitions that are often enabled. */
    firings: 16,
    /** The share of the states in which such a transition is enabled. Lower: longer runs for more models. */
    often: 1 / 20,
    /** No answer rests on less. More: a set of states that is seldom left is noticed more often. */
    leastWork: 4e6,
    /** Runs have forgotten their start above the first `mixing`, and lie in different closed classes below the second. */
    mixed: 1 / 2,
    apart: 1 / 64,
    /** The least and the greatest factor by which runs grow. Higher: fewer are thrown away, but more overshoot. */
    lengthening: 4,
    mostLengthening: 64,
    /** How often a rare value is compared with that of longer runs, and to what relative error. */
    comparisons: 3,
    roughly: 0.25,
    /** Runs are made longer, and not more, up to this many events. Longer: less bias; an interruption loses more. */
    longestRun: 2 ** 21,
  },
} as const;
