export { type Complex, integrated, modulus, over, type Sample, times } from "./complex.js";
export {
  type EulerLine,
  eulerLine,
  eulerPoint,
  eulerPoints,
  eulerWeights,
  type Inverse,
  invertEuler,
  widened,
} from "./euler.js";
export { densityTolerance, type Inversion, Inverter, type Transform } from "./inverter.js";
export { invertFromLeft, leftReach } from "./left-limit.js";
export { cdfTolerance, type QuantileProblem, quantileOf } from "./quantile.js";
export { type Bracket, findQuantile, type Jump } from "./quantile-search.js";
export {
  estimatedSum,
  type Inverted,
  isSettled,
  type LaplacePoint,
  type Line,
  type PointValues,
  type Summation,
} from "./series.js";
