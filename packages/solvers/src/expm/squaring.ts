// A time is a remainder plus a sum of doubling steps, so one run of squarings serves all horizons.
import { OutOfReachError } from "@sojourn/bdd";
import { LEAST_WEIGHT } from "../core/index.js";
import { type Chain, contractedNorm, padded } from "../matrix/index.js";
import { formatBytes, type Vector } from "../runtime/index.js";
import { type Evolution, type Horizon, latestTime, type TransientMethod } from "../transient/problem.js";
import { leastAllowance } from "../transient/tally.js";
import { type Approximant, longestStep, matricesOf, Propagator } from "./propagator.js";
import { Rows } from "./rows.js";

/** A dense multiplication takes about this share of the time of one in a sparse product. */
const DENSE_COST = 0.3;
/** About the terms of the first step, and the rows whose product would take as long as reading the matrix for it. */
const TERMS = 150;
const READING_ROWS = 12;
/** A squaring of this many states takes a minute. */
const MOST_STATES = 10_000;

/** Squaring halves the steps that remain. It pays while they would cost more than it does. */
function worthSquaring(steps: number, states: number, horizons: number): boolean {
  return (steps / 2) * (horizons + READING_ROWS) > states;
}

function bytesNeeded(chain: Chain, horizons: readonly Horizon[], approximant: Approximant): number {
  const width = padded(chain.size + 1);
  return 8 * width * (matricesOf(approximant) * width + 2 * padded(horizons.length + 1));
}

/** The time of `expm`, in multiplications of a sparse product. It is infinite if the matrices do not fit. */
export function squaringWork(chain: Chain, horizons: readonly Horizon[]): number {
  const { size, workspace, exitRates, transitions } = chain;
  if (size > MOST_STATES || bytesNeeded(chain, horizons, "uniformization") > workspace.heap.available) {
    return Number.POSITIVE_INFINITY;
  }
  const steps = latestTime(horizons) / longestStep(exitRates.maximum);
  const squarings = Math.max(0, Math.log2((steps * (horizons.length + READING_ROWS)) / size)) + 2;
  return (
    DENSE_COST * squarings * size * size * (size + horizons.length) + (TERMS * size * (transitions + 2 * size)) / 2
  );
}

export function squaring(method: string, approximant: Approximant): TransientMethod {
  return (evolution, tally, options) => {
    const { chain, side, start } = evolution;
    const { horizons } = tally;
    refuseIfLarge(chain, horizons, approximant);
    const rate = Math.max(0, chain.exitRates.maximum) || 1 / Math.max(1, latestTime(horizons));
    // A power of two divides every time exactly.
    const step = 2 ** Math.floor(Math.log2(longestStep(rate)));
    const counts = horizons.map(({ time }) => Math.floor(time / step));
    const most = Math.floor(latestTime(horizons) / step);
    if (!Number.isFinite(most)) throw new OutOfReachError("The product of the time and the rates is too large.");
    const norm = contractedNorm(side, start);
    tally.clear();
    const harmless = options.absolute ? Math.min(1, leastAllowance(tally) / norm) : 0;
    const negligible = Math.max(LEAST_WEIGHT, (Number.EPSILON * harmless) / (most + 1) || 0);

    using arena = chain.workspace.arena();
    const rows = new Rows(arena, chain, horizons);
    rows.begin(evolution, rate, step, negligible);
    let squarings = 0;
    if (most > 0) {
      const propagator = new Propagator(arena, chain, step, approximant, negligible);
      for (; worthSquaring(most / 2 ** squarings, chain.size, horizons.length); squarings++) {
        options.monitor?.progress({ phase: "squaring", fraction: squarings / Math.log2(2 * most) });
        const digit = (at: number): boolean => Math.floor(counts[at] / 2 ** squarings) % 2 === 1;
        rows.move(oriented(propagator, side), digit, "double");
        propagator.square();
      }
      const matrix = oriented(propagator, side);
      for (let done = 1; done <= most / 2 ** squarings; done++) {
        rows.move(matrix, (at) => done <= counts[at] / 2 ** squarings, "keep");
      }
    }
    rows.addTo(tally);
    // Padé's rounding errors are absolute, and double with each squaring. Those of uniformization are relative.
    const perStep = approximant === "pade" ? 4 * Number.EPSILON : 8 * negligible + chain.size * LEAST_WEIGHT;
    const stages = squarings + most / 2 ** squarings + 1;
    return {
      method,
      stats: { squarings },
      kind: approximant === "pade" ? "estimate" : "bound",
      defects: horizons.map(({ time }, at) => (time > 0 ? (counts[at] + 1) * perStep * norm : 0)),
      relative: (Math.sqrt(chain.size) + 16) * stages * Number.EPSILON,
    };
  };
}

function refuseIfLarge(chain: Chain, horizons: readonly Horizon[], approximant: Approximant): void {
  const bytes = bytesNeeded(chain, horizons, approximant);
  if (chain.size <= MOST_STATES && bytes <= chain.workspace.heap.available) return;
  throw new OutOfReachError(
    `The dense exponential of ${chain.size.toLocaleString("en-US")} states is too large: it needs ` +
      `${formatBytes(bytes)} of memory. Try --method auto or --method krylov.`,
  );
}

/** The matrix by which a row is multiplied. It lasts until the next squaring. */
function oriented({ dense, matrix, spare }: Propagator, side: Evolution["side"]): Vector {
  if (side === "left") return matrix;
  dense.transpose(spare, matrix);
  return spare;
}
