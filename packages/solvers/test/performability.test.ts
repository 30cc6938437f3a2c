import { OutOfReachError, tileEntries } from "@sojourn/bdd";
import fc from "fast-check";
import { beforeEach, describe, expect, it } from "vitest";
import { tuning } from "../src/core/index.js";
import { AccumulatedReward, performabilityMethods } from "../src/methods/performability.js";
import { rewardModel, sericola, truncate } from "../src/performability/index.js";
import { Workspace } from "../src/runtime/index.js";
import { birthDeath, chainOf, independent, toggle } from "./support/chains.js";
import { recorder } from "./support/monitor.js";
import { expectSameOnThreads } from "./support/threads.js";
import { tune } from "./support/tuned.js";

const workspace = new Workspace({ threads: 1 });
const methods = Object.keys(performabilityMethods);
const countingMethods = methods.filter((name) => performabilityMethods[name].countsImpulses);
const ACCURACY = { epsilon: 1e-6, absolute: false };

// On a kink an inversion has only the bound that falls as 1 / points, and would take all that it may.
beforeEach(() => tune(tuning.laplace, { mostPoints: 1000, mostRequiredPoints: 4000 }));
const onKink = (method, most = 1e-6) => (method === "laplace" ? 0.05 : most);

/** `impulses` lists [reward, transitions]. */
function problemOf(transitions, rewards, { impulses = [], final, starts = [0] } = {}, within = workspace) {
  const tile = (entries) => tileEntries(rewards.length, (visit) => entries.map((entry) => visit(...entry)));
  return {
    chain: chainOf(within, rewards.length, transitions),
    rewards: Float64Array.from(rewards),
    impulses: impulses.map(([reward, entries]) => ({ reward, rates: tile(entries) })),
    final: final && Float64Array.from(final),
    starts,
  };
}

const rewardOf = (problem, questions, options = {}) =>
  new AccumulatedReward(problem, questions, { ...ACCURACY, ...options });

function solve(problem, time, bound, options = {}) {
  using reward = rewardOf(problem, { times: [time], bounds: [bound] }, options);
  return reward.cdf(time, bound);
}

/** The error must cover the true one, but for the rounding of the exact value itself. */
function expectCovers({ values, errors }, exact, most = 1e-6, start = 0) {
  expect(Math.abs(values[start] - exact)).toBeLessThanOrEqual(errors[start] + 1e-13 * exact);
  expect(errors[start]).toBeLessThanOrEqual(most);
}

function poissonUpTo(count, mean) {
  let sum = 0;
  for (let k = 0, weight = Math.exp(-mean); k <= count; weight *= mean / ++k) sum += weight;
  return sum;
}

/** Up (state 0) and down in turn. By Takacs' formula: the repairs before the uptime reaches y take t - y or more. */
function uptimeAtMost(bound, time, failure, repair) {
  let sum = 0;
  for (let k = 1, weight = Math.exp(-failure * bound); k < 200; k++) {
    weight *= (failure * bound) / k;
    sum += weight * poissonUpTo(k - 1, repair * (time - bound));
  }
  return sum;
}

const alternating = (failure, repair) =>
  birthDeath(
    2,
    () => failure,
    () => repair,
  );
// biome-ignore format: a table
const fourState = problemOf([[0, 1, 3], [0, 2, 6], [0, 3, 1], [1, 0, 1], [2, 0, 8], [3, 0, 1]], [50, 20, 100, 0]);

