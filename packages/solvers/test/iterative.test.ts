import { afterAll, describe, expect, test } from "vitest";
import { finish } from "../src/core/index.js";
import {
  Anderson,
  ConvergenceMonitor,
  FixedStrategy,
  fixedPoint,
  IterativeSolver,
  jacobi,
  residualTest,
  WorkVectors,
} from "../src/iterative/index.js";
import { solveAbsorption } from "../src/methods/linear.js";
import { AdaptiveStrategy } from "../src/policy/linear/adaptive-strategy.js";
import { Workspace } from "../src/runtime/index.js";
import { birthDeath, chainOf } from "./support/chains.js";
import { recorder } from "./support/monitor.js";

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());
const accuracy = { epsilon: 1e-6, absolute: false };

/** A symmetric walk that is absorbed at both ends. From state i it takes (i + 1) (size - i) / 2 time units. */
function walk(arena, size) {
  const one = () => 1;
  const chain = chainOf(workspace, size, [...birthDeath(size, one, one), [0, -1, 1], [size - 1, -1, 1]]);
  return { chain, side: "right" as const, b: chain.paged(arena, Array(size).fill(1)) };
}

describe("the adaptive strategy", () => {
  /** A fake scheme only says by what factor a step of 8 sweeps shrinks the residual. */
  const fake = (name, factor) => ({ name, factor });
  const [first, slow, slower, quick] = [
    fake("first", 1),
    fake("slow", 0.99),
    fake("slower", 0.999),
    fake("quick", 0.5),
  ];

  function adaptive(schemes, monitor?) {
    return new AdaptiveStrategy({ first, schemesFor: (situation) => schemes[situation] ?? [] }, 1, monitor);
  }

  /** Steps until the residual is 1, and counts the sweeps of each scheme. */
  function run(strategy, start = 1e9) {
    const sweeps = {};
    for (let residual = start; residual > 1; ) {
      const { name, factor } = strategy.scheme;
      residual *= factor;
      sweeps[name] = (sweeps[name] ?? 0) + 8;
      const failure = strategy.update({ sweeps: 8, norm: 1, changeNorm: 1 }, { residual, error: residual, change: 1 });
      if (failure) return { sweeps, failure };
    }
    return { sweeps };
  }

  test("keeps a scheme whose end is near, and tries no other", () => {
    expect(Object.keys(run(adaptive({ start: [quick, slow] })).sweeps)).toEqual(["first", "quick"]);
  });

  test("keeps it under a stricter test, whose residuals begin higher", () => {
    const strategy = adaptive({ start: [quick, slow] });
    run(strategy);
    strategy.changeTest();
    expect(Object.keys(run(strategy, 1e12).sweeps)).toEqual(["quick"]);
  });

  test("gives each slow scheme one trial, and says why it leaves it", () => {
    const { monitor, told, explanations } = recorder();
    expect(run(adaptive({ start: [slow, slower, quick] }, monitor)).sweeps).toMatchObject({ slow: 64, slower: 64 });
    expect(told()).toEqual(["chose slow", "chose slower", "chose quick"]);
    expect(explanations[2]).toMatchObject({ reason: "slower is slow", figures: { sweeps: 136 } });
  });

  test("gives nearly all sweeps to the best of several slow schemes", () => {
    const { sweeps } = run(adaptive({ start: [slower, slow, fake("stuck", 1)] }));
    expect(sweeps.slower + sweeps.stuck).toBeLessThan(sweeps.slow / 20);
  });

  test("gives up where no scheme makes progress", () => {
    expect(run(adaptive({ start: [fake("stuck", 1)] })).failure).toBe("too slow");
  });

  test("leaves acceleration once the change is a rounding error", () => {
    const strategy = adaptive({ start: [quick], rounding: [slow] });
    const names = [1, 1e-10, 1e-16, 1e-16].map((changeNorm) => {
      strategy.update({ sweeps: 8, norm: 1, changeNorm }, { residual: 2, error: 2, change: 1 });
      return strategy.scheme.name;
    });
    expect(names).toEqual(["quick", "quick", "slow", "slow"]);
  });

  test("answers a false convergence with its remedy, but not for ever", () => {
    const strategy = adaptive({ metastability: [slow, quick] });
    expect(strategy.recover("oscillation")).toBe("oscillation");
    expect(strategy.recover("metastability")).toBeUndefined();
    expect(strategy.scheme).toBe(slow);
    expect(strategy.recover("metastability")).toBe("metastability");
  });
});

