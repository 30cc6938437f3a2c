// Accumulated reward on chains with several time scales. MODELS=300 draws more of the generated ones, and prints the counts.

import { tileEntries } from "@sojourn/bdd";
import { beforeEach, describe, expect, it } from "vitest";
import { tuning } from "../src/core/index.js";
import { AccumulatedReward } from "../src/methods/performability.js";
import { rewardModel } from "../src/performability/index.js";
import { RewardTransform } from "../src/performability/model/transform.js";
import { TransformSeries } from "../src/performability/model/transform-series.js";
import { Workspace } from "../src/runtime/index.js";
import { chainOf } from "./support/chains.js";
import { drawing, exactCdf, type FeeModel, feeCase, feeProblem } from "./support/fees.js";
import { expectSound } from "./support/tally.js";
import { tune } from "./support/tuned.js";

const workspace = new Workspace({ threads: 1 });

function cdf(problem, time: number, bound: number, options = {}) {
  using reward = new AccumulatedReward(
    problem,
    { times: [time], bounds: [bound] },
    { epsilon: 1e-6, absolute: false, ...options },
  );
  const { values, errors, kind, stats, method } = reward.cdf(time, bound);
  return { value: values[0], error: { kind, size: errors[0] }, stats, method };
}

function expectExact(model: FeeModel, bound: number) {
  const found = cdf(feeProblem(workspace, model), model.time, bound);
  expect(Math.abs(found.value - exactCdf(model, bound))).toBeLessThanOrEqual(found.error.size);
  expect(found.error).toEqual({ kind: "bound", size: expect.toSatisfy((size) => size <= 1e-6) });
  return found;
}

/** A year of a unit that fails about once, beside restarts of a second. */
const year: FeeModel = { fees: [], calls: 1e-4, phases: 1, speed: 0.1, cost: 1, time: 8760, quick: [1e-3, 3600] };

describe("a stiff chain", () => {
  it("has its down time from as few points as without the quick states", () => {
    expect(expectExact(year, 8.76).stats.points).toBeLessThan(60);
  });

  it("has it also beside a switch that is never slow", () => {
    expectExact({ ...year, quick: [3600, 1000] }, 8.76);
  });

  it("has the number of its events", () => {
    expect(expectExact({ ...year, cost: 0, fees: [[3, 1e-3]] }, 27).method).toBe("laplace");
  });

  it("has a cost with fees at a round bound, which lies on a kink", () => {
    expectExact({ ...year, cost: 100, fees: [[500, 3e-4]] }, 1500);
  });

  it("skips the points between the peaks of a lattice, and none that matter", () => {
    using arena = workspace.arena();
    const model = rewardModel(arena, feeProblem(workspace, { ...year, fees: [[1, 0.5]], cost: 1e-3 }));
    const points = Array.from({ length: 1500 }, (_, k) => ({ re: 1e-5, im: 0.005 * k, tolerance: 1e-10 }));
    const transform = new RewardTransform(model, 8760);
    const together = transform.evaluate(points);
    expect(new Set(together.map(({ samples }) => samples)).size).toBeLessThan(points.length / 4);
    for (const [at, s] of points.entries()) {
      const [[one], [other]] = [transform.evaluate([s])[0].samples, together[at].samples];
      expect(Math.hypot(one.re - other.re, one.im - other.im)).toBeLessThan(one.error + other.error);
    }
  });

  it("has the same transform by squaring as by the series", () => {
    using arena = workspace.arena();
    const fast = { ...year, fees: [[2, 0.4]], calls: 1, speed: 3, phases: 2, time: 3, quick: [5, 900] } as const;
    const model = rewardModel(arena, feeProblem(workspace, fast), Int32Array.of(0, 1, 2, 3, 4));
    const points = [0, 0.3, 4, 50].map((im) => ({ re: 0.1, im, tolerance: 1e-13 }));
    const transform = new RewardTransform(model, 3);
    expect(transform.work(points[0])).toBeLessThan(new TransformSeries(model, 3).work(points[0]));
    const squared = transform.evaluate(points);
    tune(tuning.performability.cost.dense, { element: Infinity });
    for (const [at, { samples }] of new RewardTransform(model, 3).evaluate(points).entries()) {
      const [[one], [other]] = [samples, squared[at].samples];
      expect(Math.hypot(one.re - other.re, one.im - other.im)).toBeLessThan(one.error + other.error);
      expect(Math.hypot(one.re, one.im)).toBeGreaterThan(1e6 * (one.error + other.error));
    }
  });
});

