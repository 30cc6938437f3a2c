import { OutOfReachError } from "@sojourn/bdd";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { Factors } from "../src/direct/index.js";
import { solveTransientVector } from "../src/methods/index.js";
import { Workspace } from "../src/runtime/index.js";
import { birthDeath, chainOf, independent, toggle } from "./support/chains.js";
import { expectCovered, poissonTail, relative, solverOn } from "./support/transient.js";

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());
const solveOne = solverOn(workspace);

const SIZE = 24;
const state = fc.nat(SIZE - 1);
const rate = fc.integer({ min: -8, max: 4 }).map((power) => 10 ** power);
const stiffChains = fc
  .array(fc.tuple(state, fc.integer({ min: -1, max: SIZE - 1 }), rate), { minLength: 30, maxLength: 90, size: "max" })
  .map((transitions) => transitions.filter(([source, target]) => source !== target));
const vectors = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: SIZE, maxLength: SIZE });

describe.each(["left", "right"] as const)("from the %s", (side) => {
  test("the factors solve each equation to its last digits", () => {
    const solves = (transitions, shift, given) => {
      using arena = workspace.arena();
      using chain = chainOf(workspace, SIZE, transitions);
      const x = arena.copyOf(given);
      Factors.of(arena, chain, shift, Infinity, {}).solve(side, x);
      const [inflow, outflow] = [[...given], x.map((value) => shift * value)];
      for (const [source, target, rate] of transitions) {
        outflow[source] += rate * x[source];
        if (target >= 0 && side === "left") inflow[target] += rate * x[source];
        if (target >= 0 && side === "right") inflow[source] += rate * x[target];
      }
      for (const [at, flow] of inflow.entries()) expect(outflow[at] / flow).toBeCloseTo(1, 13);
    };
    fc.assert(fc.property(stiffChains, rate, vectors, solves), { numRuns: 40 });
  });

  test("the resolvent agrees with squaring within its bound, over any horizon", () => {
    const agrees = (transitions, start, power, accumulated) => {
      const hastened = transitions.map(([source, target, rate]) => [source, target, rate * 10 ** power]);
      using chain = chainOf(workspace, SIZE, hastened);
      const options = { epsilon: 1e-8, absolute: true };
      const [found, other] = ["resolvent", "expm"].map((method) =>
        solveTransientVector({ chain, side, start, time: 1, accumulated }, { ...options, method }),
      );
      for (const [at, value] of found.values.entries()) {
        expect(Math.abs(value - other.values[at])).toBeLessThanOrEqual(found.errors[at] + other.errors[at]);
        expect(found.errors[at]).toBeLessThanOrEqual(options.epsilon);
      }
    };
    const property = fc.property(stiffChains, vectors, fc.integer({ min: -2, max: 14 }), fc.boolean(), agrees);
    fc.assert(property, { numRuns: 30 });
  });
});

test("the resolvent follows a chain that turns in a circle", () => {
  const ring = Array.from({ length: 400 }, (_, at) => [at, (at + 1) % 400, 1] as const);
  const beyond = ring.map(([at]) => Number(at > 200));
  expectCovered(solveOne(400, ring, beyond, { time: 200 }, relative("resolvent")), poissonTail(200, 200), 1e-6);
});

test.each(["auto", "resolvent"])("%s follows a slow leak beside a busy queue over 1e20 jumps", (method) => {
  const [leak, time] = [1e-18, 2e18];
  const queue = birthDeath(
    6000,
    () => 30,
    () => 31,
  );
  const leaks = Array.from({ length: 6000 }, (_, at) => [at, -1, leak] as const);
  const found = solveOne(6000, [...queue, ...leaks], Array(6000).fill(1), { time }, relative(method));
  expectCovered(found, Math.exp(-2), 1e-6 * Math.exp(-2));
  expect(found.method).toBe("resolvent");
  expect(found.stats.iterations).toBeLessThan(10_000);
});

test("the resolvent refuses a chain whose factors do not fit", () => {
  using small = new Workspace({ threads: 1, maxMemory: 2 ** 23 });
  const { size, transitions } = independent(...Array(13).fill(toggle(1, 2)));
  const solve = (method) => solverOn(small)(size, transitions, Array(size).fill(1), { time: 1 }, relative(method));
  expect(() => solve("resolvent")).toThrow(OutOfReachError);
  expect(() => solve("resolvent")).toThrow("Eliminating 8,192 states");
  expect(solve("auto").value).toBeCloseTo(1, 6);
});
