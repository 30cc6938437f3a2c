import { afterAll, describe, expect, test } from "vitest";
import { Workspace } from "../src/kernels/index.js";
import { solveTransient, solveTransientVector, transientMethods } from "../src/transient/index.js";
import { chainOf } from "./support/chains.js";

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());

describe.each(Object.keys(transientMethods))("%s", (method) => {
  const options = { method, epsilon: 1e-8, absolute: false };

  test.each(["left", "right"] as const)("solves a repairable unit from the %s", (side) => {
    using arena = workspace.arena();
    using chain = chainOf(workspace, 2, [
      [0, 1, 1],
      [1, 0, 4],
    ]);
    const weights = chain.paged(arena, [1, 0]);
    const times = [2, 0, 0.1];
    const measures = [{ weights }, { weights, accumulated: true }];
    const { values } = solveTransient({ chain, side, start: [1, 0], times, measures }, options);
    times.forEach((time, at) => {
      [0.8 + 0.2 * Math.exp(-5 * time), 0.8 * time - 0.04 * Math.expm1(-5 * time)].forEach((exact, measure) => {
        expect(Math.abs(values[at][measure].value - exact)).toBeLessThanOrEqual(values[at][measure].error.size);
        expect(values[at][measure].error.size).toBeLessThanOrEqual(1e-8 * exact);
      });
    });
  });

  test("leaves a chain without transitions as it is", () => {
    using chain = chainOf(workspace, 2, []);
    const { values } = solveTransientVector(
      { chain, side: "right", start: [3, 0], time: 7, accumulated: true },
      options,
    );
    expect(values[0]).toBeCloseTo(21, 6);
    expect(values[1]).toBe(0);
  });
});