describe.each(methods)("%s", (method) => {
  it("gives the interval availability of one repairable unit", () => {
    const problem = problemOf(alternating(1, 2), [1, 0]);
    for (const bound of [0.3, 1.2])
      expectCovers(solve(problem, 1.5, bound, { method }), uptimeAtMost(bound, 1.5, 1, 2));
  });

  it("shifts negative rates", () => {
    const problem = problemOf(alternating(1, 2), [2, -3]);
    expectCovers(solve(problem, 1, -1, { method }), uptimeAtMost(0.4, 1, 1, 2));
  });

  it("counts the atom at 0", () => {
    const problem = problemOf(alternating(1, 2), [1, 0], { starts: [0, 1] });
    const found = solve(problem, 1, 0, { method });
    expect([found.values[0], found.errors[0]]).toEqual([0, 0]);
    expectCovers(found, Math.exp(-2), 1e-6, 1);
  });

  it("counts an atom inside the range, although 3 * 0.1 exceeds 0.3", () => {
    // biome-ignore format: a table
    const problem = problemOf([[0, 1, 4], [0, 2, 6]], [3, 0, 9]);
    expectCovers(solve(problem, 0.1, 0.3, { method }), 0.4 + 0.6 * Math.exp(-1), onKink(method));
  });

  it("gives a step for a constant reward", () => {
    const problem = problemOf(alternating(1, 2), [2, 2], { final: [1, 0] });
    expect(solve(problem, 1, 1.999, { method }).values[0]).toBe(0);
    expectCovers(solve(problem, 1, 2, { method }), 2 / 3 + Math.exp(-3) / 3);
  });

  it("joins the bound with the final state", () => {
    // biome-ignore format: a table
    const problem = problemOf([[0, 1, 1], [0, 2, 3]], [2, 0, 0], { final: [0, 1, 0] });
    expectCovers(solve(problem, 1, 0.5, { method }), -Math.expm1(-1) / 4);
  });

  it.skipIf(countingMethods.includes(method))("refuses impulses by name", () => {
    const problem = problemOf(alternating(1, 2), [1, 0], { impulses: [[1, [[0, 1, 1]]]] });
    expect(() => solve(problem, 1, 1, { method })).toThrow(new RegExp(`${method} cannot count transition`));
  });
});

describe.each(countingMethods)("%s with impulses", (method) => {
  it("counts the firings of a self-loop, up to and including the bound", () => {
    const problem = problemOf([], [0], { impulses: [[0.1, [[0, 0, 2]]]] });
    expectCovers(solve(problem, 1.5, 0.3, { method }), poissonUpTo(3, 3));
  });

  it.each([1, -1])("adds an impulse of %d on a part of a rate to what is earned by staying", (impulse) => {
    // The unit fails at rate 2, and one failure in four earns the impulse.
    const problem = problemOf([[0, 1, 2]], [1, 0], { impulses: [[impulse, [[0, 1, 0.5]]]] });
    const failedBy = (time) => -Math.expm1(-2 * Math.max(0, Math.min(time, 1.5)));
    for (const bound of [0.7, 1, 1.5]) {
      const exact = 0.75 * failedBy(bound) + 0.25 * failedBy(bound - impulse) + (bound >= 1.5 ? Math.exp(-3) : 0);
      expectCovers(solve(problem, 1.5, bound, { method }), exact, bound === 0.7 ? 1e-6 : onKink(method));
    }
  });
});

describe("the tables of Cloth and Haverkort", () => {
  const LIMIT = 0.13302247999061;

  it.each([
    [1e-2, 6, 0.1319195485],
    [1e-4, 9, 0.1330107485],
    [1e-8, 14, 0.133022479],
  ])("4.1: uniformization to %d", (epsilon, iterations, value) => {
    const found = solve(fourState, 0.2, 5, { method: "sericola", epsilon, absolute: true });
    expect(found.stats.iterations).toBe(iterations);
    expect(found.values[0]).toBeCloseTo(value, 9);
    expectCovers(found, LIMIT, epsilon);
  });

  it.each([
    [1e-1, 24, 0.084476662],
    [1e-2, 173, 0.1286911957],
    [1e-3, 597, 0.1327120417],
  ])("4.2: paths of weight %d", (pathWeight, colourings, value) => {
    const found = solve(fourState, 0.2, 5, { method: "paths", pathWeight, epsilon: 1e-15, absolute: true });
    expect(found.stats.colourings).toBe(colourings);
    expect(found.values[0]).toBeCloseTo(value, 9);
    expectCovers(found, LIMIT, 0.3);
  });

  it.each([
    [0.1, 0.1307058778],
    [0.01, 0.1326298809],
  ])("4.4, without its surplus term: levels of %d", (step, value) => {
    const found = solve(fourState, 0.2, 5, { method: "markovian", step });
    expect(found.values[0]).toBeCloseTo(value, 9);
    expectCovers(found, LIMIT, step / 5);
  });

  it.each(["markovian", "discretisation", "picard"])("%s at a fixed step owns up to its error on an atom", (method) => {
    expectCovers(solve(fourState, 0.2, 10, { method, step: 0.005 }), 0.50997257241487, 0.1);
  });

  it("refuses a step in which a transition is more than certain", () => {
    expect(() => solve(fourState, 0.2, 5, { method: "discretisation", step: 0.2 })).toThrow(/unstable.*below 0.1/);
  });
});

