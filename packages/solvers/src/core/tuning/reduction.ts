/** Slicing, counting and lumping. A step is one on a diagram, and takes as long as some hundreds of multiplications. */
export const reduction = {
  /** All reduced chains of a question together have at most the whole one's states over this. Lower: solves are shared less. */
  leastGain: 1.5,
  /** A chain with fewer states is only sliced, and takes nothing from that total. Lower: searches that cost more than the solve. */
  fewStates: 64,
  /** For searches that may find nothing, by state of the chain: about 2% of a solve. More: a greater loss where they fail. */
  stepsPerState: 0.03,
  /** What that takes a solve to need, and the most by which a long time raises it. More: a loss where solves end early. */
  sweeps: { usual: 100, most: 10_000 },
  /** What the searches on any chain may take, a few milliseconds. More: small chains are lumped, but later answered. */
  leastSteps: 30_000,
  /** A lumping or a lone pair is tried only with so many steps, or so many for each state. Fewer: more vain attempts. */
  ample: { steps: 2e5, stepsPerState: 20 },
  /** For building a chain that is known to be smaller, by state that it saves. More: the building may outweigh the solve. */
  stepsPerSavedState: 2,
  /** Of one attempt, some tens of seconds. More: larger quotients are built, but a refusal comes later. */
  mostStepsInAll: 2e8,
  /** Bytes for the diagrams of an attempt, unless a lower limit is set. More: larger quotients, and a greater peak. */
  memory: 2 ** 30,
  /** The share of epsilon that the slack of a lumping may take. More: it is usable more often, but solves are repeated. */
  slackShare: 0.05,

  /** One search. More steps: harder lumpings are found, but a refusal or another engine comes later. */
  lumping: {
    mostSteps: 2e5,
    /** Of the matrix's diagram. With fewer it is not begun. Lower: more searches that cannot end. */
    leastStepsPerNode: 15,
    /** Great gains come from many like parts, so with this many variables alike it may take some seconds. */
    manyAlike: 6,
    mostStepsIfAlike: 6e7,
    /** Where nothing lumps, each round costs a multiple of the one before, and so this ends the search early. */
    mostStepsPerRound: 8e6,
    /** It starts from the counts of like variables if these give no more blocks. More: fewer rounds, each dearer. */
    mostGuessedBlocks: 2000,
  },
} as const;
