import { readFileSync } from "node:fs";
import { Analysis } from "@sojourn/checker";
import { passageMethods, Workspace } from "@sojourn/solvers";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectSameOnThreads } from "../../solvers/test/support/threads.js";
import { analyse } from "./support/ask.js";
import { erlang, expectCovered, poisson, sum } from "./support/closed-forms.js";
import { type Branch, passage, randomBranches, simulate, smpOf } from "./support/semi-markov.js";

const voting = () => analyse(readFileSync("bench/models/voting.smp", "utf8"), { CC: 18, MM: 6, NN: 3 });

describe.each(Object.keys(passageMethods))("the method %s", (method) => {
  it("does not stop at a term that is 0, on a ring that is back after three steps", () => {
    const ring = smpOf([
      [0, 1, 1, "gamma(0.5, 2)"],
      [1, 2, 1, "exp(2)"],
      [2, 0, 1, "gamma(1.5, 2)"],
    ]);
    const times = [0.25, 1, 4];
    const { row } = passage(ring, { to: "s=0", times, quantiles: [erlang(3, 5)] }, { method });
    for (const time of times) {
      expectCovered(row("cdf", time), erlang(3, 2 * time));
      expectCovered(row("density", time), 2 * poisson(2, 2 * time));
    }
    expectCovered(row("mean"), 1.5);
    expectCovered(row("variance"), 0.75);
    expectCovered(row("quantile", erlang(3, 5)), 2.5, 2.5e-6);
  });

  it("finds the mass at time 0 through loops of immediate steps", () => {
    const model = smpOf([
      [0, 0, 1, "immediate"],
      [0, 1, 2, "immediate"],
      [0, 3, 1, "immediate"],
      [1, 0, 1, "immediate"],
      [1, 2, 1, "immediate"],
      [2, 3, 1, "exp(3)"],
    ]);
    const { row, all } = passage(model, { to: "s=3", times: [0, 0.5], quantiles: [0.25] }, { method });
    expectCovered(row("cdf", 0), 0.5);
    expectCovered(row("cdf", 0.5), 1 - Math.exp(-1.5) / 2);
    expectCovered(row("variance"), 1 / 12);
    expect(row("quantile", 0.25).value).toBe(0);
    expect(all("jump")).toMatchObject([{ time: 0, value: expect.closeTo(0.5, 14) }]);
  });

  it("matches a direct solution of the voting model", () => {
    const { row } = passage(voting(), { to: '"all_voted"', times: [28] }, { method });
    expect(Math.abs(row("cdf", 28).value - 0.548949201697)).toBeLessThan(row("cdf", 28).error.size + 1e-9);
    expect(row("density", 28).value).toBeCloseTo(0.082251653768, 6);
  });
});

