/** Elimination. */
export const direct = {
  /** The budget of an elimination that is asked for, or is all that is left: some minutes. */
  limit: 9e11,
  /** The work of one update in a sparse and in a dense row, by kind of number. Their ratio says when to go dense. */
  updateCost: {
    real: { sparse: 4, dense: 0.6 },
    extended: { sparse: 8, dense: 6 },
    complex: { sparse: 5, dense: 3.5 },
  },
  /** The work of a step in the search for fill-in. Higher: a hopeless ordering is given up sooner. */
  searchCost: 6,
  /** Once the links have grown by this factor, their mean forecasts the work. Higher: vain orderings take more memory. */
  fillInGrowth: 2,
  /** The most bytes for the graph of an ordering. Higher: larger eliminations, and a vain one takes as much. */
  graphBytes: 2 ** 30,
  /** The work for each state and entry besides the updates, in the symbolic and in the numeric phase. */
  stateCost: { symbolic: 500, numeric: 200 },
  entryCost: { symbolic: 60, numeric: 30 },
  /** The dense pivots that are applied together. More: fewer passes over the other rows, until they outgrow the cache. */
  panel: 16,
  /** The work of a solve with real factors, for each entry and state. */
  solveCost: { entry: 1.5, state: 20 },
} as const;
