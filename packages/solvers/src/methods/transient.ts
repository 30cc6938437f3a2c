export {
  type Exploration,
  type Explored,
  ExploredChain,
  type ExponentialOptions,
  explore,
  exponential,
  type SparseVector,
  solveTransient,
  solveTransientVector,
  type TransientOptions,
  transientMethods,
} from "../transient/index.js";
