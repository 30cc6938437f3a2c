import { OutOfReachError } from "@sojourn/bdd";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { boundAbsorption, Residuals } from "../src/certify/index.js";
import { finish } from "../src/core/index.js";
import { Anderson, fixedPoint, WorkVectors } from "../src/iterative/index.js";
import {
  findRegenerationState,
  proveAbsorption,
  regenerate,
  solveByRestarts,
  Unfinished,
} from "../src/linear/index.js";
import { CompressedChain } from "../src/matrix/index.js";
import { solveAbsorption, solveStationary } from "../src/methods/linear.js";
import { Coarsening, RightCycles } from "../src/multilevel/index.js";
import { autoSubsolvers } from "../src/policy/index.js";
import { Workspace } from "../src/runtime/index.js";
import { birthDeath, independent, toggle } from "./support/chains.js";
import { recorder } from "./support/monitor.js";

const workspace = new Workspace({ threads: 1, maxMemory: 2 ** 25 });
afterAll(() => workspace[Symbol.dispose]());
const accuracy = { epsilon: 1e-6, absolute: false };

/**
 * A queue that is absorbed when it overflows, beside other parts that do not affect it. `times` has the exact mean time
 * from each length: the step up from k takes t(k) = (1 + service * t(k - 1)) / arrival.
 */
function overflow(size, arrival, service, ...others) {
  const queue = birthDeath(
    size,
    () => arrival,
    () => service,
  );
  const { size: states, transitions } = independent({ size, transitions: queue }, ...others);
  const width = states / size;
  const chain = new CompressedChain(workspace, states, (visit) => {
    for (const transition of transitions) visit(...transition);
    for (let state = states - width; state < states; state++) visit(state, -1, arrival);
  });
  const steps = [1 / arrival];
  while (steps.length < size) steps.push((1 + service * steps.at(-1)) / arrival);
  const times = steps.map((_, length) => steps.slice(length).reduce((sum, step) => sum + step));
  const arena = workspace.arena();
  return {
    chain,
    arena,
    b: chain.paged(arena, Array(states).fill(1)),
    exact: Float64Array.from({ length: states }, (_, state) => times[Math.floor(state / width)]),
    [Symbol.dispose]() {
      arena[Symbol.dispose]();
      chain[Symbol.dispose]();
    },
  };
}

const greatestRelativeError = (values, exact) =>
  exact.reduce((most, value, state) => Math.max(most, Math.abs(values[state] / value - 1)), 0);

describe("the check of an absorption", () => {
  const check = (problem, x, w) => {
    const { chain, arena } = problem;
    return boundAbsorption(new Residuals(chain), problem, arena.copyOf(x), arena.copyOf(w), arena.vector(chain.size));
  };

  test("still holds the truth when it is handed spoilt vectors", () => {
    const unit = fc.integer({ min: -1000, max: 1000 }).map((whole) => whole / 1000);
    // An error of one sign has the least residual for its size.
    const noise = fc.oneof(
      fc.array(unit, { minLength: 12, maxLength: 12 }),
      unit.map((share) => Array(12).fill(share)),
    );
    const size = fc.constantFrom(0, 1e-12, 1e-6, 1e-3, 1);
    let finite = 0;
    fc.assert(
      fc.property(noise, size, noise, size, (ofX, xSize, ofW, wSize) => {
        // The exact times are whole numbers.
        using problem = overflow(6, 1, 2, toggle(1, 3));
        const spoil = (by, scale) => problem.exact.map((time, state) => time * (1 + scale * by[state]));
        const x = spoil(ofX, xSize);
        const errors = check(problem, x, spoil(ofW, wSize));
        for (const [state, time] of problem.exact.entries()) {
          expect(Math.abs(x[state] - time)).toBeLessThanOrEqual(errors[state]);
        }
        finite += Number(Number.isFinite(errors[0]));
      }),
    );
    expect(finite).toBeGreaterThan(30);
  });

  test("is sharp for an error that has the shape of w", () => {
    using problem = overflow(6, 1, 2);
    const { exact } = problem;
    const x = exact.map((time) => 1.01 * time);
    expect(check(problem, x, exact)[0] / (0.01 * exact[0])).toBeCloseTo(1, 4);
  });

  test("proves nothing from a w without drift, a NaN, or a held state that is not 0", () => {
    using problem = overflow(3, 1, 2);
    const { chain, arena, exact } = problem;
    const held = { ...problem, holdingTimes: chain.paged(arena, [0, 1 / 3, 1 / 3]) };
    const results = [check(problem, exact, [1, 1, 1]), check(problem, [1, NaN, 1], exact), check(held, exact, exact)];
    expect(results.map((errors) => errors[0])).toEqual([Infinity, Infinity, Infinity]);
  });
});

