/** Simulation. Its work is in events, of which a thread makes some tens of millions a second. */
export const simulation = {
  /** What a run costs besides its events and measures. Higher: short runs are cut into more batches. */
  runWork: 8,
  /** Of a batch. Less: more hand-overs; more: a longer wait for the last batch of a stage. */
  batchWork: 1e5,
  /** Of a stage. More: a large cluster is used better, and sends more records. */
  mostBatches: 256,
  /** A stage with fewer batches stays on one thread, and with fewer than the second on one worker of a queue. */
  leastSharedBatches: 8,
  leastSpreadBatches: 64,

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

  /** The events after which a run is undecided at first, and the factor by which they are raised if that matters. */
  firstCutOff: 2 ** 16,
  cutOffGrowth: 16,
  /** What the undecided runs of a stage may be given in all. Higher: longer runs are decided; endless ones take longer. */
  cutOffWork: 5e8,

  rare: {
    /** A technique is sought if plain runs would need more work. Lower: more answers have only asymptotic intervals. */
    plainWork: 4e8,
    /** Of a pilot, and of the plain runs before it. Less: quicker, but a good technique is more often missed. */
    pilotWork: 1e6,
    /** The hits that make a figure of a pilot credible. More: more pilots; fewer: factors that are far off. */
    credibleHits: 8,
    /** A pilot that learns nothing is repeated with four times the work, so often. More: a longer search in vain. */
    retries: 2,
    /** A greater distance is divided into so many levels. More: smoother splitting, with more pauses. */
    mostLevels: 128,
  },

  /** The run that weights the sources of a passage ends at any of these. More: better weights, after a longer wait. */
  sources: { events: 2 ** 23, mostVisits: 2 ** 19, mostStates: 2 ** 13 },

  longRun: {
    /** The least and the most events that a run is first given. Longer: slower changes are seen, at more cost. */
    leastEvents: 2048,
    mostEvents: 2 ** 19,
    /** How often a run should see the slowest of the transitions that are often enabled. */
    firings: 16,
    /** Runs are made longer, and not more, up to this many events. Longer: less bias; an interruption loses more. */
    longestRun: 2 ** 21,
  },
} as const;