describe("the convergence monitor", () => {
  function after(steps, norm, change) {
    const monitor = new ConvergenceMonitor();
    for (let step = 0; step < steps; step++) {
      monitor.record({ sweeps: 10, norm }, { residual: Math.exp(50 - step), change });
    }
    return monitor;
  }

  test("reads the rate of a geometric decay", () => {
    const monitor = after(20, 1, 1);
    expect(monitor.rate).toBeCloseTo(0.1, 12);
    expect(monitor.remaining).toBeCloseTo(310 + 10 * Math.log(11), 8);
    expect(monitor.failure(1)).toBeUndefined();
  });

  test("says why to give up", () => {
    expect(after(1, Number.POSITIVE_INFINITY, 1).failure(1)).toBe("diverged");
    expect(after(20, 1, Number.EPSILON).failure(1)).toBe("stagnated");
    expect(after(20, 1, 1).failure(1e11)).toBe("too slow");
  });
});

test("Anderson acceleration solves n linear equations in n + 2 steps, and returns what it borrows", () => {
  using arena = workspace.arena();
  // By symmetry there are three unknowns.
  const system = walk(arena, 6);
  using _chain = system.chain;
  using vectors = new WorkVectors(system.chain, 20);
  const scheme = new Anderson(fixedPoint(system, jacobi(system), { name: "jacobi" }), 8);
  for (let step = 0; step < 4; step++) scheme.step(vectors);
  expect(vectors.room).toBe(13);
  scheme.step(vectors);
  scheme.reset(vectors);
  expect(vectors.room).toBe(17);
  expect(Array.from(vectors.current)).toEqual([3, 5, 6, 6, 5, 3].map((time) => expect.closeTo(time, 6)));
});

test("a solver goes on where it stopped, under a stricter test", () => {
  using arena = workspace.arena();
  const system = walk(arena, 6);
  using _chain = system.chain;
  const sweepsTo = (...targets) => {
    const strategy = new FixedStrategy(system, fixedPoint(system, jacobi(system), { name: "jacobi" }));
    using solver = new IterativeSolver(system, strategy, accuracy, 3);
    const weights = () => ({ values: solver.current, floor: 1 });
    for (const target of targets) expect(finish(solver.solve(residualTest("", target, weights)))).toBe("converged");
    expect(solver.current[2]).toBeCloseTo(6, 7);
    return solver.sweeps;
  };
  expect(sweepsTo(1e-3, 1e-10)).toBe(sweepsTo(1e-10));
});

test("a refusal has a reason code and names the way out", () => {
  using arena = workspace.arena();
  const problem = walk(arena, 20);
  using _chain = problem.chain;
  const diverging = () => solveAbsorption(problem, { ...accuracy, method: "jor", omega: 1.9 });
  const refusal = { reason: "convergence", method: "jor", alternatives: ["auto"] };
  expect(diverging).toThrow(expect.objectContaining({ refusal }));
});

test("GMRES needs a fraction of the sweeps of Gauss-Seidel, and fewer with a longer basis", () => {
  using arena = workspace.arena();
  const problem = walk(arena, 100);
  using _chain = problem.chain;
  const [gs, short, long] = [{ method: "gs" }, { method: "gmres", restart: 3 }, { method: "gmres" }].map((options) => {
    const { values, errors, stats } = solveAbsorption(problem, { ...accuracy, ...options });
    expect(Math.abs(values[49] - 1275)).toBeLessThanOrEqual(errors[49]);
    return stats.iterations;
  });
  expect(short).toBeLessThan(gs / 3);
  expect(long).toBeLessThan(short / 3);
});
