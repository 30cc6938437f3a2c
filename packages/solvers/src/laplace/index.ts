export { allowedHeight, boundedSum, type Majorant, monotoneSum, type TailBound } from "./bounded-sum.js";
export { type Complex, integrated, modulus, oneMinusExp, oneMinusLog, over, type Sample, times } from "./complex.js";
export { eulerLine, eulerPoint, eulerPoints, type Inverse } from "./euler.js";
export { densityTolerance, type Inversion, Inverter, type Transform } from "./inverter.js";
export { type Confinement, GIBBS, LocalSummation, type Smoothness, type Window } from "./local-sum.js";
export { cdfTolerance, type QuantileProblem, quantileOf } from "./quantile.js";
export { type Bracket, findQuantile, type Jump } from "./quantile-search.js";
export {
  DENSITY_CEILING,
  type Inverted,
  isSettled,
  type LaplacePoint,
  type Line,
  type PointValues,
  type Sum,
  type Summation,
} from "./series.js";