describe("auto", () => {
  it("follows the likely paths where the sums of impulses are too many to list", () => {
    tune(tuning.performability, { mostSums: 50 });
    const fees = [1, Math.SQRT2, Math.E].map((amount) => [amount, 0.1] as const);
    const model = { ...year, fees, cost: 0, time: 1, quick: undefined };
    expect(expectExact(model, 12).method).toBe("paths");
  });
});

describe("the errors of inversions cover the truth", () => {
  // Small budgets, so that the bounds without a proof in reach take no seconds.
  beforeEach(() => tune(tuning.laplace, { mostPoints: 300, mostRequiredPoints: process.env.MODELS ? 20_000 : 3000 }));

  it("on fees and down times beside a quick switch", () => {
    expectSound("stiff fees", 8, (seed) => {
      const { between, pick } = drawing(-1 - seed);
      const { model: slow, bound } = feeCase(seed, 12);
      const back = between(1e4, 1e9) / slow.time;
      const model = {
        ...slow,
        phases: Math.min(slow.phases, 3),
        quick: [pick([back, 1e-3 * back, 3 / slow.time]), back],
      };
      if (slow.fees.length > 1 || model.cost === 0) model.fees = slow.fees.slice(0, 1);
      if (model.fees.length > 0 && model.cost > 0) model.cost = Math.max(model.cost, model.fees[0][0] / model.time);
      return {
        found: cdf(feeProblem(workspace, model), model.time, bound, { method: "laplace" }),
        truth: exactCdf(model, bound),
      };
    });
  });

  it("on fees of all kinds", () => {
    expectSound("fees", 10, (seed) => {
      const { model, bound } = feeCase(1000 + seed, 30);
      const found = cdf(feeProblem(workspace, model), model.time, bound, { method: "laplace" });
      return { found, truth: exactCdf(model, bound) };
    });
  });

  it("on coupled chains whose quick states earn, against Sericola's series", () => {
    tune(tuning.performability, { leastJumpsOfScale: 0.1, scaleRatio: 4, pointsBeforeConfining: 50 });
    expectSound("coupled chains", 15, (seed) => {
      const { random, pick, between } = drawing(seed);
      const size = pick([3, 4, 6]);
      const states = [...Array(size).keys()];
      const speeds = states.map(() => pick([between(0.2, 5), between(0.2, 5), between(30, 100)]));
      const transitions = states.flatMap((from) =>
        states.flatMap((to) =>
          to === (from + 1) % size || (to !== from && random() < 0.3) ? [[from, to, speeds[from] * random()]] : [],
        ),
      );
      const paid = transitions.filter(() => random() < 0.3);
      const rates = tileEntries(size, (visit) => paid.map((entry) => visit(...entry)));
      const problem = {
        chain: chainOf(workspace, size, transitions),
        rewards: Float64Array.from(states, (state) => (state < 2 ? 2.5 * state : pick([0, 1, 1, between(0.01, 10)]))),
        impulses: paid.length > 0 && random() < 0.3 ? [{ reward: pick([0.25, 3]), rates }] : [],
        starts: [0],
      };
      const [low, high] = [Math.min(...problem.rewards), Math.max(...problem.rewards)];
      const bound = pick([low + random() * (high - low), low + between(1e-3, 1) * (high - low), 1]);
      const exact = cdf(problem, 1, bound, { method: "sericola", epsilon: 1e-13, absolute: true });
      const epsilon = pick([1e-3, 1e-6, 1e-6]);
      const found = cdf(problem, 1, bound, { method: "laplace", epsilon });
      return { found, truth: exact.value, truthError: exact.error.size, epsilon };
    });
  });
});
