// What may be dropped depends on the size of the answer, which is not known beforehand. So a series runs on a guess,
// and once more if the proved error says that the guess was too bold.
import { LEAST_WEIGHT, type Stats } from "../core/index.js";
import type { Outcome } from "../transient/problem.js";
import { leastAllowance, meetsEpsilon, type Tally } from "../transient/tally.js";
import type { Front, Jumps } from "./front.js";
import { Series, type SeriesOptions } from "./series.js";

/** The first pass takes an answer to stay above this share of what the present vector gives. */
const FIRST_TRUST = 0.01;
/** Jump probabilities are negligible this far below the floor of a pass, so that any number of them are. */
const JUMP_MARGIN = 1e-10;
/** The defect that covers what underflows, and below which no pass aims. */
const UNDERFLOW_DEFECT = 1e-290;

export interface Plan {
  readonly method: string;
  /** The first pass is good for answers down to this share of the greatest possible one. */
  readonly smallestAnswer: number;
  /** Makes the birth process of a pass, which may leave out probabilities below `negligible`. */
  jumps(negligible: number): Jumps;
}

export interface Pass extends Outcome {
  /** Of this pass and those before it. */
  readonly jumpOperations: number;
  readonly jumpStorage: number;
  /** The greatest of `Jumps.flaws`. */
  readonly jumpFlaw: number;
}

/** Yields ever more accurate outcomes, each while the tally holds its sums; or undefined, last, if it is interrupted. */
export function* passes<Summand>(
  front: Front<Summand>,
  tally: Tally<Summand>,
  plan: Plan,
  options: SeriesOptions<Summand>,
): Generator<Pass | undefined> {
  tally.clear();
  front.restart();
  const scale = front.norm || 1;
  const least = UNDERFLOW_DEFECT * Math.max(1, scale);
  let floor = options.absolute ? leastAllowance(tally) : options.epsilon * plan.smallestAnswer * scale;
  let jumpOperations = 0;
  for (let count = 1; ; count++) {
    floor = Math.max(least, Math.min(floor, options.epsilon * scale));
    const jumps = plan.jumps(Math.max(LEAST_WEIGHT, (JUMP_MARGIN * floor) / scale));
    const series = new Series(front, jumps, tally, { floor, trust: count === 1 ? FIRST_TRUST : 0 }, options);
    if (!series.sum()) return yield undefined;
    jumpOperations += jumps.operations;
    const stats: Stats = { iterations: series.epoch, rate: series.rate, ...(count > 1 && { passes: count }) };
    const pass: Pass = {
      method: plan.method,
      stats,
      kind: "bound",
      defects: series.defects.map((defect, at) => (tally.horizons[at].time > 0 ? defect + least : defect)),
      relative: (series.epoch + 4) * Number.EPSILON + series.relativeError,
      jumpOperations,
      jumpStorage: jumps.storage,
      jumpFlaw: jumps.flaws.reduce((most, flaw) => Math.max(most, flaw), 0),
    };
    yield pass;
    // The sums are lower bounds, so their allowance is safe. A sum of 0 says nothing.
    const safe = leastAllowance(tally) / 2;
    if (meetsEpsilon(tally, pass) || floor === least || (safe >= floor && count > 1)) return;
    // Rounding in the jump probabilities does not fall with the floor.
    if (pass.jumpFlaw * scale > floor) return;
    floor = safe > 0 ? safe : scale * (floor / scale) ** 4;
    tally.clear();
    front.restart();
  }
}