describe("sericola", () => {
  it("keeps the relative error of a tiny probability", () => {
    // Thirty stages must be passed within a time of 0.25.
    const stages = Array.from({ length: 30 }, (_, state) => [state, state + 1, 1]);
    const problem = problemOf(stages, [...stages.map(() => 4), 0]);
    let exact = 0;
    for (let k = 1, weight = Math.exp(-0.25); k < 60; k++) {
      weight *= 0.25 / k;
      if (k >= 30) exact += weight;
    }
    expectCovers(solve(problem, 1, 1, { method: "sericola" }), exact, 1e-6 * exact);
  });

  it("serves all times and bounds in one pass", () => {
    const plan = { times: [0, 0.5, 2], bounds: [-1, 0.2, 0.5, 1.9] };
    using reward = rewardOf(problemOf(alternating(1, 2), [1, 0]), plan);
    for (const time of plan.times) {
      for (const bound of plan.bounds) {
        expectCovers(reward.cdf(time, bound), bound < 0 ? 0 : bound >= time ? 1 : uptimeAtMost(bound, time, 1, 2));
      }
    }
  });

  it.each([0.1, 15.9])("finds in a band at %d what all coefficients give", (bound) => {
    const problem = problemOf(
      birthDeath(
        4,
        (state) => 3 + state,
        () => 2,
      ),
      [4, 0, 1, 3],
      { starts: [0, 1, 2, 3] },
    );
    const options = { method: "sericola", epsilon: 1e-12, absolute: true };
    using reward = rewardOf(problem, { times: [4], bounds: [bound, 8] }, options);
    const full = reward.cdf(4, bound);
    const banded = solve(problem, 4, bound, options);
    for (const start of problem.starts) expectCovers(banded, full.values[start], 1e-12, start);
  });

  it("reaches a long horizon near an end of the range", () => {
    // All coefficients of these 60,000 steps would take minutes.
    const found = solve(problemOf(alternating(0.001, 6), [1, 0]), 10_000, 9998, { method: "sericola" });
    expectCovers(found, uptimeAtMost(9998, 10_000, 0.001, 6));
  });

  it("refuses early what would take hours", () => {
    const problem = problemOf(alternating(1e7, 1e7), [1, 0]);
    expect(() => solve(problem, 1, 0.5, { method: "sericola" })).toThrow(OutOfReachError);
  });
});

describe("laplace", () => {
  it("does not halve the mass between two rates that it cannot tell apart", () => {
    // biome-ignore format: a table
    const problem = problemOf([[0, 1, 5], [1, 0, 5], [0, 2, 0.1], [0, 3, 0.1]], [1, 1 + 1e-9, 0, 2]);
    const exact = solve(problem, 1, 1 + 2e-9, { method: "sericola" }).values[0];
    const found = solve(problem, 1, 1 + 2e-9, { method: "laplace", epsilon: 1.2 });
    expectCovers(found, exact, 1);
  });

  it("gives the same numbers on any number of threads", async () => {
    await expectSameOnThreads((own) =>
      solve(problemOf(alternating(30, 20), [1, 0], {}, own), 1, 0.4, { method: "laplace" }),
    );
  });
});

