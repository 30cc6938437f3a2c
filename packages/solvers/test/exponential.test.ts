import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { exponential } from "../../checker/src/public.js";
import { Dense } from "../src/matrix/index.js";
import { Workspace } from "../src/runtime/index.js";
import { padeChange } from "../src/transient/dense/pade.js";
import { Projection } from "../src/transient/stepping/projection.js";
import { poissonTail, taylor } from "./support/transient.js";

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());

describe("dense matrices", () => {
  test.each([1, 7, 53, 261])("of size %d multiply as the definition says", (size) => {
    using arena = workspace.arena();
    const [a, b, c] = [3, 5, 7].map((seed) => {
      const matrix = new Dense(workspace, arena, size);
      for (let row = 0; row < size; row++)
        matrix.row(row).set(matrix.row(row).map((_, at) => ((at * seed + row) % 11) - 5));
      return matrix;
    });
    c.setProduct(a, b);
    const [x, y] = [arena.copyOf(a.row(0)), arena.vector(size)];
    const dot = (entry) => x.reduce((sum, value, k) => sum + value * entry(k), 0);
    b.multiply("left", x, y, 2, 3);
    expect([...y]).toEqual([...x].map((value, at) => 2 * (dot((k) => b.row(k)[at]) + 3 * value)));
    b.multiply("right", x, y, 2, 3);
    expect([...y]).toEqual([...x].map((value, at) => 2 * (dot((k) => b.row(at)[k]) + 3 * value)));
    for (let row = 0; row < size; row++) {
      b.multiply("left", a.row(row), y);
      expect(y.findIndex((value, at) => value !== c.row(row)[at])).toBe(-1);
    }
  });

  test("have an exponential even where elimination must pivot", () => {
    using arena = workspace.arena();
    const turn = new Dense(workspace, arena, 2);
    turn.row(0)[1] = Math.PI;
    turn.row(1)[0] = -Math.PI;
    padeChange(turn);
    turn.addToDiagonal(1);
    [-1, 0, 0, -1].forEach((exact, at) => {
      expect(turn.row(at >> 1)[at & 1]).toBeCloseTo(exact, 13);
    });
  });
});

describe("a projection", () => {
  function longestSubinterval(columns, longest, rate) {
    using arena = workspace.arena();
    return new Projection(arena, workspace, columns.length).longestSubinterval({ columns, start: [1] }, longest, rate);
  }

  test("bounds the integral of the magnitude of a residual whose own integral is 0", () => {
    const { length, end, integral, residualIntegral } = longestSubinterval(
      [
        [0, 1],
        [-1, 0],
      ],
      20 * Math.PI,
      1,
    );
    expect(length).toBe(20 * Math.PI);
    expect(end[0]).toBeCloseTo(1, 12);
    expect(integral[1]).toBeCloseTo(0, 12);
    // The integral of |sin| is 40, and Cauchy and Schwarz lose a factor of π / √8.
    expect(residualIntegral).toBeGreaterThan(40);
    expect(residualIntegral).toBeLessThan(45);
  });

  test("stops where the residual of a line of stages would pass the rate, however small that is", () => {
    const stages = Array.from({ length: 30 }, (_, at) =>
      Array.from({ length: 30 }, (_, row) => Number(row === at + 1) - Number(row === at)),
    );
    for (const rate of [1e-6, 1e-12, 1e-18]) {
      const { length, residualIntegral } = longestSubinterval(stages, 1000, rate);
      expect(residualIntegral).toBeLessThanOrEqual(rate * length);
      expect(residualIntegral).toBeGreaterThanOrEqual(poissonTail(length, 29));
      expect(poissonTail(1.5 * length, 29)).toBeGreaterThan(rate * 1.5 * length);
    }
  });
});

describe("exponential", () => {
  test.each(["uniformization", "pade"] as const)("by %s agrees with the Taylor series", (approximant) => {
    const transition = fc.tuple(fc.nat(4), fc.integer({ min: -1, max: 4 }), fc.constantFrom(0.1, 1, 7));
    const property = fc.property(fc.array(transition), fc.constantFrom(0, 0.01, 3), (transitions, time) => {
      const generator = Array.from({ length: 5 }, () => [0, 0, 0, 0, 0]);
      for (const [source, target, rate] of transitions.filter(([from, to]) => from !== to)) {
        generator[source][source] -= rate;
        if (target >= 0) generator[source][target] += rate;
      }
      exponential(generator, time, { approximant }).forEach((row, source) => {
        const start = row.map((_, state) => Number(state === source));
        expect(row).toEqual(taylor(transitions, "left", start, time).map((exact) => expect.closeTo(exact, 11)));
      });
    });
    fc.assert(property, { numRuns: 15 });
  });

  test("keeps a probability of 1e-65", () => {
    const generator = Array.from({ length: 51 }, (_, row) =>
      Array.from({ length: 51 }, (_, column) => (row < 50 ? Number(column === row + 1) - Number(column === row) : 0)),
    );
    expect(exponential(generator)[0][50] / poissonTail(1, 49)).toBeCloseTo(1, 11);
  });

  test("reaches the steady state at any time", () => {
    const [[up, down]] = exponential(
      [
        [-1e-9, 1e-9],
        [3, -3],
      ],
      1e200,
    );
    expect(down / up / (1e-9 / 3)).toBeCloseTo(1, 12);
  });

  test.each([
    [[[0, 0]], 1, /Row 0 has 2 entries/],
    [
      [
        [1, -1],
        [0, 0],
      ],
      1,
      /row 0 and column 1 is -1/,
    ],
    [
      [
        [0, 0],
        [2, -1],
      ],
      1,
      /Row 1 sums to 1/,
    ],
    [[[Number.NaN]], 1, /no rate/],
    [[[0]], -1, /time/],
  ])("rejects %j at time %d", (generator, time, message) => {
    expect(() => exponential(generator, time)).toThrow(message);
  });
});
