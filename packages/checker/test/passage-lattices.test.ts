// Passage times that are sums of fixed delays and a narrow random part.
import { tuning } from "@sojourn/solvers";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { recorder } from "../../solvers/test/support/monitor.js";
import { tune } from "../../solvers/test/support/tuned.js";
import { analyse, check } from "./support/ask.js";
import { erlang, expectCovered, sum } from "./support/closed-forms.js";
import { lattices } from "./support/lattices.js";
import { passage, smpOf } from "./support/semi-markov.js";

describe("lattices and long waits", () => {
  const frames = `smp module link k : [0..41];
    [] k<40 -> 0.5 : (k'=k+1) after det(5) + 0.5 : (k'=k+1) after det(7);
    [] k=40 -> (k'=41) after exp(20);
  endmodule`;
  const binomial = (k) => Math.exp(sum(k, (n) => Math.log((40 - n) / (n + 1)))) / 2 ** 40;
  const framesCdf = (time) => sum(41, (long) => binomial(long) * erlang(1, 20 * (time - 200 - 2 * long)));

  it("proves the steps of a lattice, and says how", () => {
    const { monitor, told } = recorder();
    const { row } = passage(analyse(frames, {}, { onExplain: monitor.explain }), {
      to: "k=41",
      times: [240.01, 240.5, 241.6],
    });
    for (const time of [240.01, 240.5, 241.6]) {
      expectCovered(row("cdf", time), framesCdf(time));
      expect(row("cdf", time).error.kind).toBe("bound");
    }
    expect(told()).toEqual(expect.arrayContaining(["chose rough paths", "proved Euler inversion"]));
  });

  it("follows a lattice to the horizon where no series resolves it", () => {
    // Small budgets make these 20,000 steps take the way of a million.
    tune(tuning.laplace, { workBudget: 1e8 });
    const { monitor, explanations } = recorder();
    const model = smpOf([
      [0, 0, 19_999, "det(1)"],
      [0, 2, 1, "det(1)"],
      [2, 1, 1, "exp(40)"],
    ]);
    const { row } = passage(analyse(model, {}, { onExplain: monitor.explain }), { to: "s=1", times: [20_000.025] });
    expectCovered(row("cdf", 20_000.025), 1 - (1 - 5e-5) ** 19_999 * (1 - 5e-5 * erlang(1, 1)), 1e-8);
    expect(explanations.map(({ reason }) => reason)).toContain("all up to the horizon can be followed");
  });

  it("serves a time-bounded until too", () => {
    expectCovered(check(frames, "P=? [ F<=240.5 k=41 ]")[0], framesCdf(240.5));
  });

  it("takes out a wait that all passages share, whatever loops surround it", () => {
    const model = smpOf([
      [0, 2, 1, "det(8760)"],
      [2, 2, 9999, "exp(1e5)"],
      [2, 1, 1, "exp(1e5)"],
    ]);
    const { row } = passage(model, { to: "s=1", times: [8759, 8760.1], quantiles: [1e-12, 0.01] });
    expect(row("cdf", 8759)).toMatchObject({ value: 0, error: { size: 0 } });
    expectCovered(row("cdf", 8760.1), erlang(1, 10 * (8760.1 - 8760)));
    for (const level of [1e-12, 0.01]) {
      expectCovered(row("quantile", level), 8760 - Math.log1p(-level) / 10, 0.01);
      expect(row("quantile", level).value).toBeGreaterThanOrEqual(8760);
    }
  });

  it("covers the truth with no slack on generated lattices, and gives quantiles that a run can reach", () => {
    const small = lattices.filter(({ recipe }) => recipe.frames ** recipe.lengths.length <= 200);
    const property = fc.property(small, ({ branches, time, level, cdf, isReachable }) => {
      const { row } = passage(smpOf(branches), { to: "s=1", times: [time], quantiles: [level] });
      const [found, quantile] = [row("cdf", time), row("quantile", level)];
      expect(Math.abs(found.value - cdf(time))).toBeLessThanOrEqual(found.error.size);
      expect(found.error.size).toBeLessThanOrEqual(1e-6);
      expect(isReachable(quantile.value)).toBe(true);
      expect(cdf(quantile.value + quantile.error.size)).toBeGreaterThan(level - 1e-13);
      expect(cdf((quantile.value - quantile.error.size) * (1 - 2e-12))).toBeLessThan(level + 1e-13);
    });
    fc.assert(property, { numRuns: Number(process.env.MODELS ?? 15) });
  });
});