describe("auto", () => {
  const queue = {
    size: 40,
    transitions: birthDeath(
      40,
      () => 1,
      () => 6,
    ),
  };
  const { size, transitions } = independent(queue, queue);
  const lengths = Array.from({ length: size }, (_, state) => [Math.floor(state / 40), state % 40]);

  it("leaves out the states that cannot matter, and counts them in the error", () => {
    const problem = problemOf(
      transitions,
      lengths.map(([a, b]) => a + b),
    );
    const found = solve(problem, 1, 0.5);
    expect(found.kind).toBe("bound");
    expect(found.stats.keptStates).toBeLessThan(size / 10);
    expect(found.errors[0]).toBeGreaterThan(found.stats.loss as number);
    const small = {
      size: 14,
      transitions: birthDeath(
        14,
        () => 1,
        () => 6,
      ),
    };
    const rewards = Array.from({ length: 196 }, (_, state) => Math.floor(state / 14) + (state % 14));
    const reference = problemOf(independent(small, small).transitions, rewards);
    expectCovers(found, solve(reference, 1, 0.5, { method: "sericola", epsilon: 1e-12 }).values[0]);
  });

  it("takes them back in for a probability that lies in them", () => {
    const final = lengths.map(([a]) => Number(a >= 15));
    const found = solve(
      problemOf(
        transitions,
        lengths.map(([a]) => a),
        { final },
      ),
      1,
      6,
    );
    const alone = problemOf(queue.transitions, [...Array(40).keys()], {
      final: final.filter((_, at) => at % 40 === 0),
    });
    const exact = solve(alone, 1, 6, { method: "sericola", epsilon: 1e-12 }).values[0];
    expect(exact).toBeLessThan(1e-12);
    expectCovers(found, exact, 1e-6 * exact);
  });

  it("never loses more than it reports", () => {
    const options = { epsilon: 1e-13, absolute: true };
    const cases = fc.record({
      up: fc.constantFrom(0.5, 2, 5),
      rewards: fc.array(fc.constantFrom(-1, 0, 4, 9), { minLength: 24, maxLength: 24 }),
      bound: fc.constantFrom(-1, -0.8, 0, 0.5, 3),
      starts: fc.constantFrom([0], [3, 9]),
    });
    let greatestLoss = 0;
    const property = fc.property(cases, ({ up, rewards, bound, starts }) => {
      const problem = problemOf(
        birthDeath(
          24,
          () => up,
          () => 1,
        ),
        rewards,
        { starts },
      );
      const plan = { times: [1], bounds: [bound] };
      const { kept, loss } = truncate(problem, plan, 0.01);
      using arena = workspace.arena();
      const [whole, part] = [undefined, kept].map((states) =>
        sericola.solve(rewardModel(arena, problem, states), plan, options)(1, bound),
      );
      for (const [start, value] of whole.values.entries()) {
        expect(value - part.values[start]).toBeLessThanOrEqual(loss + 1e-12);
        greatestLoss = Math.max(greatestLoss, value - part.values[start]);
      }
      expect(loss).toBeLessThanOrEqual(0.01);
    });
    fc.assert(property, { numRuns: 60 });
    expect(greatestLoss).toBeGreaterThan(1e-4);
  });

  it("inverts where the series is too long", () => {
    // By symmetry, a start in either state has the median in the middle.
    const problem = problemOf(alternating(20_000, 20_000), [1, 0], { starts: [0, 1] });
    const { monitor, told } = recorder();
    const { values } = solve(problem, 1, 0.5, { epsilon: 1e-3, monitor });
    expect(told()).toEqual(["chose laplace", "proved Euler inversion"]);
    expect(values[0] + values[1]).toBeCloseTo(1, 3);
  });
});