describe("cycles from the right", () => {
  const walk = {
    size: 40,
    transitions: birthDeath(
      40,
      () => 1,
      () => 1.1,
    ),
  };

  function afterCycles(system, cycles) {
    using coarsening = new Coarsening(system);
    using vectors = new WorkVectors(system.chain);
    const iteration = new RightCycles(system, coarsening).iteration(true);
    const scheme = new Anderson(fixedPoint(system, iteration, { name: "multilevel" }), 16);
    for (let cycle = 0; cycle < cycles; cycle++) scheme.step(vectors);
    return Float64Array.from(vectors.current);
  }

  test.each([
    ["a wide walk", 1],
    ["a failure after 1e9 steps", 1.2],
  ])("solve %s in a few cycles", (_, service) => {
    using problem = overflow(100, 1, service, walk);
    expect(greatestRelativeError(afterCycles({ ...problem, side: "right" }, 16), problem.exact)).toBeLessThan(1e-4);
  });

  test("keep a held state at 0, and find the time to reach it", () => {
    using problem = overflow(500, 1, 1);
    const { chain, arena } = problem;
    const holdingTimes = chain.paged(arena, chain.holdingTimes.expand().fill(0, 0, 1));
    const x = afterCycles({ ...problem, side: "right", holdingTimes }, 20);
    const exact = Array.from({ length: 499 }, (_, at) => ((at + 1) * (499 - at)) / 2);
    expect(x[0]).toBe(0);
    expect(greatestRelativeError(x.subarray(1), exact)).toBeLessThan(1e-4);
  });

  test("solve a Poisson equation up to a constant", () => {
    // On a symmetric walk, a unit source at one end and a sink at the other give h a slope of 1.
    const one = () => 1;
    using chain = new CompressedChain(workspace, 500, (visit) => {
      for (const transition of birthDeath(500, one, one)) visit(...transition);
    });
    using arena = workspace.arena();
    const b = chain.paged(arena, [-1, ...Array(498).fill(0), 1]);
    const h = afterCycles({ chain, side: "right", b, signed: true }, 16);
    expect(h[499] - h[0]).toBeCloseTo(499, 1);
  });

  test("find the times to empty a queue whose tail underflows", () => {
    using chain = new CompressedChain(workspace, 150, (visit) => {
      for (const transition of birthDeath(
        150,
        () => 1e-3,
        () => 1,
      ))
        visit(...transition);
    });
    using arena = workspace.arena();
    // The sink is a little off, as it is when it comes from an iterate.
    const b = chain.paged(arena, [1 - 1 / 0.999 + 1e-9, ...Array(149).fill(1)]);
    const h = afterCycles({ chain, side: "right", b, signed: true }, 16);
    expect(h[100] - h[0]).toBeCloseTo(100 / 0.999, 3);
  });

  test("are what auto turns to where sweeps are slow", () => {
    using problem = overflow(300, 0.01, 0.01, walk);
    const { monitor, told } = recorder();
    const { values, errors, stats } = finish(
      proveAbsorption(problem, autoSubsolvers.strategy, { ...accuracy, monitor }),
    );
    expect(Math.abs(values[0] - problem.exact[0])).toBeLessThanOrEqual(errors[0]);
    expect(told()).toContain("chose multilevel (over-corrected, Anderson)");
    expect(stats.iterations + stats.certificateSweeps).toBeLessThan(1000);
  });

  test("leave room for the proof where memory is short", () => {
    using problem = overflow(60, 0.1, 0.1, walk);
    const { chain, arena, exact } = problem;
    chain.prepareSweeps("right");
    arena.vector(Math.floor(workspace.heap.available / 8) - 46 * chain.size);
    const { monitor, told } = recorder();
    const { values, errors } = finish(proveAbsorption(problem, autoSubsolvers.strategy, { ...accuracy, monitor }));
    expect(told()).toContain("chose multilevel (over-corrected, Anderson)");
    expect(Math.abs(values[0] - exact[0])).toBeLessThanOrEqual(errors[0]);
  });
});

