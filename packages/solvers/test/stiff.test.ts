import { afterAll, describe, expect, test } from "vitest";
import { solveTransient } from "../src/methods/index.js";
import { Workspace } from "../src/runtime/index.js";
import { birthDeath, chainOf, independent, toggle } from "./support/chains.js";
import { recorder } from "./support/monitor.js";
import { expectCovered, pairFailure, poissonTail, relative, solverOn, unit } from "./support/transient.js";

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());
const solveOne = solverOn(workspace);

describe("a stiff chain", () => {
  const fast = {
    size: 2,
    transitions: birthDeath(
      2,
      () => 300,
      () => 700,
    ),
  };
  const slow = {
    size: 20,
    transitions: birthDeath(
      20,
      (n) => 0.1 * (19 - n),
      (n) => 0.3 * n,
    ),
  };
  const { size, transitions } = independent(slow, ...Array(7).fill(fast));
  const level = Array.from({ length: size }, (_, state) => state >> 7);
  const exact = (19 / 4) * (5 + Math.expm1(-2) / 0.4);

  test.each([
    ["auto", "chebyshev"],
    ["chebyshev", "chebyshev"],
    ["krylov", "krylov"],
  ])("takes %s far fewer products than its 24,500 jumps", (method, chosen) => {
    const found = solveOne(size, transitions, level, { time: 5, accumulated: true }, relative(method));
    expectCovered(found, exact, 1e-6 * exact);
    expect(found.method).toBe(chosen);
    expect(found.stats.iterations).toBeLessThan(5000);
  });

  test.each([
    ["left", false],
    ["left", true],
    ["right", false],
    ["right", true],
  ] as const)("goes from uniformization to Krylov steps as it settles: %s, accumulated %s", (side, accumulated) => {
    const ring = {
      size: 50,
      transitions: Array.from({ length: 50 }, (_, state) => [state, (state + 1) % 50, 200] as const),
    };
    const decay = {
      size: 60,
      transitions: birthDeath(
        60,
        (n) => 0.1 * (59 - n),
        (n) => 0.3 * n,
      ),
    };
    const both = independent(decay, ring);
    const levels = Array.from({ length: both.size }, (_, state) => Math.floor(state / 50));
    const [start, weights] = side === "left" ? [unit(both.size, 0), levels] : [levels, unit(both.size, 0)];
    using arena = workspace.arena();
    using chain = chainOf(workspace, both.size, both.transitions);
    const times = [5, 3000];
    const measures = [{ weights: chain.paged(arena, weights), accumulated }];
    const { monitor, told } = recorder();
    const found = solveTransient({ chain, side, start, times, measures }, { ...relative("auto"), monitor });
    times.forEach((time, at) => {
      const rise = -Math.expm1(-0.4 * time);
      const mean = (59 / 4) * (accumulated ? time - rise / 0.4 : rise);
      expectCovered(found.values[at][0], mean, 1e-6 * mean);
      expect(found.values[at][0].error.kind).toBe("bound");
    });
    expect(told()).toEqual(expect.arrayContaining(["left chebyshev", "chose krylov"]));
    expect(told().findLast((line) => line.endsWith("krylov"))).toBe("chose krylov");
    expect(found.stats.iterations).toBeLessThan(60_000);
  });

  test.each([false, true])(
    "at rest in its slow states is one Krylov step from its end: accumulated %s",
    (accumulated) => {
      const [failure, repair, time] = [0.001, 100, 1000];
      const crew = {
        size: 10,
        transitions: birthDeath(
          10,
          () => 0.01,
          (n) => 0.2 * n,
        ),
      };
      const system = independent(...Array(5).fill(toggle(failure, repair)), crew, crew);
      const down = Array.from({ length: system.size }, (_, state) => Number(state >= system.size / 2));
      const found = solveOne(system.size, system.transitions, down, { time, accumulated }, relative("auto"));
      const exact = (failure / (failure + repair)) * (accumulated ? time - 1 / (failure + repair) : 1);
      expectCovered(found, exact, 1e-6 * exact, 0);
      expect(found.method).toBe("krylov");
      expect(found.stats.iterations).toBeLessThan(5000);
    },
  );

  test.each([1e-1, 1e-3, 1e-8])("that oscillates stays within the bound of krylov at an epsilon of %s", (epsilon) => {
    const ring = Array.from({ length: 400 }, (_, state) => [state, (state + 1) % 400, 1] as const);
    const beyond = ring.map(([state]) => Number(state > 200));
    expectCovered(
      solveOne(400, ring, beyond, { time: 200 }, relative("krylov", epsilon)),
      poissonTail(200, 200),
      epsilon,
    );
  });

  test("that turns in a circle makes auto give up Chebyshev polynomials", () => {
    const ring = Array.from({ length: 9000 }, (_, state) => [state, (state + 1) % 9000, 1] as const);
    const beyond = ring.map(([state]) => Number(state > 8000));
    const { monitor, told } = recorder();
    const found = solveOne(9000, ring, beyond, { time: 8000 }, { ...relative("auto"), monitor });
    expect(told()).toEqual([
      "chose lu",
      "chose time stepping",
      "chose chebyshev",
      "left chebyshev",
      "left time stepping",
      "proved the transient error",
    ]);
    expectCovered(found, poissonTail(8000, 8000), 1e-6, 1e-9);
    expect(found.method).toBe("lu");
  });
});

describe("a reliable pair among many other parts", () => {
  const repair = 10;
  /** The system fails when the second of the pair does. */
  function systemOf(failure, otherFailure) {
    const { size, transitions } = independent(toggle(2 * failure, repair), ...Array(13).fill(toggle(otherFailure, 30)));
    const fatal = Array.from({ length: size }, (_, state) => (state >= size / 2 ? failure : 0));
    const leaks = fatal.map((rate, state) => [state, -1, rate] as const).slice(size / 2);
    const solve = (time, method) =>
      solveOne(size, [...transitions, ...leaks], fatal, { time, accumulated: true }, relative(method));
    return { solve, failedBy: pairFailure(failure, repair).cdf };
  }

  test.each(["auto", "krylov"])("is followed by %s over 1e13 jumps of the fastest state", (method) => {
    const { solve, failedBy } = systemOf(1e-5, 1e-5);
    const found = solve(3e10, method);
    expectCovered(found, failedBy(3e10), 1e-6 * failedBy(3e10), 1e-15);
    expect(found.stats.iterations).toBeLessThan(5000);
  });

  test("gets its real error and a warning where its own jumps are too many for epsilon", () => {
    const { solve, failedBy } = systemOf(1e-5, 0.1);
    const found = solve(3e10, "auto");
    expectCovered(found, failedBy(3e10), 1e-3, 1e-15);
    expect(found.warnings).toEqual([expect.stringContaining("out of reach")]);
  });
});
