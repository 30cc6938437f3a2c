import { OutOfReachError } from "@sojourn/bdd";
import type { TransientMethod } from "../transient/problem.js";
import { contractedNorm } from "../transient/tally.js";
import { Poisson } from "./poisson.js";

/** Multiplications that take about an hour. */
const MOST_WORK = 5e12;
/** What a step costs besides its product. */
const STEP_COST = 2000;
/** Covers what the kernels flush to zero and the Poisson weights leave out. */
const UNDERFLOW = 1e-290;

/** Jensen's method: x(t) is the mean of start (I + Q / q)^N, where N is Poisson with mean q t. */
export const standardUniformization: TransientMethod = ({ chain, side, start }, tally, options) => {
  const { horizons } = tally;
  const latest = horizons.reduce((most, { time }) => Math.max(most, time), 0);
  const rate = chain.exitRates.maximum > 0 ? chain.exitRates.maximum : 1 / Math.max(1, latest);
  if (rate * latest * (chain.pass.cost + STEP_COST) > MOST_WORK) {
    throw new OutOfReachError(`Uniformization needs ${(rate * latest).toPrecision(2)} steps. Try --method expm.`);
  }
  const jumps = horizons.map(({ time }) => new Poisson(rate * time));
  const norm = contractedNorm(side, start);
  const shares = new Float64Array(horizons.length);
  const errors = new Float64Array(horizons.length);
  using arena = chain.workspace.arena();
  let [x, next] = [arena.copyOf(start), arena.vector(chain.size)];
  for (let step = 0; ; step++) {
    horizons.forEach(({ accumulated }, at) => {
      shares[at] = accumulated ? jumps[at].tail(step) / rate : jumps[at].weight(step);
      errors[at] = norm * (accumulated ? jumps[at].excess(step + 1) / rate : jumps[at].tail(step));
    });
    tally.add(x, shares);
    if (step >= Math.floor(rate * latest) && errors.every((error, at) => error <= tally.allowance(at) / 4)) {
      return {
        method: "su",
        stats: { iterations: step },
        kind: "bound",
        errors: errors.map((error, at) => (horizons[at].time > 0 ? error + UNDERFLOW : error)),
        rounding: 4 * (step + 1) * Number.EPSILON,
      };
    }
    options.onProgress?.({ phase: "uniformization", fraction: Math.min(1, step / (rate * latest)) });
    chain.multiply(side, x, next, 1 / rate, rate);
    [x, next] = [next, x];
  }
};
