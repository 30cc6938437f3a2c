import { afterAll, describe, expect, test } from "vitest";
import { solveTransient } from "../src/methods/index.js";
import { Workspace } from "../src/runtime/index.js";
import { ClosedFormProcess } from "../src/transient/uniformization/ace/closed-form.js";
import { Ace, ModifiedAce } from "../src/transient/uniformization/ace/evaluators.js";
import { LayeredProcess } from "../src/transient/uniformization/layered.js";
import { chainOf } from "./support/chains.js";
import { taylor } from "./support/transient.js";

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());

const horizons = [{ time: 1 }, { time: 0.5, accumulated: true }];
const processes = {
  lu: (greatestRate) => new LayeredProcess(horizons, { leastRate: 0, greatestRate }, 1e-30),
  ace: (greatestRate) => new ClosedFormProcess("ace", horizons, greatestRate, (math) => new Ace(math)),
  "modified-ace": (greatestRate) =>
    new ClosedFormProcess("modified-ace", horizons, greatestRate, (math, rate) => new ModifiedAce(math, rate)),
};

describe.each(Object.entries(processes))("the jump probabilities of %s", (_, make) => {
  test.each([
    { name: "distinct rates", rates: [1, 2, 3, 5, 5, 5, 5] },
    { name: "repeated rates", rates: [2, 2, 3, 5, 5, 5, 5] },
    { name: "rates that fall and return", rates: [3, 1, 3, 3, 2, 1, 6, 6, 6, 6] },
    { name: "one rate", rates: [4, 4, 4, 4, 4] },
  ])("are those of the birth process with $name", ({ rates }) => {
    const births = rates.map((rate, epoch) => [epoch, epoch + 1, rate] as const);
    const start = [1, ...rates.map(() => 0)];
    const exact = horizons.map(({ time, accumulated }) => taylor(births, "left", start, time, accumulated));
    const jumps = make(Math.max(...rates));
    let tail = 1;
    rates.forEach((rate, epoch) => {
      expect(jumps.next(rate)).toBe(rate);
      tail -= exact[0][epoch];
      for (const at of [0, 1]) expect(jumps.weights[at]).toBeCloseTo(exact[at][epoch], 11);
      expect(jumps.tails[0]).toBeCloseTo(tail, 9);
    });
  });

  test("stay at the greatest rate once it was needed", () => {
    const jumps = make(5);
    expect([1, 5, 2].map((needed) => jumps.next(needed))).toEqual([1, 5, 5]);
  });
});

/** Components fail one by one; when only a few are left, each is repaired at a high rate. */
function solveRepairman(method, time, components = 60) {
  const transitions = Array.from({ length: components }, (_, failed) => [
    [failed, failed + 1, components - failed] as const,
    [failed, Math.max(0, failed - 1), failed > 50 ? 1000 * failed : 0] as const,
  ]).flat();
  using arena = workspace.arena();
  using chain = chainOf(workspace, components + 1, transitions, 4);
  const failed = Array.from({ length: components + 1 }, (_, state) => state);
  const problem = { chain, side: "left" as const, start: failed.map((count) => Number(count === 0)), times: [time] };
  const options = { method, epsilon: 1e-8, absolute: true, instrument: true };
  return solveTransient({ ...problem, measures: [{ weights: chain.paged(arena, failed) }] }, options);
}

describe("a chain whose fast states are far away", () => {
  test("takes lu a hundredth of the steps and operations of su", () => {
    const [su, lu] = ["su", "lu"].map((method) => solveRepairman(method, 0.2));
    for (const { values } of [su, lu]) expect(values[0][0].value).toBeCloseTo(-60 * Math.expm1(-0.2), 7);
    expect(100 * lu.stats.iterations).toBeLessThan(su.stats.iterations);
    expect(100 * lu.stats.operations.total).toBeLessThan(su.stats.operations.total);
  });

  test("takes su two operations for each transition and step", () => {
    const { stats } = solveRepairman("su", 0.01);
    expect(stats.operations.products).toBe(2 * (60 + 9) * stats.iterations);
  });

  test.each(["ace", "modified-ace"])("makes %s refuse", (method) => {
    expect(() => solveRepairman(method, 0.3)).toThrow(
      expect.objectContaining({ refusal: { reason: "instability", method, alternatives: ["lu"] } }),
    );
  });
});
