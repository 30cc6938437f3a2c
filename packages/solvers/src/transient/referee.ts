import type { Referee } from "../expm/chebyshev.js";
import { ROUNDING_MARGIN, roundingBy } from "../expm/marching.js";
import type { Chain } from "../matrix/index.js";
import { STEP_COST } from "../uniformization/series.js";
import type { Course } from "./relay.js";

/** The polynomials must save this factor in products, which are dearer. */
const LEAST_GAIN = 1.5;
/** Their first strides are the hardest, so this share of the series is free, up to so many products. */
const GRACE_SHARE = 0.04;
const LONGEST_GRACE = 500;
/** Adaptive uniformization would drop a state with less than about this share of the mass. */
const NEGLIGIBLE_MASS = 1e-18;

/**
 * Ends an expansion that does not keep ahead of adaptive uniformization, whose rate has reached `greatestRate`, or whose
 * rounding would come near epsilon.
 */
export function referee(chain: Chain, greatestRate: number, course: Course, epsilon: number): Referee {
  const { size, pass } = chain;
  const { time } = course;
  let [credit, free, covered] = [0, 0, 0];
  return (front, { length, products, work }, next) => {
    if (ROUNDING_MARGIN * roundingBy(chain, length + (next?.length ?? 0)) > epsilon) return false;
    const { rate, states } = front.survey(NEGLIGIBLE_MASS * front.norm);
    const workRate = rate * ((pass.cost * states) / size + STEP_COST);
    course.seriesWork = Math.max(course.seriesWork, workRate * time);
    credit += (workRate * (length - covered)) / LEAST_GAIN;
    covered = length;
    if (products <= Math.min(LONGEST_GRACE, GRACE_SHARE * Math.max(greatestRate, rate) * time)) free = work;
    // Strides gain as they grow, and what is spent cannot be saved any more.
    return work <= credit + free || (next !== undefined && next.work <= workRate * next.length);
  };
}
