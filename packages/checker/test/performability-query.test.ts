import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { analyse, check } from "./support/ask.js";

/** A job passes two stages, or is lost in the first. A retry starts the second stage again. */
const job = `ctmc
module job
  s : [0..3];
  [] s=0 -> 2 : (s'=1) + 1 : (s'=3);
  [finish] s=1 -> 3 : (s'=2);
  [retry] s=1 -> 1 : true;
endmodule
label "done" = s=2;
label "busy" = s<2;
rewards "energy" s=0 : 4; s=2 : 100; endrewards
rewards "effort" s<2 : 2; endrewards
rewards "retries" [retry] true : 1; endrewards
rewards "fee" [finish] true : 5; endrewards
rewards "loss" s=0 : -1; endrewards`;

const ask = (model, question, settings = {}) => [
  ...analyse(model).answer({ kind: "performability", times: [1], ...question }, settings),
];

function expectRow(row, exact) {
  expect(row.warnings).toBeUndefined();
  expect(Math.abs(row.value - exact)).toBeLessThanOrEqual(row.error.size + 1e-14);
  expect(row.error.size).toBeLessThanOrEqual(1e-6 * Math.abs(exact));
}

describe("the performability question", () => {
  it("gives the distribution, then quantiles, then mean and variance", () => {
    const rows = ask(job, { reward: "loss", times: [1, 2], bounds: [-0.5], quantiles: [0.5] });
    expect(rows.map(({ measure, time }) => `${measure} ${time}`).join()).toBe(
      "cdf 1,cdf 2,quantile 1,quantile 2,mean 1,variance 1,mean 2,variance 2",
    );
    const mean = -Math.expm1(-3) / 3;
    expectRow(rows[0], Math.exp(-1.5));
    expectRow(rows[2], -Math.LN2 / 3);
    expectRow(rows[4], -mean);
    expectRow(rows[5], (2 / 9) * (1 - 4 * Math.exp(-3)) - mean ** 2);
  });

  it("takes a label for the time spent in its states, and --in for the end", () => {
    expectRow(ask(job, { reward: "busy", bounds: [0.5], in: "s=3" })[0], -Math.expm1(-1.5) / 3);
    expect(ask(job, { reward: "fee", bounds: [4], in: '"done"' })[0]).toMatchObject({ value: 0, error: { size: 0 } });
  });

  it("gives a range for several initial states", () => {
    const [{ value }] = ask(`${job} init s=0 | s=3 endinit`, { reward: "loss", bounds: [-0.5] });
    expect(value).toEqual([0, expect.closeTo(Math.exp(-1.5), 7)]);
  });

  it("holds an inversion to epsilon in absolute terms, and a fixed step to nothing", () => {
    const question = { reward: "loss", times: [9], bounds: [-8] };
    for (const settings of [{ method: "laplace" }, { method: "markovian", step: 0.5 }]) {
      const [row] = ask(job, question, settings);
      expect(row.warnings).toBeUndefined();
      expect(Math.abs(row.value - Math.exp(-24))).toBeLessThan(row.error.size);
    }
  });

  it("keeps the other rows when one is out of reach", () => {
    const [cdf, mean] = ask(job, { reward: "loss", bounds: [-0.5] }, { method: "markovian", step: 1e-9 });
    expect(cdf.failure).toMatchObject({ reason: "work", setting: "step" });
    expectRow(mean, Math.expm1(-3) / 3);
  });

  it.each([
    [{ reward: "enrgy" }, {}, /unknown reward structure or label "enrgy".*energy/],
    [{ reward: "busy", times: [-1] }, {}, /time must be finite and not negative/],
    [{ reward: "busy", quantiles: [1] }, {}, /above 0 and below 1/],
    [{ reward: "busy", in: "t=1" }, {}, /`in`/],
    [{ reward: "fee", bounds: [1] }, { method: "markovian" }, /markovian cannot count transition \(impulse\)/],
  ])("refuses %j with %j", (question, settings, message) => {
    expect(() => ask(job, question, settings)).toThrow(message);
  });

  it("has an integral of 1 - F that is the expected reward", () => {
    const small = (most) => fc.array(fc.integer({ min: 0, max: most }), { minLength: 3, maxLength: 3 });
    const property = fc.property(small(3), small(3), small(1), (rates, rewards, impulses) => {
      const model = `ctmc module m s : [0..2];
        ${rates.map((rate, s) => `[a${s}] s=${s} -> ${rate + 1}/4 : (s'=${(s + 1) % 3}) + 0.25 : (s'=0);`).join(" ")}
        endmodule rewards "r" ${rewards.map((own, s) => `s=${s} : ${own}; [a${s}] true : ${impulses[s]};`).join(" ")}
        endrewards`;
      // F is smooth between whole numbers, so three Gauss points in each quarter are nearly exact.
      const nodes = [-1, 0, 1].map((side) => 0.5 + side * Math.sqrt(0.15));
      const bounds = Array.from({ length: 192 }, (_, at) => (Math.floor(at / 3) + nodes[at % 3]) / 4);
      const rows = ask(model, { reward: "r", bounds }, { epsilon: 1e-10 });
      const integral = bounds.reduce((sum, _, at) => sum + ((1 - rows[at].value) * [5, 8, 5][at % 3]) / 72, 0);
      const [{ value }] = check(model, "R=? [ C<=1 ]", { epsilon: 1e-10 });
      expect(integral).toBeCloseTo(value, 7);
      expect(rows[bounds.length].value).toBeCloseTo(value, 8);
    });
    fc.assert(property, { numRuns: 15 });
  });
});

