import { OutOfReachError } from "@sojourn/bdd";
import fc from "fast-check";
import { afterAll, describe, expect, test, vi } from "vitest";
import { CompressedChain } from "../src/matrix/index.js";
import { solveTransient, solveTransientVector, transientMethods } from "../src/methods/index.js";
import { Workspace } from "../src/runtime/index.js";
import { birthDeath, chainOf, independent, toggle } from "./support/chains.js";
import { recorder } from "./support/monitor.js";
import { expectSameOnThreads } from "./support/threads.js";
import { expectCovered, poissonTail, relative, solverOn, taylor, unit } from "./support/transient.js";

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());

const solveOne = solverOn(workspace);
const stages = (count, rate = 1) => Array.from({ length: count }, (_, at) => [at, at + 1, rate] as const);

const smallChains = fc.integer({ min: 1, max: 9 }).chain((size) => {
  const state = fc.nat(size - 1);
  const values = fc.array(fc.constantFrom(0, 0, 1, 2.5), { minLength: size, maxLength: size });
  const transition = fc.tuple(state, fc.integer({ min: -1, max: size - 1 }), fc.constantFrom(0.25, 1, 2));
  const side = fc.constantFrom("left" as const, "right" as const);
  return fc.record({ start: values, weights: values, side, transitions: fc.array(transition, { maxLength: 12 }) });
});

describe.each(Object.keys(transientMethods))("%s", (method) => {
  const options = { method, epsilon: 1e-5, absolute: true };

  test("agrees with the Taylor series on any small chain, within an error that meets epsilon", () => {
    const property = fc.property(smallChains, ({ start, weights, side, transitions }) => {
      using arena = workspace.arena();
      using chain = chainOf(workspace, start.length, transitions, 2);
      const times = [0.9, 0, 0.125];
      const measures = [false, true].map((accumulated) => ({ weights: chain.paged(arena, weights), accumulated }));
      const { values } = solveTransient({ chain, side, start, times, measures }, options);
      measures.forEach(({ accumulated }, measure) => {
        times.forEach((time, at) => {
          const exact = taylor(transitions, side, start, time, accumulated);
          const sum = exact.reduce((total, value, state) => total + value * weights[state], 0);
          expectCovered(values[at][measure], sum, 1e-5, 1e-12);
        });
        const whole = solveTransientVector({ chain, side, start, time: 0.9, accumulated }, options);
        taylor(transitions, side, start, 0.9, accumulated).forEach((exact, state) => {
          expectCovered({ value: whole.values[state], error: { size: whole.errors[state] } }, exact, 1e-5, 1e-12);
        });
      });
    });
    fc.assert(property, { numRuns: 25 });
  });

  test("keeps the error of a value that underflows above 0", () => {
    const found = solveOne(
      2,
      [
        [0, 1, 1e-200],
        [1, 0, 1],
      ],
      [0, 1e-200],
      { time: 1 },
      options,
    );
    expect(found.value).toBeLessThan(1e-200);
    expect(found.error.size).toBeGreaterThan(0);
  });

  test("gives its memory back", () => {
    const before = workspace.heap.used;
    solveOne(3, stages(2), [0, 0, 1], { time: 1 }, options);
    expect(workspace.heap.used).toBe(before);
  });
});

describe.each(["auto", "su", "lu", "expm"])("%s, in relative terms,", (method) => {
  test.each([17, 60, 150])("finds the tail of %d stages", (count) => {
    const exact = poissonTail(1, count - 1);
    const found = solveOne(
      count + 1,
      stages(count),
      unit(count + 1, count),
      { time: 1, pageSize: 4 },
      relative(method),
    );
    expectCovered(found, exact, 1e-6 * exact);
    expect(found.error.kind).toBe("bound");
  });

  test("finds what little is left of a chain that leaks", () => {
    const transitions = [[0, 1, 3] as const, [1, 0, 2] as const, [0, -1, 1] as const, [1, -1, 1] as const];
    expectCovered(
      solveOne(2, transitions, [1, 1], { time: 300 }, relative(method)),
      Math.exp(-300),
      1e-6 * Math.exp(-300),
    );
  });

  test.each([
    ["is 0", 3, [[0, 1, 5] as const, [1, 0, 1] as const, [2, 0, 1] as const]],
    ["underflows", 201, stages(200)],
  ])("ends on an answer that %s", (_, size, transitions) => {
    const found = solveOne(size, transitions, unit(size, size - 1), { time: 1 }, relative(method));
    expect(found).toMatchObject({ value: 0, warnings: [] });
    expect(found.error.size).toBeLessThan(1e-280);
  });

  test("holds the wanted states of a whole vector to epsilon", () => {
    using chain = chainOf(workspace, 41, stages(40), 4);
    const problem = { chain, side: "right" as const, start: unit(41, 40), time: 2, wanted: [0, 39] };
    const { values, errors } = solveTransientVector(problem, relative(method));
    for (const state of problem.wanted) {
      const exact = poissonTail(2, 39 - state);
      expectCovered({ value: values[state], error: { size: errors[state] } }, exact, 1e-6 * exact);
    }
  });
});