describe("moments and quantiles", () => {
  const quantileOf = (problem, time, level, options = {}) => {
    using reward = rewardOf(problem, { times: [time], levels: [level] }, options);
    return reward.quantile(time, level).ends;
  };
  const momentsOf = (problem, time) => {
    using reward = rewardOf(problem, { times: [time / 3, time] });
    return { mean: reward.mean(time), variance: reward.variance(time) };
  };

  /** Of the time spent down, by the covariance of the two-state chain that starts up. */
  function downtime(failure, repair, time) {
    const [rate, share] = [failure + repair, failure / (failure + repair)];
    const [decay, settled] = [Math.exp(-rate * time), -Math.expm1(-rate * time) / rate];
    const transient = (2 * share - 1) * (settled - time * decay) * (2 / rate) - share * settled ** 2;
    return {
      mean: share * (time - settled),
      variance: share * ((2 * (1 - share) * (time - settled)) / rate + transient),
    };
  }

  it.each([
    [1, 2, 1.5],
    [0.001, 1000, 1e7],
  ])("has the moments of the uptime with the rates %d and %d by the time %d", (failure, repair, time) => {
    const exact = downtime(failure, repair, time);
    for (const starts of [[0], [0, 1]]) {
      const { mean, variance } = momentsOf(problemOf(alternating(failure, repair), [1, 0], { starts }), time);
      expectCovers(mean, time - exact.mean, 1e-6 * time);
      expectCovers(variance, exact.variance, 1e-6 * exact.variance);
    }
  });

  it("has the variance of a sum of independent rewards of both signs, with two impulses on one transition", () => {
    const { transitions } = independent(toggle(1, 2), toggle(3, 1));
    const { variance } = momentsOf(problemOf(transitions, [0, -2, 3, 1]), 2);
    expectCovers(variance, 9 * downtime(1, 2, 2).variance + 4 * downtime(3, 1, 2).variance, 1e-5);
    // A state that flips at the rate 1 either way counts Poisson events, of which a half earn 1 and a quarter 3.
    const both = (rate) => alternating(rate, rate);
    const impulses = [
      [1, both(0.5)],
      [3, both(0.25)],
    ];
    expectCovers(momentsOf(problemOf(both(1), [0, 0], { impulses }), 2).variance, 2 * (0.5 + 9 / 4), 1e-5);
  });

  it("has the moments of a compound Poisson process with a drift", () => {
    // biome-ignore format: a table
    const problem = problemOf([], [5], { impulses: [[2, [[0, 0, 3]]], [-1, [[0, 0, 4]]]] });
    const { mean, variance } = momentsOf(problem, 2);
    expectCovers(mean, 2 * (5 + 6 - 4), 2e-5);
    expectCovers(variance, 2 * (12 + 4), 4e-5);
  });

  it("keeps the variance of an uptime that is nearly always whole", () => {
    const { variance } = momentsOf(problemOf([[0, 1, 1e-14]], [1, 0]), 3);
    expectCovers(variance, 9e-14, 1e-19);
  });

  it.each(["auto", "laplace", "markovian"])("%s finds a quantile on a slope and on an atom", (method) => {
    const problem = problemOf([[0, 1, 1]], [2, 0]);
    const [median] = quantileOf(problem, 1, 0.5, { method });
    expect(Math.abs(median.value - 2 * Math.LN2)).toBeLessThanOrEqual(median.error.size);
    expect(median.error.size).toBeLessThan(2e-6);
    expect(quantileOf(problem, 1, 0.7, { method })[0]).toMatchObject({ value: 2, error: { size: 0 } });
  });

  it("gives a count as a whole number, infinity for a level that is never reached, and a range for several starts", () => {
    expect(quantileOf(problemOf([], [0], { impulses: [[1, [[0, 0, 3]]]] }), 1, 0.9)[0].value).toBe(5);
    expect(quantileOf(problemOf([[0, 1, 1]], [2, 0], { final: [0, 1] }), 1, 0.7)[0].value).toBe(Infinity);
    const ends = quantileOf(
      problemOf(
        [
          [0, 2, 1],
          [1, 2, 2],
        ],
        [1, 1, 0],
        { starts: [0, 1] },
      ),
      1,
      0.5,
    );
    expect(ends.map(({ value }) => value)).toEqual([expect.closeTo(Math.LN2 / 2, 6), expect.closeTo(Math.LN2, 6)]);
  });
});

describe("on random small models", () => {
  const rate = fc.constantFrom(0, 0, 0.25, 0.5, 1);
  const models = fc.record({
    rates: fc.array(rate, { minLength: 16, maxLength: 16 }),
    rewards: fc.array(fc.constantFrom(-1, 0, 1, 1.7, 3), { minLength: 4, maxLength: 4 }),
    final: fc.array(fc.constantFrom(0, 1, 1), { minLength: 4, maxLength: 4 }),
    bound: fc.constantFrom(-0.5, 0, 0.4, 1, 1.3, 2.5),
  });
  const transitionsOf = (rates) => rates.map((own, at) => [at >> 2, at & 3, own]).filter(([, , own]) => own > 0);

  function expectAgreement(problem, bound, names) {
    const exact = solve(problem, 1, bound, { method: "sericola", epsilon: 1e-13, absolute: true }).values;
    for (const method of names) {
      const found = solve(problem, 1, bound, { method, epsilon: 1e-4, absolute: true });
      for (const start of exact.keys()) {
        expectCovers(
          { ...found, errors: found.errors.map((error) => error + 1e-13) },
          exact[start],
          onKink(method, 1.01e-4),
          start,
        );
      }
    }
  }

  it("all methods agree within their errors", () => {
    const property = fc.property(models, ({ rates, rewards, final, bound }) => {
      expectAgreement(problemOf(transitionsOf(rates), rewards, { final, starts: [0, 2] }), bound, methods);
    });
    fc.assert(property, { numRuns: 25 });
  });

  it("so do those that count impulses", () => {
    const property = fc.property(models, fc.constantFrom(1, -1), ({ rates, rewards, final, bound }, sign) => {
      const all = transitionsOf(rates);
      const impulses = [0.5, 1].map((reward, kind) => [sign * reward, all.filter((_, at) => at % 3 === kind)]);
      expectAgreement(problemOf(all, rewards, { final, impulses }), bound, countingMethods);
    });
    fc.assert(property, { numRuns: 15 });
  });
});
