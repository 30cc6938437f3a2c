// The one table of tuned values. Each steers how an answer is found or when a search gives up; none enters a proof.
// Its comment says what it trades. Work is in multiplications (see work.ts). `npm run bench -- tuning` switches the
// heuristics off one by one.

import { certify } from "./certify.js";
import { checker } from "./checker.js";
import { direct } from "./direct.js";
import { discrete } from "./discrete.js";
import { laplace } from "./laplace.js";
import { linear } from "./linear.js";
import { multilevel } from "./multilevel.js";
import { passage } from "./passage.js";
import { performability } from "./performability.js";
import { reduction } from "./reduction.js";
import { simulation } from "./simulation.js";
import { transient } from "./transient.js";
import { truncation } from "./truncation.js";

export const tuning = {
  threads: {
    /** A job with less work runs on one thread. Lower: more hand-overs, of some microseconds each. */
    leastSharedWork: 30_000,
    /** Of claiming an item. A stage is cut into sqrt(its work / this) items: fewer leave a longer wait at its end. */
    itemOverhead: 400,
    /** Workers start once this much work could have been shared. Lower: short runs pay for threads that come too late. */
    workBeforeStart: 1e7,
    /** Polls before a waiting thread sleeps, about 0.2 ms. Fewer: wake-ups between jobs; more: a busy core. */
    spins: 20_000,
    /** The least mean transitions in a stage of a shared sweep. Lower: the waits between stages outweigh the sharing. */
    leastStageWork: 20_000,
    /** The states in a run of pages, tried in this order. Longer: better prefetching, but fewer runs to share. */
    runSizes: [16_384, 4096, 1024],
    /** The runs that a stage needs for each thread. Fewer: one thread waits for another's last run. */
    runsPerThread: 5,
  },

  work: {
    /** About an hour. A method that expects to need more refuses. */
    limit: 1e13,
    /** About 10 ms: less than a choice between methods can save. */
    negligible: 2e7,
    /** What one step of a series costs besides its product. Higher: long series on small chains are left sooner. */
    stepOverhead: 3000,
  },

  refinement: {
    /** A further round aims at this share of the allowed error. Higher: a cheaper round, but more often a third. */
    aim: 0.25,
    /** Shrinks a tolerance whose error says nothing. Smaller: fewer rounds, each tighter than may be needed. */
    blindFactor: 1e-3,
  },
  direct,
  certify,
  linear,
  multilevel,
  transient,
  laplace,
  passage,
  performability,
  discrete,
  simulation,
  checker,
  reduction,
  truncation,
} as const;
