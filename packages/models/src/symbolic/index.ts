export { type BuildOptions, buildStateSpace } from "./build.js";
export { CountingSpace, type EarningSteps, endlessRates, spacingOf, stepsByReward } from "./counter.js";
export { UnboundedError } from "./exploration.js";
export type { Delay, Graph, RateRows, Rewards, StateSpace } from "./state-space.js";
