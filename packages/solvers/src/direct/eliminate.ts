// The stationary and the absorption problem by elimination, over any range of magnitudes and with a proved error.

import { OutOfReachError } from "@sojourn/bdd";
import type { Monitor, SolverOptions } from "../core/index.js";
import { UNIT_ROUNDOFF } from "../core/index.js";
import type { Chain, PagedVector, Side } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";
import { type Factorization, planChain, Triangles } from "./triangles.js";

/** Beyond this many binary places, any mantissa here ends in 0 or infinity. Half of it is still a double's exponent. */
const FARTHEST_EXPONENT = 2000;

export interface Eliminated {
  /** The solution; a stationary one sums to 1. An infinite value stands for a finite one of that sign above 1e308. */
  readonly values: Float64Array;
  /** Absolute, and 0 only for a value that is exactly 0. They also cover the rounding of a weighted sum of the values. */
  readonly errors: Float64Array;
  /** Of every value within the range of doubles, unless the right-hand side has both signs. */
  readonly relativeError: number;
  /** Of the factors. */
  readonly entries: number;
}

/** Solves Q x + b = 0, or without b the stationary problem. Undefined if that exceeds the budget or the memory. */
export function eliminate(
  chain: Chain,
  b: PagedVector | undefined,
  budget: number,
  { monitor }: Pick<SolverOptions, "monitor">,
): Eliminated | undefined {
  const { workspace, size } = chain;
  using arena = workspace.arena();
  const planned = planChain(arena, chain, budget, monitor);
  if (!planned) return undefined;
  const { matrix, plan } = planned;
  const relativeError = (plan.roundings * UNIT_ROUNDOFF) / (1 - plan.roundings * UNIT_ROUNDOFF);

  for (const kind of ["real", "extended"] as const) {
    if (plan.workIn(kind) > budget || plan.bytesIn(kind) > workspace.heap.available) break;
    using triangles = new Triangles(workspace, arena, plan, kind);
    const factorization = triangles.factor(matrix, { needsRange: true, monitor });
    if (!factorization.isInRange) {
      const reason = "a rate nears the end of their range, so each needs an exponent of its own";
      const figures = { work: plan.workIn("extended"), bytes: plan.bytesIn("extended") };
      monitor?.explain({ event: "left", subject: "elimination in doubles", reason, figures });
      continue;
    }
    const solve = (side: Side, given: (state: number) => number): Vector => {
      const x = arena.vector(2 * size);
      for (let state = 0; state < size; state++) x[2 * state] = given(state);
      triangles.solve(side, x, "extended");
      return x;
    };
    const [x, magnitudes] = b ? absorption(factorization, b, solve) : stationary(factorization, solve);
    explainBound(monitor, plan.roundings, relativeError);
    return { ...toDoubles(x, magnitudes, relativeError), relativeError, entries: plan.entries };
  }
  return undefined;
}

/** Gives extended numbers: a mantissa and an exponent for each state. */
type Solve = (side: Side, given: (state: number) => number) => Vector;

/** The error of a solution is in proportion to the solution for abs(b). */
function absorption({ singularPivots }: Factorization, b: PagedVector, solve: Solve): [Vector, Vector] {
  if (singularPivots > 0) throw inapplicable("Some states are never absorbed.");
  const given = b.expand();
  const x = solve("right", (state) => given[state]);
  return [x, b.minimum < 0 && b.maximum > 0 ? solve("right", (state) => Math.abs(given[state])) : x];
}

/** The last state k of the closed class was given the absorption rate 1, and x (e_k e_k' - Q) = e_k' means x Q = 0. */
function stationary({ singularPivots, singularState }: Factorization, solve: Solve): [Vector, Vector] {
  if (singularPivots !== 1) throw inapplicable(`The chain has ${singularPivots} closed classes of states, not one.`);
  const x = solve("left", (state) => (state === singularState ? 1 : 0));
  let [unit, total] = [0, 0];
  for (let at = 0; at < x.length; at += 2) unit = Math.max(unit, x[at + 1]);
  for (let at = 0; at < x.length; at += 2) total += scaled(x[at], x[at + 1] - unit);
  for (let at = 0; at < x.length; at += 2) {
    x[at] /= total;
    x[at + 1] -= unit;
  }
  return [x, x];
}

function toDoubles(x: Vector, magnitudes: Vector, relativeError: number): Pick<Eliminated, "values" | "errors"> {
  const [values, errors] = [new Float64Array(x.length / 2), new Float64Array(x.length / 2)];
  for (let state = 0, at = 0; at < x.length; state++, at += 2) {
    if (magnitudes[at] === 0) continue;
    const error = relativeError * Math.abs(magnitudes[at]);
    values[state] = scaled(x[at], x[at + 1]);
    // Among subnormal numbers, the value and the error are each rounded by up to half of the least one.
    errors[state] = scaled(error, magnitudes[at + 1]) + Number.MIN_VALUE;
    if (Number.isFinite(values[state])) continue;
    errors[state] = Infinity;
    // Terms that cancel can leave a rounding error that is itself beyond doubles. Then not even the sign is known.
    if (scaled(error, magnitudes[at + 1] - x[at + 1]) > Math.abs(x[at]) / 4) values[state] = 0;
  }
  return { values, errors };
}

/** mantissa * 2^exponent, where the power alone may be beyond doubles. */
function scaled(mantissa: number, exponent: number): number {
  if (exponent < -FARTHEST_EXPONENT) return 0;
  const half = Math.min(exponent, FARTHEST_EXPONENT) >> 1;
  const power = 2 ** half;
  return mantissa * (exponent > 2 * half ? 2 : 1) * power * power;
}

function explainBound(monitor: Monitor | undefined, roundings: number, relativeError: number): void {
  const reason = "nothing was subtracted, so the rounding of each value is bounded by a count";
  monitor?.explain({ event: "proved", subject: "elimination", reason, figures: { roundings, relativeError } });
}

function inapplicable(message: string): OutOfReachError {
  return new OutOfReachError(message, { reason: "inapplicable", method: "gth" });
}
