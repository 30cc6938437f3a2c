// A time is a remainder plus a sum of doubling steps, so one run of squarings serves all horizons.
import { OutOfReachError } from "@sojourn/bdd";
import { LEAST_WEIGHT, tuning } from "../../core/index.js";
import { type Chain, contractedNorm, type Dense, padded, type Side } from "../../matrix/index.js";
import { formatBytes } from "../../runtime/index.js";
import { leastTolerance, type TransientMethod } from "../accumulators.js";
import { type Horizon, latestTime, roundingOfSum } from "../problem.js";
import { type Approximant, longestStep, matricesOf, Propagator } from "./propagator.js";
import { Rows } from "./rows.js";

export const expm = squaring("expm", "uniformization");
export const pade = squaring("pade", "pade");

/** Squaring halves the steps that remain. It pays while they would cost more than it does. */
function worthSquaring(steps: number, states: number, horizons: number): boolean {
  return steps >= 2 && (steps / 2) * (horizons + tuning.transient.dense.readingRows) > states;
}

function bytesNeeded(chain: Chain, horizons: readonly Horizon[], approximant: Approximant): number {
  const width = padded(chain.size + 1);
  return 8 * width * (matricesOf(approximant) * width + 2 * padded(horizons.length + 1));
}

function fits(chain: Chain, horizons: readonly Horizon[], approximant: Approximant): boolean {
  const { size, workspace } = chain;
  return (
    size <= tuning.transient.dense.mostStates && bytesNeeded(chain, horizons, approximant) <= workspace.heap.available
  );
}

/** The work of `expm`. It is infinite if the matrices do not fit. */
export function squaringWork(chain: Chain, horizons: readonly Horizon[]): number {
  const { size, exitRates, cost } = chain;
  const { multiplicationCost, terms, readingRows } = tuning.transient.dense;
  if (!fits(chain, horizons, "uniformization")) return Infinity;
  const steps = latestTime(horizons) / longestStep(exitRates.maximum);
  const squarings = Math.max(0, Math.log2(steps * Math.min(1, (horizons.length + readingRows) / size))) + 2;
  return multiplicationCost * squarings * size * size * (size + horizons.length) + (terms * size * cost) / 2;
}

function squaring(method: string, approximant: Approximant): TransientMethod {
  return (evolution, accumulator, options) => {
    const { chain, side, start } = evolution;
    const { horizons } = accumulator;
    if (!fits(chain, horizons, approximant)) {
      throw new OutOfReachError(
        `The dense exponential of ${chain.size.toLocaleString("en-US")} states is too large: it needs ` +
          `${formatBytes(bytesNeeded(chain, horizons, approximant))} of memory.`,
        { reason: "size", method, alternatives: ["auto", "krylov"] },
      );
    }
    const rate = Math.max(0, chain.exitRates.maximum) || 1 / Math.max(1, latestTime(horizons));
    // A power of two divides every time exactly.
    const step = 2 ** Math.floor(Math.log2(longestStep(rate)));
    const counts = horizons.map(({ time }) => Math.floor(time / step));
    const most = Math.floor(latestTime(horizons) / step);
    if (!Number.isFinite(most)) {
      throw new OutOfReachError("The product of the time and the rates is too large.", { reason: "range", method });
    }
    const norm = contractedNorm(side, start);
    accumulator.sums.fill(0);
    const harmless = options.absolute ? Math.min(1, leastTolerance(accumulator) / norm) : 0;
    const tail = Math.max(LEAST_WEIGHT, (Number.EPSILON * harmless) / (most + 1) || 0);

    using arena = chain.workspace.arena();
    const rows = new Rows(arena, chain, horizons);
    rows.begin(evolution, rate, step, tail);
    let squarings = 0;
    if (most > 0) {
      const propagator = new Propagator(arena, chain, step, approximant, tail);
      for (; worthSquaring(most / 2 ** squarings, chain.size, horizons.length); squarings++) {
        options.monitor?.progress({ phase: "squaring", fraction: squarings / Math.log2(2 * most) });
        const place = 2 ** squarings;
        const digit = (at: number): boolean => Math.floor(counts[at] / place) % 2 === 1;
        rows.move(oriented(propagator, side), digit, "double");
        propagator.square();
      }
      const matrix = oriented(propagator, side);
      for (let done = 1; done <= most / 2 ** squarings; done++) {
        rows.move(matrix, (at) => done <= counts[at] / 2 ** squarings, "keep");
      }
    }
    rows.addTo(accumulator);
    // Padé's rounding errors are absolute, and double with each squaring. Those of uniformization are relative.
    const perStep = approximant === "pade" ? 4 * Number.EPSILON : 8 * tail + chain.size * LEAST_WEIGHT;
    const stages = squarings + most / 2 ** squarings + 1;
    return {
      method,
      stats: { squarings },
      kind: approximant === "pade" ? "estimate" : "bound",
      defects: horizons.map(({ time }, at) => (time > 0 ? (counts[at] + 1) * perStep * norm : 0)),
      relative: stages * roundingOfSum(chain.size),
      rateError: stages * Number.EPSILON,
      isElementwise: approximant !== "pade",
    };
  };
}

/** The matrix by which a row is multiplied. It lasts until the next squaring. */
function oriented({ matrix, spare }: Propagator, side: Side): Dense {
  if (side === "left") return matrix;
  spare.setTranspose(matrix);
  return spare;
}
