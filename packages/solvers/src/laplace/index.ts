export { allowedHeight, boundedSum, isEnoughPoints, type Majorant, monotoneSum } from "./bounded-sum.js";
export { type Complex, integrated, modulus, oneMinusLog, over, type Sample, times } from "./complex.js";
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
export { cdfTolerance, type QuantileProblem, quantileOf } from "./quantile.js";
export { type Bracket, findQuantile, type Jump } from "./quantile-search.js";
export {
  estimatedSum,
  type Inverted,
  isSettled,
  type LaplacePoint,
  type Line,
  type PointValues,
  type Sum,
  type Summation,
} from "./series.js";
