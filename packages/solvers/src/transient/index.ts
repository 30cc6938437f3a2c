export {
  type Accumulator,
  MeasureAccumulator,
  roundOf,
  type Term,
  type TransientMethod,
  VectorAccumulator,
} from "./accumulators.js";
export { type ExponentialOptions, exponential } from "./dense/exponential.js";
export { expm, pade, squaringWork } from "./dense/squaring.js";
export * from "./problem.js";
export { ChebyshevStepper } from "./stepping/chebyshev.js";
export * from "./stepping/integrator.js";
export { KrylovStepper } from "./stepping/krylov.js";
export * from "./stepping/methods.js";
export { ShiftInvertStepper } from "./stepping/shift-invert.js";
export { SparseAccumulator } from "./uniformization/explored/accumulator.js";
export { ExploredChain } from "./uniformization/explored/chain.js";
export { ExploredIterate, type SparseVector } from "./uniformization/explored/iterate.js";
export { CostlyWeights, layered } from "./uniformization/layered.js";
export * from "./uniformization/methods.js";
export { survey } from "./uniformization/paged-iterate.js";
export { type SeriesOutcome, sumInPasses, type Variant } from "./uniformization/passes.js";
export { PoissonSeries, type Terms, uniformize } from "./uniformization/poisson-series.js";
export type { SeriesOptions, SeriesState } from "./uniformization/series.js";
