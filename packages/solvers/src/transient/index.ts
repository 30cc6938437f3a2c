export {
  type Accumulator,
  MeasureAccumulator,
  roundOf,
  type Term,
  type TransientMethod,
  termOf,
  VectorAccumulator,
} from "./accumulators.js";
export { type ExponentialOptions, exponential } from "./dense/exponential.js";
export { expm, pade, squaringWork } from "./dense/squaring.js";
export * from "./problem.js";
export type { Occupancy, Reformulation } from "./reformulation/occupancy.js";
export { Restriction } from "./reformulation/restriction.js";
export { Reversal, reversedShare } from "./reformulation/reversal.js";
export * from "./solution.js";
export { ChebyshevStepper } from "./stepping/chebyshev.js";
export * from "./stepping/integrator.js";
export { KrylovStepper } from "./stepping/krylov.js";
export * from "./stepping/methods.js";
export { RationalStepper } from "./stepping/rational.js";
export { ShiftInvertStepper } from "./stepping/shift-invert.js";
export { separateTimeScales, type TimeScales } from "./stepping/time-scales.js";
export { CostlyWeights, layered } from "./uniformization/layered.js";
export * from "./uniformization/methods.js";
export { survey } from "./uniformization/paged-iterate.js";
export type { SeriesOutcome, Variant } from "./uniformization/passes.js";
export { PoissonSeries, type Terms, uniformize } from "./uniformization/poisson-series.js";
export type { SeriesOptions, SeriesState } from "./uniformization/series.js";