test.each(["auto", "su", "lu", "expm", "krylov", "resolvent"])("%s serves many times, in any order", (method) => {
  using arena = workspace.arena();
  using chain = chainOf(workspace, 2, toggle(0.01, 3).transitions);
  const times = Array.from({ length: 60 }, (_, at) => ((at * 17) % 59) * 3.3);
  const measures = [false, true].map((accumulated) => ({ weights: chain.paged(arena, [0, 1]), accumulated }));
  const { values } = solveTransient({ chain, side: "left", start: [1, 0], times, measures }, relative(method));
  times.forEach((time, at) => {
    const rise = -Math.expm1(-3.01 * time);
    [rise, time - rise / 3.01].forEach((share, kind) => {
      expectCovered(values[at][kind], share / 301, (1e-6 * share) / 301, 1e-15 * share);
    });
  });
});

test("auto gives thousands of times on a small chain to squaring at once", () => {
  using arena = workspace.arena();
  using chain = chainOf(workspace, 2, toggle(1, 1).transitions);
  const times = Array.from({ length: 2000 }, (_, at) => at / 1000);
  const { monitor, told } = recorder();
  const measures = [{ weights: chain.paged(arena, [0, 1]) }];
  const { values } = solveTransient(
    { chain, side: "left", start: [1, 0], times, measures },
    { ...relative("auto"), monitor },
  );
  expect(told()[0]).toBe("chose expm");
  for (const [at, time] of times.entries())
    expectCovered(values[at][0], -Math.expm1(-2 * time) / 2, 1e-6 * time, 1e-16 * time);
});

test.each([
  ["lu", "left"],
  ["lu", "right"],
  ["chebyshev", "left"],
] as const)("%s follows compressed rows from the %s across pages, and makes no tiles", (method, side) => {
  using arena = workspace.arena();
  using chain = new CompressedChain(workspace, 901, (visit) => {
    for (const [source, target, rate] of stages(900)) visit(source, target, rate);
  });
  const tiles = vi.spyOn(chain, "tiles", "get");
  const beyond = Array.from({ length: 901 }, (_, state) => Number(state > 600));
  const [start, weights] = side === "left" ? [unit(901, 0), beyond] : [beyond, unit(901, 0)];
  const measures = [{ weights: chain.paged(arena, weights) }];
  const { values } = solveTransient({ chain, side, start, times: [600], measures }, relative(method));
  expectCovered(values[0][0], poissonTail(600, 600), 1e-6);
  expect(tiles).not.toHaveBeenCalled();
});

test("a value below its floor owes only the error of the floor", () => {
  using arena = workspace.arena();
  using chain = chainOf(workspace, 31, stages(30));
  const weights = chain.paged(arena, unit(31, 30));
  const solve = (floor) =>
    solveTransient(
      { chain, side: "left", start: unit(31, 0), times: [1], measures: [{ weights, floor }] },
      relative("chebyshev"),
    );
  expect(() => solve(0)).toThrow(/hides the answer/);
  expect(solve(0.01).warnings).toEqual([]);
});

test("a value beyond the range of doubles is refused", () => {
  const solve = () =>
    solveOne(2, toggle(1, 1).transitions, [1e200, 1e200], { time: 1e200, accumulated: true }, relative("auto"));
  expect(solve).toThrow(expect.objectContaining({ refusal: { reason: "range" } }));
});

