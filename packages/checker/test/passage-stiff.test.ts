// Passages of very many transitions. MODELS=300 draws more of the generated ones, and prints the counts.
import { tuning } from "@sojourn/solvers";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { drawing } from "../../solvers/test/support/fees.js";
import { recorder } from "../../solvers/test/support/monitor.js";
import { expectSound } from "../../solvers/test/support/tally.js";
import { tune } from "../../solvers/test/support/tuned.js";
import { analyse } from "./support/ask.js";
import { erlangCdf } from "./support/lattices.js";
import { passage, smpOf } from "./support/semi-markov.js";

describe("the error of a stiff passage's inversion covers the truth", () => {
  it("on rates over twelve orders of magnitude, against the matrix exponential", () => {
    expectSound("stiff passages", 10, (seed) => {
      const { random, pick, between } = drawing(seed);
      const [size, ring] = [pick([3, 6, 12, 30]), between(1, 1e3)];
      // A quick ring, with slow shortcuts and rare exits.
      const commands = Array.from({ length: size }, (_, state) => [
        [state, (state + 1) % size, ring * pick([1, 1, 1, between(1e-4, 1e2)])],
        ...(random() < 0.3 ? [[state, Math.floor(random() * size), ring * between(1e-9, 1)]] : []),
        ...(state === 1 || random() < 0.2 ? [[state, size, ring * between(1e-10, 1e-6)]] : []),
      ]).flat();
      const text = commands.map(([from, to, rate]) => `[] s=${from} -> ${rate} : (s'=${to});`).join("\n");
      const [model, to] = [`ctmc module m s : [0..${size}]; ${text} endmodule`, `s=${size}`];
      const time = between(0.05, 4) * passage(model, { to, times: [1] }).row("mean").value;
      const cdf = (settings) => passage(model, { to, times: [time] }, settings).row("cdf", time);
      const [exact, found] = [cdf({ epsilon: 1e-10 }), cdf({ method: "elimination" })];
      return { found, truth: exact.value, truthError: exact.error.size };
    });
  });

  it("on retries of nearly fixed length, whose peaks lie beyond the first points", () => {
    tune(tuning.laplace, { mostPoints: 4000, workBudget: 1e8 });
    expectSound("retries", 8, (seed) => {
      const { between } = drawing(seed);
      const [retries, stages] = [between(20, 3000), Math.round(between(1, 30_000))];
      const time = between(0.3, 3) * retries;
      const delay = `erlang(${stages}, ${stages})`;
      const model = smpOf([
        [0, 0, retries - 1, delay],
        [0, 1, 1, delay],
      ]);
      let truth = 0;
      for (let n = 1; n < 3 * time + 50; n++)
        truth += ((1 - 1 / retries) ** (n - 1) * erlangCdf(n * stages, time * stages)) / retries;
      return { found: passage(model, { to: "s=1", times: [time] }).row("cdf", time), truth, truthError: 1e-12 };
    });
  });
});

describe("a settled hazard rate", () => {
  it("has errors that cover the matrix exponential, also if mass is lost or passes through a last state", () => {
    tune(tuning.passage.hazard, { manyJumps: 0, firstSteps: 16 });
    const leastStates = vi.spyOn(tuning.passage.hazard, "leastStates", "get");
    onTestFinished(() => leastStates.mockRestore());
    expectSound("hazard rates", 10, (seed) => {
      const { pick, between } = drawing(seed);
      const [top, load, epsilon] = [pick([6, 10, 16]), between(0.02, 0.3), pick([1e-2, 1e-6])];
      const model = `ctmc module m q : [0..${top + 2}]; slow : bool;
        [] q<${top} -> ${load} : (q'=q+1);
        [] q>0 & q<${top} -> (slow ? 0.7 : 1.5) : (q'=q-1);
        [] q<${top} -> ${between(0.05, 5)} : (slow'=!slow);
        [] q=${top} -> ${between(0.5, 5)} : (q'=q+1);
        [] q=${top - 2} -> ${pick([0, 0.1])} : (q'=${top + 2});
      endmodule`;
      const question = { to: `q=${top + 1}`, times: [between(1e-3, 3) / load ** top + 1e4] };
      const [found, exact] = [0, Infinity].map((states) => {
        leastStates.mockReturnValue(states);
        return passage(model, question, { epsilon: states > 0 ? 1e-10 : epsilon });
      });
      const [cdf, density] = ["cdf", "density"].map((row) => [found, exact].map(({ all }) => all(row)[0]));
      expect([cdf[0].method, cdf[1].method]).toEqual(["hazard", expect.not.stringContaining("hazard")]);
      expect(Math.abs(density[0].value - density[1].value)).toBeLessThan(density[0].error.size + density[1].error.size);
      return { found: cdf[0], truth: cdf[1].value, truthError: cdf[1].error.size, epsilon: epsilon * cdf[1].value };
    });
  });
});

describe("auto", () => {
  const walk = `smp module m s : [0..400];
    [] s<400 -> 1 : (s'=s+1) after gamma(2.5, 1);
    [] s>0 & s<400 -> 1.02 : (s'=s-1) after uniform(0, 1);
  endmodule`;
  const ask = (options) => passage(analyse(walk, {}, options), { to: "s=400", times: [1e7] }).row("cdf", 1e7);

  it("proves a long walk with few points", () => {
    const { error, stats } = ask({});
    expect(error.kind).toBe("bound");
    expect(error.size).toBeLessThanOrEqual(1e-6);
    expect(stats.points).toBeLessThan(200);
  });

  it("gives elimination larger budgets while the series has no end in sight", () => {
    tune(tuning.passage.auto, { smallElimination: 0, longSeries: 2 });
    const { monitor, told } = recorder();
    expect(ask({ onExplain: monitor.explain }).method).toContain("elimination");
    expect(told()).toContain("left elimination");
  });
});