describe("jumps and kinks", () => {
  it("takes out infinitely many jumps, and is accurate on and beside the kinks between them", () => {
    const retries = smpOf([
      [0, 0, 0.3, "det(2)"],
      [0, 1, 0.2, "det(0.5)"],
      [0, 1, 0.5, "exp(3)"],
    ]);
    const tries = (time, term) => sum(Math.ceil(time / 2), (n) => 0.3 ** n * term(time - 2 * n));
    const cdf = (time) => tries(time, (left) => (left >= 0.5 ? 0.2 : 0) + 0.5 * erlang(1, 3 * left));
    const times = [0.5, 1.99, 2, 2.1, 2.5, 4];
    const { row, all } = passage(retries, { to: "s=1", times, quantiles: [0.5, cdf(3)] });
    for (const time of times) {
      expectCovered(row("cdf", time), cdf(time));
      expectCovered(
        row("density", time),
        tries(time, (left) => 1.5 * Math.exp(-3 * left)),
      );
    }
    expect(all("jump").map(({ time, value }) => [time, value])).toEqual([
      [0.5, expect.closeTo(0.2, 14)],
      [2.5, expect.closeTo(0.06, 14)],
    ]);
    expect(row("quantile", 0.5)).toMatchObject({ value: 0.5, error: { size: 0 } });
    expectCovered(row("quantile", cdf(3)), 3, 3e-6);
  });

  it("is accurate just after a kink", () => {
    const { row } = passage(smpOf([[0, 1, 1, "uniform(1, 2)"]]), { to: "s=1", times: [1.00001] });
    expectCovered(row("cdf", 1.00001), 1.00001 - 1);
    expectCovered(row("density", 1.00001), 1);
  });

  it("sees the oscillation of many retries, which the first terms of the series do not show", () => {
    const model = smpOf([
      [0, 0, 0.95, "det(1)"],
      [0, 1, 0.05, "exp(5)"],
    ]);
    const truth = sum(51, (n) => 0.05 * 0.95 ** n * erlang(1, 5 * (50.3 - n)));
    expectCovered(passage(model, { to: "s=1", times: [50.3] }).row("cdf", 50.3), truth);
  });

  it("sees the oscillation of delays that are only nearly fixed", () => {
    const model = smpOf([
      [0, 0, 0.9, "erlang(400, 400)"],
      [0, 1, 0.1, "erlang(400, 400)"],
    ]);
    const stagesDone = [poisson(7000, 8100)];
    for (let n = 7001; n < 9200; n++) stagesDone.push((stagesDone.at(-1) * 8100) / n);
    const truth = sum(stagesDone.length, (at) => stagesDone[at] * (1 - 0.9 ** Math.floor((7000 + at) / 400)));
    const { value, error } = passage(model, { to: "s=1", times: [20.25] }).row("cdf", 20.25);
    expect(Math.abs(value - truth)).toBeLessThan(error.size + 1e-9);
  });

  it("counts decimal delays that add up to the time asked for", () => {
    const model = smpOf([
      [0, 1, 1, "det(0.1)"],
      [1, 2, 1, "det(0.2)"],
    ]);
    const { row } = passage(model, { to: "s=2", times: [0.29, 0.3], quantiles: [0.5] });
    expect([row("cdf", 0.29).value, row("cdf", 0.3).value, row("quantile", 0.5).value]).toEqual([0, 1, 0.3]);
    expectCovered(row("variance"), 0);
  });

  it("lists only the largest of very many jumps", () => {
    const model = smpOf([
      [0, 0, 999, "det(0.01)"],
      [0, 1, 1, "det(0.01)"],
    ]);
    const { row, all } = passage(model, { to: "s=1", times: [10] });
    expect(row("cdf", 10).value).toBeCloseTo(1 - 0.999 ** 1000, 12);
    expect(all("jump")).toHaveLength(200);
    expect(all("jump")[0].warnings[0]).toMatch(/^800 smaller jumps/);
  });
});

