// Direct solution: state reduction, and then back substitution.

import type { SolverOptions } from "../core/index.js";
import type { Chain, PagedVector } from "../matrix/index.js";
import { reduce, UPDATE_COST } from "./reduction.js";
import type { Pivot } from "./reduction-graph.js";

/** Values are kept as a mantissa times 2 to a multiple of this, since a distribution may span more than doubles do. */
const EXPONENT_STEP = 64;

export interface Eliminated {
  /** The solution; a stationary one sums to 1. */
  readonly values: Float64Array;
  /** Of every element, from rounding alone. */
  readonly relativeError: number;
  readonly entries: number;
}

/** Solves the absorption problem, or without a gain the stationary one. Undefined if it takes more than `work`. */
export function eliminate(
  chain: Chain,
  gain: PagedVector | undefined,
  work: number,
  options: SolverOptions,
): Eliminated | undefined {
  const pivots = reduce({ chain, gain }, work / UPDATE_COST, options)?.pivots;
  if (!pivots) return undefined;
  const { mantissas, exponents } = substitute(pivots);
  const unit = gain
    ? 0
    : exponents.reduce((most, exponent, state) => (mantissas[state] > 0 ? Math.max(most, exponent) : most), 0);
  // The whole power may be beyond doubles where the product is not.
  const values = mantissas.map((mantissa, state) => {
    const half = 2 ** ((exponents[state] - unit) / 2);
    return mantissa * half * half;
  });
  const total = gain ? 1 : values.reduce((sum, value) => sum + value, 0);
  return {
    values: values.map((value) => value / total),
    relativeError: Number.EPSILON * (chain.size + 8),
    entries: pivots.reduce((sum, pivot) => sum + pivot.rates.length, 0),
  };
}

function substitute(pivots: readonly Pivot[]): { mantissas: Float64Array; exponents: Int32Array } {
  const mantissas = new Float64Array(pivots.length);
  const exponents = new Int32Array(pivots.length);
  for (const { state, exit, gain, others, rates } of pivots.toReversed()) {
    let sum = gain;
    let exponent = 0;
    for (let entry = 0; entry < rates.length; entry++) {
      const term = rates[entry] * mantissas[others[entry]];
      const excess = exponents[others[entry]] - exponent;
      if (excess === 0 || term === 0) {
        sum += term;
      } else if (excess < 0 && sum > 0) {
        sum += term * 2 ** excess;
      } else {
        sum = sum > 0 ? sum * 2 ** -excess + term : term;
        exponent += excess;
      }
    }
    if (sum === 0) continue;
    const shift = EXPONENT_STEP * Math.max(-15, Math.round(Math.log2(sum / exit) / EXPONENT_STEP));
    mantissas[state] = (sum / exit) * 2 ** -shift;
    exponents[state] = exponent + shift;
  }
  return { mantissas, exponents };
}
