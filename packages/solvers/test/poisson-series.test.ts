import { afterAll, expect, test } from "vitest";
import { Workspace } from "../src/runtime/index.js";
import { PoissonSeries, uniformize } from "../src/transient/index.js";
import { chainOf, toggle } from "./support/chains.js";

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());

test("a series gives the generating function of each Poisson number, short by at most its tail", () => {
  const [means, z, tail] = [[0, 3, 400], 0.999, 1e-9];
  const sums = means.map(() => 0);
  let power = 1;
  new PoissonSeries(means, tail).sum({ step: () => (power *= z), add: (at, weight) => (sums[at] += weight * power) });
  means.forEach((mean, at) => {
    expect(Math.abs(Math.exp(mean * (z - 1)) - tail / 2 - sums[at])).toBeLessThanOrEqual(0.501 * tail);
  });
});

test("a series in descending order is Horner's rule", () => {
  let sum = 0;
  new PoissonSeries([7]).sum(
    { step: () => (sum *= 0.5), add: (_, weight) => (sum += weight) },
    undefined,
    "descending",
  );
  expect(sum).toBeCloseTo(Math.exp(-3.5), 15);
});

test("uniformization on an operator gives a vector and its integral", () => {
  using arena = workspace.arena();
  using operator = chainOf(workspace, 2, toggle(1, 3).transitions);
  const horizons = [false, true].map((accumulated) => ({ time: 0.5, accumulated, sum: arena.vector(2) }));
  uniformize({ operator, rate: 3, side: "left", start: [1, 0], horizons });
  expect(horizons[0].sum[1]).toBeCloseTo(-Math.expm1(-2) / 4, 14);
  expect(horizons[1].sum[1]).toBeCloseTo((0.5 + Math.expm1(-2) / 4) / 4, 14);
});