describe("until with a bound on a reward", () => {
  const rowOf = (property, settings = {}) => check(job, property, settings)[0];
  /** The first stage takes at most u, and both at most 1. */
  const finished = (u) => (2 / 3) * -Math.expm1(-3 * u) - 2 * u * Math.exp(-3);

  it("counts what is earned until the goal, and no more", () => {
    expectRow(rowOf('P=? [ F^{time<=1, reward{"energy"}<=2} "done" ]'), finished(0.5));
    expectRow(rowOf('P=? [ "busy" U^{time<=1, reward{"energy"}<=4} "done" ]'), finished(1));
    expectRow(rowOf('P=? [ G^{time<=1, reward{"energy"}<=2} !"done" ]'), 1 - finished(0.5));
    expect(rowOf('P=? [ s=0 U^{time<=1, reward{"energy"}<=2} "done" ]').value).toBe(0);
  });

  it.each(["sericola", "picard", "paths", "discretisation", "markovian", "laplace"])("takes --method %s", (method) => {
    const row = rowOf('P=? [ F^{time<=1, reward{"energy"}<=2} "done" ]', { method });
    expect(row.method).toBe(method);
    expectRow(row, finished(0.5));
  });

  it("counts the impulse of the last transition", () => {
    expectRow(rowOf('P=? [ F^{time<=1, reward{"fee"}<=5} "done" ]'), finished(1));
    expect(rowOf('P=? [ F^{time<=1, reward{"fee"}<=4.9} "done" ]')).toMatchObject({ value: 0, method: "graph" });
  });

  it("leaves out a total of impulses that equals a strict bound", () => {
    expect(rowOf('P=? [ F^{time<=1, reward{"fee"}<5} "done" ]')).toMatchObject({ value: 0, method: "graph" });
    expectRow(rowOf('P=? [ F^{reward{"retries"}<2} "done" ]'), (2 / 3) * (1 - 1 / 16));
    expectRow(rowOf('P=? [ F^{time<=1, reward{"energy"}<2} "done" ]'), finished(0.5));
  });

  it("needs no bound on time", () => {
    expectRow(rowOf('P=? [ F^{reward{"effort"}<=2} "done" ]'), finished(1));
    expectRow(rowOf('P=? [ F^{reward{"energy"}<=2} "done" ]'), (2 / 3) * -Math.expm1(-1.5));
    expectRow(rowOf('P=? [ F^{reward{"retries"}<=1} "done" ]'), (2 / 3) * (1 - 1 / 16));
  });

  it("solves for all states at once", () => {
    const sum = 1 + -Math.expm1(-3) + finished(0.5);
    expectRow(rowOf('filter(sum, P=? [ F^{time<=1, reward{"energy"}<=2} "done" ])'), sum);
  });

  it.each([
    ['P>0 [ F^{time<=1, reward{"energy"}<=0} "done" ]', 2],
    ['P>0 [ F^{time<=1, reward{"fee"}<=5} "done" ]', 3],
    ['P>=1 [ F^{time<=1, reward{"fee"}<=5} "done" ]', 1],
    ['P>=1 [ F^{reward{"fee"}<=5} "done" ]', 2],
    ['P>=1 [ F^{reward{"retries"}<=7} "done" ]', 1],
  ])("decides %s on the graph", (property, count) => {
    expect(rowOf(`filter(count, ${property})`)).toMatchObject({ value: count, method: "graph" });
  });

  it("refuses negative rewards and a lower bound on time", () => {
    expect(rowOf('P=? [ F^{time<=1, reward{"loss"}<=1} "done" ]').failure.message).toMatch(/not negative/);
    expect(rowOf('P=? [ F^{time>=1, reward{"fee"}<=1} "done" ]').failure.message).toMatch(/only be bounded from above/);
  });
});
