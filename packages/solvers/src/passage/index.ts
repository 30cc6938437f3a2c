export { type DelayDistribution, distributionOf } from "./delays/distributions.js";
export { isBefore, justBefore } from "./inversion/event-list.js";
export type { PointSource } from "./inversion/inverted-curve.js";
export type { SemiMarkovKernel } from "./kernel.js";
export type { MarkovCurves } from "./markov.js";
export { Passage } from "./passage.js";
export { PassageTime, type Table, type WeightedStart } from "./passage-time.js";
export type { Curve, Reading, Region, Solved, Start } from "./problem.js";
export { SettledHazard } from "./settled-hazard.js";
export { roundTimes } from "./table.js";
export { elimination, eliminationWithin, MOST_ELIMINATION_WORK } from "./transform/elimination.js";
export { Iteration } from "./transform/iteration.js";
export {
  COMPLEX_WORK,
  type Evaluation,
  type KernelValues,
  type PassageMethod,
  type TransformSolver,
} from "./transform/solver.js";
