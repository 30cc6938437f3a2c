// Distributions that are staircases, or have kinks: what a Fourier series or a grid can miss without noticing.
import { describe, expect, it } from "vitest";
import { tuning } from "../src/core/index.js";
import { AccumulatedReward } from "../src/methods/performability.js";
import { rewardModel } from "../src/performability/index.js";
import { latticeUnit } from "../src/performability/model/lattice.js";
import { probableRange } from "../src/performability/model/tail-bounds.js";
import { Workspace } from "../src/runtime/index.js";
import { chainOf } from "./support/chains.js";
import { exactCdf, type FeeModel, feeCase, feeProblem } from "./support/fees.js";
import { tune } from "./support/tuned.js";

const workspace = new Workspace({ threads: 1 });

function rewardOf(model: FeeModel, questions, options = {}) {
  const all = { epsilon: 1e-6, absolute: false, ...options };
  return new AccumulatedReward(feeProblem(workspace, model), { times: [model.time], ...questions }, all);
}

/** The error covers the true one, with no slack but the rounding of the exact value. */
function expectCovered(model: FeeModel, bounds: number[], options = {}, most = 1e-6) {
  using reward = rewardOf(model, { bounds }, options);
  return bounds.map((bound) => {
    const found = reward.cdf(model.time, bound);
    expect(Math.abs(found.values[0] - exactCdf(model, bound))).toBeLessThanOrEqual(found.errors[0] + 1e-14);
    expect(found.errors[0]).toBeLessThanOrEqual(most);
    expect(found.kind).toBe("bound");
    return found;
  });
}

/** Some 60 fees of 1000, and a running cost of 30 give or take 4. */
const staircase: FeeModel = { fees: [[1000, 1]], calls: 0.5, phases: 1, speed: 0.5, cost: 1, time: 60 };

describe("a fee per event", () => {
  it("is decided by the fees alone between the steps, and inverted on them", () => {
    tune(tuning.performability, { proofWork: 1e6, proofFactor: 0 });
    const model = { ...staircase, calls: 4, speed: 4 };
    const found = expectCovered(model, [60_000, 60_400, 60_030]);
    expect(found.map(({ method }) => method)).toEqual(["sericola", "sericola", "laplace"]);
  });

  it("takes no more points however small the running cost is", () => {
    const [wide, narrow] = [1, 1e-5].map((cost) => {
      const bounds = [60_000 + 28 * cost, 60_400, 60_999.9];
      return expectCovered({ ...staircase, cost }, bounds, { method: "laplace" })[0].stats.points;
    });
    expect(narrow).toBe(wide);
  });

  it("is proved where the running cost blurs incommensurate fees", () => {
    // biome-ignore format: a table
    const model = { ...staircase, fees: [[1, 0.2], [Math.SQRT2, 0.1]], calls: 2, speed: 2 } as const;
    expectCovered(model, [50], { method: "laplace" });
  });

  it("takes points for the range of the fees, not for their sum", () => {
    const [few, many] = [1, 64].map((scale) => {
      const model = { fees: [[1000, scale]], calls: scale, phases: 1, speed: scale, cost: 1, time: 200 } as const;
      return expectCovered(model, [200_000 * scale + 100], { method: "laplace" })[0].stats.points;
    });
    expect(many).toBeLessThan(16 * few);
  });

  // biome-ignore format: a table
  const incommensurate = { ...staircase, fees: [[1000, 0.1], [1000 * Math.SQRT2, 0.03]], cost: 0.01 } as const;
  const onStep = 6000 + 1000 * Math.SQRT2 + 0.29;

  it("is proved on a narrow step of incommensurate fees", () => {
    expectCovered(incommensurate, [onStep], { method: "laplace" });
  });

  it("owns up to steps that it cannot resolve", () => {
    tune(tuning.laplace, { workBudget: 1e6, requiredWorkBudget: 1e6 });
    expect(expectCovered(incommensurate, [onStep], { method: "laplace" }, 0.5)[0].errors[0]).toBeGreaterThan(1e-4);
  });

  it("is seen where it is a stay of nearly fixed length, also if some runs have none", () => {
    const model = { fees: [], calls: 12, phases: 100, speed: 3000, cost: 30, time: 1.9 };
    expectCovered(model, [24.3], { method: "laplace", epsilon: 1e-5 }, 1e-5);
  });

  it.each(["auto", "laplace"])(
    "has its quantiles on the steps with %s, also at the level of a flat stretch",
    (method) => {
      const model = { ...staircase, fees: [[1000, 0.2]] } as const;
      const levels = [0.5, exactCdf(model, 12_500)];
      using reward = rewardOf(model, { levels }, { method });
      const [median, flat] = levels.map((level) => reward.quantile(60, level).ends[0]);
      expect(exactCdf(model, median.value - median.error.size)).toBeLessThanOrEqual(0.5);
      expect(exactCdf(model, median.value + median.error.size)).toBeGreaterThanOrEqual(0.5);
      expect(median.error.size).toBeLessThanOrEqual(1e-6 * median.value);
      expect(flat.value).toBeGreaterThan(12_030);
      expect(flat.value).toBeLessThanOrEqual(12_060);
    },
  );

  it("is covered by its error at the foot of a step", () => {
    const { model, bound } = feeCase(301, 60);
    tune(tuning.laplace, { mostPoints: 3000 });
    expectCovered(model, [bound], { method: "laplace" }, 1e-2);
  });

  it("is covered by its error on random models", () => {
    tune(tuning.laplace, { mostPoints: 1000, mostRequiredPoints: 3000 });
    for (let seed = 0; seed < 40; seed++) {
      const { model, bound, kind } = feeCase(seed, 8);
      if (model.fees.length > 0) expectCovered(model, [bound]);
      if (kind === "one fee" && model.cost * model.time < 10 * model.fees[0][0])
        expectCovered(model, [bound], { method: "laplace" }, 0.2);
    }
  });
});

