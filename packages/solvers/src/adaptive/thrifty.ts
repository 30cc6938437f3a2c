import { type SeriesOptions, type SeriesState, STEP_COST } from "../uniformization/series.js";
import { CostlyLayer, type RateLimits } from "./layered.js";

/** Multiplications that take about 10 ms: too few to think about. */
export const TRIFLE = 2e7;
/** The jump probabilities may cost as much as the steps so far, and this share of a series at a constant rate. */
const JUMP_SHARE = 0.2;

export type Attempt<Result, Summand> = (
  limits: Omit<RateLimits, "ceiling">,
  options: Required<Pick<SeriesOptions<Summand>, "interrupt" | "settles">>,
) => Result;

/** Runs layered uniformization, and starts again at a constant rate whenever adapting costs more than it can save. */
export function thriftily<Result, Summand>(
  time: number,
  attempt: Attempt<Result, Summand>,
  interrupt?: SeriesOptions<Summand>["interrupt"],
): Result {
  for (let floor = 0; ; ) {
    let spent = { work: 0, cost: 0 };
    const affords = (operations: number, layer: number): boolean =>
      operations <= TRIFLE + spent.work + JUMP_SHARE * layer * time * (spent.cost + STEP_COST);
    const watch = (state: SeriesState<Summand>): boolean => {
      spent = state;
      return interrupt?.(state) ?? false;
    };
    try {
      return attempt({ floor, affords, aperiodic: true }, { settles: true, interrupt: watch });
    } catch (error) {
      if (!(error instanceof CostlyLayer)) throw error;
      floor = error.layer;
    }
  }
}