test("expm allows for the error in the rate of a long decay", () => {
  const found = solveOne(
    2,
    [
      [0, 1, 1e6],
      [1, 0, 1e6],
      [0, -1, 1],
      [1, -1, 1],
    ],
    [1, 1],
    { time: 600 },
    relative("expm"),
  );
  expectCovered(found, Math.exp(-600), 1e-10 * Math.exp(-600), 0);
});

test("the resolvent keeps the digits of an integral over a short time", () => {
  const found = solveOne(2, toggle(1, 1).transitions, [1, 1], { time: 1e-9, accumulated: true }, relative("resolvent"));
  expectCovered(found, 1e-9, 1e-15, 0);
});

describe("long horizons", () => {
  const wearOut = (wear) => [[0, 1, 1] as const, [1, 0, 1] as const, [0, -1, wear] as const, [1, -1, wear] as const];

  test.each(["auto", "expm"])("%s keeps a leak of 1e-12 over a time of 1e12", (method) => {
    const options = relative(method, 1e-10);
    expectCovered(solveOne(2, wearOut(1e-12), [1, 1], { time: 1e12 }, options), Math.exp(-1), 1e-10);
    const area = solveOne(2, wearOut(1e-12), [1, 1], { time: 1e12, accumulated: true }, options);
    expectCovered(area, -1e12 * Math.expm1(-1), 100);
  });

  test("pade admits that it does not", () => {
    const found = solveOne(2, wearOut(1e-12), [1, 1], { time: 1e12 }, relative("pade"));
    expectCovered(found, Math.exp(-1), 0.01);
    expect(found.warnings).toHaveLength(1);
    expect(() => solveOne(2, wearOut(1e-16), [1, 1], { time: 1e16 }, relative("pade"))).toThrow(/hides the answer/);
  });

  test.each(["su", "lu"])("%s refuses at once", (method) => {
    expect(() => solveOne(2, wearOut(1e-12), [1, 1], { time: 1e12 }, relative(method))).toThrow(OutOfReachError);
  });

  // Too large for squaring to be quick. Each switch is on with probability 1/2 in the end, and the chain is periodic.
  const switches = independent(
    ...Array.from({ length: 11 }, () => ({
      size: 2,
      transitions: birthDeath(
        2,
        () => 1,
        () => 1,
      ),
    })),
  );
  const firstIsOn = Array.from({ length: switches.size }, (_, state) => state & 1);

  test.each([1e5, 1e14])("auto proves a steady state by the time %d", (time) => {
    for (const accumulated of [false, true]) {
      const found = solveOne(
        switches.size,
        switches.transitions,
        firstIsOn,
        { time, accumulated },
        relative("auto", 1e-8),
      );
      const exact = accumulated ? time / 2 - 0.25 : 0.5;
      expectCovered(found, exact, 1e-8 * exact);
      expect(found.stats.iterations).toBeLessThan(50_000);
    }
  });

  test("auto is not put off by fast states that are out of reach", () => {
    const transitions = [...stages(3000), [3000, 0, 1e12] as const];
    const found = solveOne(3001, transitions, unit(3001, 3), { time: 2 }, relative("auto"));
    expectCovered(found, (4 / 3) * Math.exp(-2), 1e-6);
    expect(found.stats.iterations).toBeLessThan(30);
  });

  test("auto is not taken in by a vector that hardly moves", () => {
    const leaks = firstIsOn.map((_, state) => [state, -1, 1e-9] as const);
    const everywhere = firstIsOn.map(() => 1);
    const found = solveOne(
      switches.size,
      [...switches.transitions, ...leaks],
      everywhere,
      { time: 300 },
      relative("auto", 1e-9),
    );
    expectCovered(found, Math.exp(-3e-7), 1e-9);
  });
});

test("two threads give the same bits as one", async () => {
  const part = {
    size: 8,
    transitions: birthDeath(
      8,
      () => 1,
      (n) => n,
    ),
  };
  const { size, transitions } = independent(part, part, part, part, {
    size: 4,
    transitions: birthDeath(
      4,
      () => 9,
      () => 7,
    ),
  });
  await expectSameOnThreads((shared) => {
    using chain = chainOf(shared, size, transitions);
    return solveTransientVector({ chain, side: "left", start: unit(size, 0), time: 10 }, relative("lu")).values;
  });
});
