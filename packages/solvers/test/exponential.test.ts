import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { exponential } from "../../checker/src/public.js";
import { padeChange } from "../src/expm/pade.js";
import { Projection } from "../src/expm/projection.js";
import { Dense } from "../src/matrix/index.js";
import { Workspace } from "../src/runtime/index.js";
import { poissonTail, taylor } from "./support/transient.js";

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());

describe("dense matrices", () => {
  test.each([1, 7, 53, 261])("of size %d multiply as the definition says", (size) => {
    using arena = workspace.arena();
    const dense = new Dense(workspace, size);
    const [a, b, c] = [3, 5, 7].map((seed) => {
      const matrix = dense.matrix(arena);
      matrix.set(matrix.map((_, at) => ((at * seed) % 11) - 5));
      return matrix;
    });
    dense.multiply(c, a, b);
    const { width } = dense;
    const plain = c.map((_, at) =>
      dense.row(a, Math.floor(at / width)).reduce((sum, value, k) => sum + value * b[k * width + (at % width)], 0),
    );
    expect(c.findIndex((value, at) => value !== plain[at])).toBe(-1);
  });

  test("have an exponential even where elimination must pivot", () => {
    using arena = workspace.arena();
    const dense = new Dense(workspace, 2);
    const turn = dense.matrix(arena);
    turn[1] = Math.PI;
    turn[dense.width] = -Math.PI;
    padeChange(dense, turn);
    dense.addToDiagonal(turn, 1);
    [-1, 0, 0, -1].forEach((exact, at) => {
      expect(turn[(at >> 1) * dense.width + (at & 1)]).toBeCloseTo(exact, 13);
    });
  });
});

describe("a projection", () => {
  function longestPiece(columns, longest, pace) {
    using arena = workspace.arena();
    return new Projection(arena, workspace).longestPiece(columns, longest, pace);
  }

  test("bounds the integral of the magnitude of a residual whose own integral is 0", () => {
    const { length, end, integral, excess } = longestPiece(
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
    expect(excess).toBeGreaterThan(40);
    expect(excess).toBeLessThan(45);
  });

  test("stops where the residual of a line of stages would pass the pace, however small that is", () => {
    const stages = Array.from({ length: 30 }, (_, at) =>
      Array.from({ length: 30 }, (_, row) => Number(row === at + 1) - Number(row === at)),
    );
    for (const pace of [1e-6, 1e-12, 1e-18]) {
      const { length, excess } = longestPiece(stages, 1000, pace);
      expect(excess).toBeLessThanOrEqual(pace * length);
      expect(excess).toBeGreaterThanOrEqual(poissonTail(length, 29));
      expect(poissonTail(1.5 * length, 29)).toBeGreaterThan(pace * 1.5 * length);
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
