import type { Stride, Strider } from "../expm/marching.js";
import type { Vector } from "../runtime/index.js";
import type { Evolution, Outcome } from "../transient/problem.js";
import type { Tally } from "../transient/tally.js";
import { STEP_COST } from "../uniformization/series.js";
import { layered, uniformize } from "./methods.js";
import { thriftily } from "./thrifty.js";

/** What a leg leaves out is rough, and the next method would have to follow it. So it takes only this share of its error. */
const ERROR_SHARE = 0.001;

/** Layered uniformization in strides, so that another method can take over between them. */
export class Legs implements Strider {
  readonly method = "lu";
  work = 0;
  products = 0;
  /** Time per work. */
  private speed: number | undefined;

  /** `firstSpeed` is a guess of the speed, and `wantedWork` says how much the next leg should take. */
  constructor(
    private readonly evolution: Evolution,
    private readonly firstSpeed: () => number,
    private readonly wantedWork: () => number,
  ) {}

  stride(x: Vector, area: Vector | undefined, longest: number, pace: number): Stride {
    const { workspace, size } = this.evolution.chain;
    this.speed ??= this.firstSpeed();
    const length = Math.min(longest, this.speed * Math.max(STEP_COST, this.wantedWork()));
    using arena = workspace.arena();
    const horizons = [{ time: length }, ...(area ? [{ time: length, accumulated: true }] : [])];
    const sums = horizons.map(() => arena.vector(size));
    const allowed = ERROR_SHARE * pace * length;
    const tally: Tally = {
      horizons,
      add({ vector }, shares) {
        for (const [at, sum] of sums.entries()) if (shares[at] !== 0) workspace.axpby(sum, 1, sum, shares[at], vector);
      },
      allowance: () => allowed,
      forecast: () => allowed,
      clear() {
        for (const sum of sums) sum.fill(0);
      },
    };
    const dropped = tidy(x, this.evolution.side === "left" ? allowed / size : 0);
    const evolution = { ...this.evolution, start: x };
    const before = this.work;
    this.work += STEP_COST;
    const { defects, relative } = thriftily(
      length,
      (limits, control) =>
        uniformize(evolution, tally, layered(evolution, tally, limits), {
          epsilon: allowed,
          absolute: true,
          ...control,
        }),
      ({ cost }) => {
        this.work += cost + STEP_COST;
        this.products++;
        return false;
      },
    ) as Outcome;
    // A leg that was cheap may have ended just before the fast states.
    if (length < longest) this.speed = Math.min(2 * this.speed, length / (this.work - before));
    x.set(sums[0]);
    if (area) workspace.axpby(area, 1, area, 1, sums[1]);
    return { length, defect: dropped + Math.max(...defects), relative };
  }
}

/**
 * Clears the elements up to `threshold`, which would keep the rate high, and returns their mass. Those that another
 * method left below 0 only come closer to the truth.
 */
function tidy(x: Vector, threshold: number): number {
  let dropped = 0;
  for (let state = 0; state < x.length; state++) {
    if (x[state] > threshold) continue;
    dropped += Math.max(0, x[state]);
    x[state] = 0;
  }
  return dropped;
}