describe("regeneration", () => {
  const byCycles = (problem) =>
    finish(regenerate(problem, findRegenerationState(problem).state, autoSubsolvers.strategy, accuracy));

  test.each([12, 150, 290])("bounds a mean of 1e%d", (size) => {
    using problem = overflow(size, 1, 10, toggle(1, 2));
    const { values, errors } = byCycles({ ...problem, wanted: [0] });
    expect(Math.abs(values[0] - problem.exact[0])).toBeLessThanOrEqual(errors[0]);
    expect(errors[0]).toBeLessThanOrEqual(1e-6 * values[0]);
  });

  test.each([320, 900])("shows that a mean of 1e%d is beyond doubles", (size) => {
    using problem = overflow(size, 1, 10, toggle(1, 2));
    expect(byCycles({ ...problem, wanted: [0] }).values[0]).toBe(Infinity);
  });
});

test.each(["gth", "gs", "gmres"])("%s gives a probability that underflows an error above 0", (method) => {
  // It is the chance to climb 400 steps against odds of 10 to 1.
  using chain = new CompressedChain(workspace, 400, (visit) => {
    for (let state = 0; state < 400; state++) {
      visit(state, state === 399 ? -1 : state + 1, 1);
      visit(state, state - 1, 10);
    }
  });
  using arena = workspace.arena();
  const b = chain.paged(arena, [...Array(399).fill(0), 1]);
  const { values, errors } = solveAbsorption({ chain, b, wanted: [0] }, { ...accuracy, method });
  expect(values[0]).toBe(0);
  expect(errors[0]).toBeGreaterThan(0);
  expect(errors[0]).toBeLessThan(1e-260);
});

describe("restarts", () => {
  test("have the kind of error of their stationary solve", () => {
    using problem = overflow(8, 1, 10, toggle(1, 2));
    for (const [certify, expected] of [
      [undefined, "bound"],
      [false, "estimate"],
    ]) {
      const options = { ...accuracy, method: "gmres", certify };
      const { values, errors, kind } = solveByRestarts({ ...problem, wanted: [0] }, solveStationary, options);
      expect(kind).toBe(expected);
      expect(Math.abs(values[0] - problem.exact[0])).toBeLessThanOrEqual(errors[0]);
    }
  });

  test("refuse with the interval that follows from an unfinished one", () => {
    using problem = overflow(2, 1, 1);
    const means = [1, 0.25].map((value) => ({ value, error: { kind: "bound", size: value / 2 } }));
    const unfinished = () => {
      throw new Unfinished(new OutOfReachError("slow"), { values: means, method: "gs", stats: {}, warnings: [] });
    };
    // The quotient is at most 1.5 / 0.125 = 4 + 8.
    const solution = { values: Float64Array.of(4, 0), errors: expect.objectContaining({ 0: expect.closeTo(8, 9) }) };
    expect(() => solveByRestarts({ ...problem, wanted: [0] }, unfinished, accuracy)).toThrow(
      expect.objectContaining({ solution: expect.objectContaining(solution) }),
    );
  });
});
