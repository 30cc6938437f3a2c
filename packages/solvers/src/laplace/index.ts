export { type Complex, integrated, modulus, over, type Sample, times } from "./complex.js";
export {
  type EulerLine,
  eulerGain,
  eulerLine,
  eulerPoint,
  eulerPoints,
  eulerWeights,
  FIRST_EULER_POINTS,
  type Inverse,
  invertEuler,
  moreEulerPoints,
} from "./euler.js";
export { invertLaguerre, laguerrePoints } from "./laguerre.js";
export { invertFromLeft, leftReach } from "./left-limit.js";
export { type Distribution, findQuantile, type Jump } from "./quantile.js";
