import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { solveTransient } from "../src/methods/index.js";
import { Workspace } from "../src/runtime/index.js";
import { Restriction, Reversal } from "../src/transient/index.js";
import { birthDeath, compressedOf, independent, toggle } from "./support/chains.js";
import { recorder } from "./support/monitor.js";
import { expectCovered, relative, taylor, unit } from "./support/transient.js";

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());

const between = (min, max, length) =>
  fc.array(fc.double({ min, max, noNaN: true }), { minLength: length, maxLength: length });

describe("with any positive vector for the occupancy", () => {
  const SIZE = 5;
  const cases = fc.record({
    // The diagonal stands for absorption.
    rates: between(0, 2, SIZE * SIZE),
    start: between(0.01, 1, SIZE),
    weights: between(0.01, 3, SIZE),
    values: between(0.3, 1, SIZE),
    accumulated: fc.boolean(),
  });

  function check(reformulate, allowed) {
    const property = fc.property(cases, ({ rates, start, weights, values, accumulated }) => {
      const transitions = rates.map(
        (rate, at) => [at % SIZE, at % (SIZE + 1) ? Math.floor(at / SIZE) : -1, rate] as const,
      );
      using arena = workspace.arena();
      using chain = compressedOf(workspace, { size: SIZE, transitions });
      const measures = [{ weights: chain.paged(arena, weights), accumulated }];
      const problem = { chain, side: "left", start, times: [0.05, 0.3], measures };
      using other = reformulate(problem, { values: Float64Array.from(values), shift: 2 });
      const found = other.valuesFrom(solveTransient(other.problem, relative("su", 1e-10)).values);
      problem.times.forEach((time, at) => {
        const x = taylor(transitions, "left", start, time, accumulated);
        const exact = x.reduce((sum, mass, state) => sum + mass * weights[state], 0);
        expectCovered(found[at][0], exact, allowed * exact);
      });
    });
    fc.assert(property, { numRuns: 40 });
  }

  test("the reversed chain gives the same measure", () => {
    check((problem, occupancy) => new Reversal(problem, problem.measures[0], occupancy), 1e-9);
  });

  test("the error of a restriction covers the states that it leaves out", () => {
    const sizes = [];
    check((problem, occupancy) => {
      const restriction = new Restriction(problem, occupancy, 8);
      sizes.push(restriction.problem.chain.size);
      return restriction;
    }, Infinity);
    expect(Math.min(...sizes)).toBeLessThan(SIZE);
  });
});

test("a restriction counts the mass that flows out of it", () => {
  using arena = workspace.arena();
  using chain = compressedOf(workspace, { size: 2, transitions: [[0, 1, 1e-6]] });
  const measures = [{ weights: chain.paged(arena, [0, 1]) }];
  const problem = { chain, side: "left", start: [1, 0], times: [1], measures } as const;
  using restriction = new Restriction(problem, { values: Float64Array.of(1, 1e-6), shift: 1 }, 1e-5);
  const [[found]] = restriction.valuesFrom(solveTransient(restriction.problem, relative("su")).values);
  expect(found.value).toBe(0);
  expectCovered(found, -Math.expm1(-1e-6), 3e-6);
});

describe("auto on a wide chain over 1e8 jumps", () => {
  test("gives the tiny probability that four units are down, at a late time and an early one", () => {
    const units = Array.from({ length: 12 }, (_, at) => [1e-6 * (at + 1), 0.3 * 1.9 ** at]);
    const product = independent(...units.map(([failure, repair]) => toggle(failure, repair)));
    const isDown = Array.from({ length: product.size }, (_, state) =>
      Number(state.toString(2).replaceAll("0", "").length >= 4),
    );
    using arena = workspace.arena();
    using chain = compressedOf(workspace, product);
    const times = [1e5, 1e-3];
    const problem = {
      chain,
      side: "left",
      start: unit(chain.size, 0),
      times,
      measures: [{ weights: chain.paged(arena, isDown) }],
    } as const;
    const { values, method, warnings } = solveTransient(problem, relative("auto"));
    times.forEach((time, at) => {
      const byCount = units.reduce(
        (before, [failure, repair]) => {
          const down = (-failure / (failure + repair)) * Math.expm1(-(failure + repair) * time);
          return before.concat(0).map((mass, count) => mass * (1 - down) + (before[count - 1] ?? 0) * down);
        },
        [1],
      );
      const exact = byCount.slice(4).reduce((sum, mass) => sum + mass);
      expect(exact).toBeLessThan(1e-19);
      expectCovered(values[at][0], exact, 1e-6 * exact);
    });
    expect(method).toMatch(/^reversal\+/);
    expect(warnings).toEqual([]);
  });

  test("gives the tiny probability that a queue overflows beside two busy ones", () => {
    const queue = (size, arrival) => ({
      size,
      transitions: birthDeath(
        size,
        () => arrival,
        () => 1,
      ),
    });
    const rare = queue(16, 0.01);
    const overflow = (product) => {
      const full = Array.from({ length: product.size }, (_, state) => (state >= (15 * product.size) / 16 ? 0.01 : 0));
      const transitions = [...product.transitions, ...full.map((rate, state) => [state, -1, rate])];
      using arena = workspace.arena();
      using chain = compressedOf(workspace, { size: product.size, transitions });
      const measures = [{ weights: chain.paged(arena, full), accumulated: true }];
      const { monitor, told } = recorder();
      const options = { ...relative(product === rare ? "expm" : "auto"), monitor };
      const { values } = solveTransient(
        { chain, side: "left", start: unit(chain.size, 0), times: [2e7], measures },
        options,
      );
      return { ...values[0][0], told: told() };
    };
    const { value: exact } = overflow(rare);
    const found = overflow(independent(rare, queue(12, 0.9), queue(12, 0.8)));
    expectCovered(found, exact, 1e-6 * exact);
    expect(found.told).toContain("chose a restriction");
  });
});