describe("delays", () => {
  const weibull = (shape, scale) => [`weibull(${shape}, ${scale})`, (t) => -Math.expm1(-((t / scale) ** shape))];
  /** The normal distribution function, by its Taylor series. */
  const phi = (x) => {
    let [total, term] = [0, x];
    for (let n = 1; n < 400; n += 2) [total, term] = [total + term, (term * x * x) / (n + 2)];
    return 0.5 + (total * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
  };
  const lognormal = (mu, sigma) => [`lognormal(${mu}, ${sigma})`, (t) => phi((Math.log(t) - mu) / sigma)];

  it.each([
    weibull(0.2, 1),
    weibull(1, 3),
    weibull(2.5, 1),
    weibull(40, 1),
    lognormal(0, 0.1),
    lognormal(1, 1),
    lognormal(-2, 4),
    ["gamma(0.5, 1)", (t) => 2 * phi(Math.sqrt(2 * t)) - 1],
    ["erlang(200, 190)", (t) => erlang(200, 190 * t)],
    ["uniform(0.4, 1)", (t) => Math.min(1, (t - 0.4) / 0.6)],
    ["mix(0.25 : det(1), 0.75 : exp(1))", (t) => (t >= 1 ? 0.25 : 0) + 0.75 * erlang(1, t)],
  ])("gives back the distribution of %s", (delay, cdf) => {
    const times = [0.5, 1, 1.1, 2];
    const { row } = passage(smpOf([[0, 1, 1, delay]]), { to: "s=1", times });
    for (const time of times) expectCovered(row("cdf", time), cdf(time));
  });

  it.each([
    ["weibull(0.5, 2)", 4, 80],
    ["weibull(2, 1)", Math.sqrt(Math.PI) / 2, 1 - Math.PI / 4],
    ["lognormal(0, 1)", Math.exp(0.5), Math.E * (Math.E - 1)],
    ["uniform(1, 4)", 2.5, 0.75],
  ])("knows the moments of %s", (delay, mean, variance) => {
    const { row } = passage(smpOf([[0, 1, 1, delay]]), { to: "s=1", times: [0] });
    expectCovered(row("mean"), mean);
    expectCovered(row("variance"), variance);
  });

  it.each(["weibull(2, 1)", "lognormal(0, 1)", "uniform(0.5, 1)", "gamma(2.5, 3)"])(
    "keeps its digits over a billion retries of %s",
    (delay) => {
      const model = smpOf([
        [0, 0, 1e9, delay],
        [0, 1, 1, delay],
      ]);
      const time = passage(model, { to: "s=1", times: [0] }).row("mean").value;
      expect(passage(model, { to: "s=1", times: [time] }).row("cdf", time).value).toBeCloseTo(erlang(1, 1), 6);
    },
  );
});

describe("random models", () => {
  it("agree with a simulation", () => {
    const [times, runs] = [[0.3, 1.1, 2.6], 20_000];
    const property = fc.property(randomBranches, fc.nat(3), (branches, target) => {
      const { row } = passage(smpOf(branches), { to: `s=${target}`, times }, { epsilon: 1e-3 });
      const sample = simulate(branches, target, 3, runs);
      for (const time of times) {
        const { value, error } = row("cdf", time);
        const share = sample.filter((length) => length <= time).length / runs;
        expect(Math.abs(share - value)).toBeLessThan(5 * Math.sqrt((value * (1 - value) + 1e-4) / runs) + error.size);
      }
    });
    fc.assert(property, { numRuns: 25 });
  });

  it("agree with uniformization when all delays are exponential", () => {
    const rate = fc.constantFrom(0.1, 0.7, 1, 3, 20);
    const extra = fc.array(fc.tuple(fc.nat(5), fc.nat(6), rate), { maxLength: 10 });
    const property = fc.property(
      extra,
      fc.nat(5),
      fc.constantFrom(...Object.keys(passageMethods)),
      (more, to, method) => {
        const rates = [...[0, 1, 2, 3, 4, 5].map((state) => [state, (state + 1) % 6, 1]), ...more];
        const exit = (state) => rates.reduce((total, [source, , own]) => total + (source === state ? own : 0), 0);
        const commands = rates.map(([source, target, own]) => `[] s=${source} -> ${own} : (s'=${target});`);
        const markov = `ctmc\nmodule m\ns : [0..6];\n${commands.join("\n")}\nendmodule`;
        const semiMarkov = smpOf(rates.map(([from, next, own]): Branch => [from, next, own, `exp(${exit(from)})`]));
        const question = { to: `s=${to}`, times: [0.2, 1, 6], quantiles: [0.0123] };
        const { rows } = passage(markov, question);
        for (const model of [markov, semiMarkov]) {
          for (const [at, { value, error }] of passage(model, question, { method }).rows.entries()) {
            if (value === Infinity) expect(rows[at].value).toBe(Infinity);
            else
              expect(Math.abs(value - rows[at].value)).toBeLessThan(
                error.size + rows[at].error.size + 1e-12 * (1 + value),
              );
          }
        }
      },
    );
    fc.assert(property, { numRuns: 25 });
  });
});

describe("the passage question", () => {
  const fork = [
    [0, 3, 1, "immediate"],
    [1, 3, 1, "uniform(0, 4)"],
    [2, 3, 1, "exp(2)"],
    [3, 1, 1, "det(1)"],
    [3, 2, 3, "det(1)"],
  ] as const;

  it("weights several sources by their visits, not by the time spent in them", () => {
    const { row } = passage(smpOf(fork), { from: "s<3", to: "s=3", times: [1, 4] });
    expectCovered(row("mean"), 7 / 8);
    for (const time of [1, 4]) expectCovered(row("cdf", time), time / 16 + 0.75 * erlang(1, 2 * time));
    expect(row("probability").warnings[0]).toMatch(/no weight/);
  });

  it("mixes sources inside and outside the target", () => {
    // The weights are 1/5 and 4/5; from 3 the way back takes 1 + 7/8.
    expectCovered(passage(smpOf(fork), { from: "s=1|s=3", to: "s=3", times: [0] }).row("mean"), 0.4 + 1.5);
  });

  it("weights the sources of a ctmc by their visits too", () => {
    const model = "ctmc module m s : [0..2]; [] s=0 -> 1 : (s'=1); [] s=1 -> 4 : (s'=2); [] s=2 -> (s'=0); endmodule";
    expectCovered(passage(model, { from: "s<2", to: "s=2", times: [1] }).row("mean"), 0.75);
  });

  it("uniformizes a ctmc with many different rates for the transform", () => {
    const model = "ctmc module m s : [0..100]; [] s<100 -> 100-s : (s'=s+1); endmodule";
    const { row } = passage(model, { to: "s=100", times: [5] }, { method: "truncated" });
    expectCovered(row("cdf", 5), erlang(1, 5) ** 100);
  });

  it("has no mean and no high quantiles if the target may be missed", () => {
    const model = smpOf([
      [0, 1, 1, "exp(2)"],
      [0, 2, 1, "det(1)"],
    ]);
    const { row, all } = passage(model, { to: "s=1", quantiles: [0.25, 0.5, 0.9] });
    expectCovered(row("probability"), 0.5);
    expectCovered(row("quantile", 0.25), Math.LN2 / 2);
    const endless = [row("mean"), row("variance"), row("quantile", 0.5), row("quantile", 0.9)];
    expect(endless.map(({ value }) => value)).toEqual([Infinity, Infinity, Infinity, Infinity]);
    expect(all("cdf").at(-1).value).toBeGreaterThan(0.495);
    expect(passage(model, { from: "s=2", to: "s=1", times: [3] }).rows.map(({ value }) => value)).toEqual([
      0,
      Infinity,
      Infinity,
      0,
      0,
    ]);
  });

  it.each([
    ["uniform(1, 2)", [], 2],
    ["det(3)", [[0, 0, 1, "immediate"]], 3],
    ["det(3)", [[0, 0, 1, "det(1)"]], Infinity],
  ])("reaches the probability of arriving with the longest passage, after %s and %j", (delay, loops, longest) => {
    const model = smpOf([[0, 1, 1, delay], [0, 2, 1, "exp(1)"], ...loops]);
    expect(passage(model, { to: "s=1", times: [0], quantiles: [0.5] }).row("quantile", 0.5).value).toBe(longest);
  });

  it("takes a level that jumps add up to as reached", () => {
    const model = smpOf([
      [0, 1, 0.1, "det(1)"],
      [0, 1, 0.7, "det(2)"],
      [0, 1, 0.2, "det(9)"],
    ]);
    const { row } = passage(model, { to: "s=1", times: [0], quantiles: [0.8] });
    expect(row("quantile", 0.8)).toMatchObject({ value: 2, error: { size: 0 } });
  });

  it("shows a smooth curve over a default range", () => {
    const { all } = passage(smpOf([[0, 1, 1, "erlang(3, 2)"]]), { to: "s=1" });
    expect(all("cdf").length).toBeGreaterThanOrEqual(20);
    for (const row of all("cdf")) expectCovered(row, erlang(3, 2 * row.time));
    for (const row of all("density")) expectCovered(row, 2 * poisson(2, 2 * row.time));
  });

  it("sees an early rise when a far later time is asked for as well", () => {
    const { row } = passage(smpOf([[0, 1, 1, "exp(1e6)"]]), { to: "s=1", times: [1e-7, 1e-6, 1, 1e9] });
    for (const time of [1e-7, 1e-6, 1]) expectCovered(row("cdf", time), -Math.expm1(-1e6 * time));
  });

  it("refuses a curve whose delays are beyond double precision", () => {
    const question = { kind: "passage", to: "s=1", times: [1] };
    const rows = [...analyse(smpOf([[0, 1, 1, "lognormal(800, 1)"]])).answer(question)];
    expect(rows.find(({ measure }) => measure === "cdf").failure.message).toMatch(/double precision/);
  });

  it("keeps the distribution function monotone and within [0, 1], in any order of the times", () => {
    const times = [9, 0.2, 5, 0.5, 0.3, 3, 7, 0.7];
    const rows = passage(smpOf([[0, 1, 1, "uniform(1, 2)"]]), { to: "s=1", times }).all("cdf");
    expect(rows.map(({ time }) => time)).toEqual(times);
    const values = [0, ...rows.sort((a, b) => a.time - b.time).map(({ value }) => value), 1];
    expect(values).toEqual(values.toSorted((a, b) => a - b));
  });

  it("turns to elimination when the series is long", () => {
    const model = `smp module m s : [0..60];
      [] s<60 -> 1 : (s'=s+1) after exp(1);
      [] s>0 & s<60 -> 1.2 : (s'=s-1) after exp(1);
    endmodule`;
    const markov =
      "ctmc module m s : [0..60]; [] s=0 -> (s'=1); [] s>0 & s<60 -> 1/2.2 : (s'=s+1) + 1.2/2.2 : (s'=s-1); endmodule";
    const [found, truth] = [model, markov].map((text) => passage(text, { to: "s=60", times: [1e5] }).row("cdf", 1e5));
    expect(found.method).toContain("elimination");
    expect(Math.abs(found.value - truth.value)).toBeLessThan(found.error.size + truth.error.size);
  });

  it.each([
    [{ to: "s=7" }, /target set is empty/],
    [{ from: "false", to: "s=1" }, /source set is empty/],
    [{ to: "t=1" }, /`to`:1:1/],
    [{ from: "s<2", to: "s=2" }, /left for good/],
    [{ from: "s>1", to: "s=2" }, /different closed classes/],
  ])("refuses %j", (question, message) => {
    const model = smpOf([
      [0, 1, 1, "exp(1)"],
      [1, 2, 1, "exp(1)"],
      [1, 3, 1, "exp(1)"],
    ]);
    expect(() => passage(model, question)).toThrow(message);
  });
});

describe("the work", () => {
  const question = { kind: "passage", to: '"all_voted"', times: [20, 45], quantiles: [0.9] } as const;
  const withoutSeconds = (rows) => rows.map((row) => ({ ...row, seconds: 0 }));

  it("falls from dense to sparse to truncated", () => {
    const [dense, sparse, truncated] = ["dense", "sparse", "truncated"].map(
      (method) => passage(voting(), { to: question.to, times: [28] }, { method }).row("cdf", 28).stats.multiplications,
    );
    expect(sparse).toBeLessThan(dense / 2);
    expect(truncated).toBeLessThan(sparse / 2);
  });

  it("gives the same digits on any threads", async () => {
    const { model } = voting();
    await expectSameOnThreads((workspace) =>
      withoutSeconds(passage(new Analysis(model, { workspace }), question).rows),
    );
  });

  it("gives the same digits with points from elsewhere", () => {
    const analysis = voting();
    const local = withoutSeconds(passage(analysis, question).rows);
    using workspace = new Workspace();
    const elsewhere = new Analysis(analysis.model, { workspace });
    const known = [];
    for (let points = analysis.missingPoints(question); points.length > 0; ) {
      known.push(...JSON.parse(JSON.stringify(elsewhere.evaluatePoints(question, points.toReversed()))));
      points = analysis.missingPoints({ ...question, known });
    }
    expect(withoutSeconds(passage(analysis, { ...question, known }).rows)).toEqual(local);
    const halved = known.map(({ point, value }) => ({
      point,
      value: { ...value, re: value.re / 2, im: value.im / 2 },
    }));
    const { row } = passage(analysis, { ...question, quantiles: [], known: halved });
    expect(row("cdf", 45).value).toBeCloseTo(0.994239622497 / 2, 6);
  });
});