describe("the bounds", () => {
  it.each([
    [[0, 1000, 2500], 500],
    [[0, 0.3, 0.1, 0.7], 0.1],
    [[0, 1.01, 1], 0.01],
    [[0, 1, Math.SQRT2], 0],
    [[0], 0],
  ])("find in %j the unit %d", (impulses, unit) => expect(latticeUnit(impulses)).toBeCloseTo(unit, 12));

  it("leave out of a range no more than they may, and not far less", () => {
    using arena = workspace.arena();
    const running = { ...staircase, fees: [] };
    const { low, high } = probableRange(rewardModel(arena, feeProblem(workspace, running)), 60, 1e-4);
    for (const tail of [exactCdf(running, low), 1 - exactCdf(running, high)]) {
      expect(tail).toBeLessThan(5e-5);
      expect(tail).toBeGreaterThan(1e-12);
    }
  });
});

describe.each(["markovian", "discretisation", "picard", "laplace"])("%s beside a kink", (method) => {
  // biome-ignore format: a table
  const chain = chainOf(workspace, 4, [[0, 1, 3], [0, 2, 6], [0, 3, 1], [1, 0, 1], [2, 0, 8], [3, 0, 1]]);
  const problem = { chain, rewards: Float64Array.of(50, 20, 100, 0), impulses: [], starts: [0] };
  const cdf = (bound: number, options) => {
    using reward = new AccumulatedReward(problem, { times: [0.2], bounds: [bound] }, { absolute: true, ...options });
    return reward.cdf(0.2, bound);
  };

  it("has an error that covers the true one", () => {
    tune(tuning.performability, { refinementWork: 5e6 });
    tune(tuning.laplace, { mostPoints: 1000 });
    for (const bound of [4.04, 8.7, 9.2, 9.5]) {
      const [exact] = cdf(bound, { method: "sericola", epsilon: 1e-13 }).values;
      for (const options of [
        { epsilon: 1e-3 },
        { epsilon: 1e-4 },
        { epsilon: 1e-4, step: method === "markovian" ? 0.4 : 0.00625 },
      ]) {
        const { values, errors } = cdf(bound, { method, ...options });
        expect(Math.abs(values[0] - exact)).toBeLessThanOrEqual(errors[0]);
      }
    }
  });
});
