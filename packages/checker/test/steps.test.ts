// Chains in discrete time with closed forms, each large enough to call for one of the solvers.
import { Workspace } from "@sojourn/solvers";
import { describe, expect, it } from "vitest";
import { analyse, check } from "./support/ask.js";

const WHOLE = { reduce: false };

function expectRow(row, exact, method, accuracy = 1e-6) {
  expect(row).toMatchObject({ method, error: { kind: "bound" } });
  expect(row.warnings).toBeUndefined();
  expect(Math.abs(row.value - exact)).toBeLessThanOrEqual(row.error.size + 1e-14 * Math.abs(exact));
  expect(row.error.size).toBeLessThanOrEqual(accuracy * Math.abs(exact));
}

/** It fails with the probability p in each step, and is repaired with q. */
const unit = (p, q) => `dtmc module m down : bool;
  [] !down -> ${p} : (down'=true) + 1-${p} : true;
  [] down -> ${q} : (down'=false) + 1-${q} : true;
endmodule label "down" = down; rewards "outage" down : 1; endrewards`;
const power = (leaving, steps) => Math.exp(steps * Math.log1p(-leaving));

describe("many steps on a small chain", () => {
  it.each([1e9, 1e12])("are %d, at an error that grows only with their root", (steps) => {
    const [p, q] = [1 / steps, 2 / steps];
    const properties = [`P=? [ F<=${steps} down ]`, `P=? [ F=${steps} down ]`, `R=? [ C<=${steps} ]`];
    const [ever, now, sum] = check(unit(p, q), properties);
    const [limit, settled] = [p / (p + q), 1 - power(p + q, steps)];
    const accuracy = 1e-13 * Math.sqrt(steps);
    expectRow(ever, 1 - power(p, steps), "squaring", accuracy);
    expectRow(now, limit * settled, "squaring", accuracy);
    expectRow(sum, limit * (steps - settled / (p + q)), "squaring", accuracy);
  });

  it("keep the digits of a tiny value, and of a tiny self-loop", () => {
    expectRow(check(unit(5e-7, 0), "P=? [ G<=1000000000 !down ]")[0], power(5e-7, 1e9), "squaring");
    const seldom = "dtmc module m x : bool; [] !x -> 1e-30 : true + 1 : (x'=true); endmodule";
    expectRow(check(seldom, "P=? [ G<=3 !x ]")[0], 1e-90, "steps");
  });

  it("keep the phase of a periodic chain, with exact zeros", () => {
    const rotor = "dtmc module m x : [0..3] init 3; [] x<3 -> (x'=mod(x+1, 3)); [] x=3 -> (x'=0); endmodule";
    const properties = ["P=? [ F=1000000000 x=0 ]", "P=? [ F=1000000000 x=1 ]", "P>0 [ F=1000000001 x=1 ]"];
    expect(check(rotor, properties).map(({ value, error }) => [value, error?.size])).toEqual([
      [1, 0],
      [0, 0],
      [true, undefined],
    ]);
    const late = `dtmc module m x : [0..1]; waits : bool init true;
      [] waits -> 0.5 : (x'=1-x) + 0.5 : (x'=1-x) & (waits'=false); [] !waits -> (x'=1-x); endmodule`;
    expect(check(late, "P=? [ F=1000000000 x=1 ]")[0]).toMatchObject({ value: 0, error: { size: 0 } });
  });

  it("give the quantile of a long passage", () => {
    const rows = [...analyse(unit(1e-7, 0)).answer({ kind: "passage", to: "down", quantiles: [0.5], times: [1e7] })];
    const [, mean, variance, median, cdf, density] = rows;
    expectRow(mean, 1e7, "gth");
    expectRow(variance, 1e14 * (1 - 1e-7), "gth");
    expect(median).toMatchObject({ value: Math.ceil(Math.log(0.5) / Math.log1p(-1e-7)), error: { size: 0 } });
    expectRow(cdf, 1 - power(1e-7, 1e7), "squaring");
    expectRow(density, 1e-7 * power(1e-7, 1e7 - 1), "squaring");
  });
});

/** In each step, one of some bits is drawn afresh, and is set with the probability 0.3. */
const bits = (count) => `dtmc
  ${Array.from({ length: count }, (_, i) => `module m${i} b${i} : bool; [] true -> 0.3 : (b${i}'=true) + 0.7 : (b${i}'=false); endmodule`).join(" ")}
  label "both" = b0 & b1; rewards "first" b0 : 1; endrewards`;

describe("many steps on a large chain", () => {
  it("end once the values have settled", () => {
    const [now, sum] = check(bits(12), ["P=? [ F=1000000000 b0 & b1 ]", "R=? [ C<=100000 ]"], WHOLE);
    expectRow(now, 0.09, "steps");
    expectRow(sum, 0.3 * (1e5 - 12), "steps");
    expect(now.stats.iterations).toBeLessThan(500);
  });

  it("end once the mass has come to rest", () => {
    const run = `dtmc module m x : [0..5000]; lost : bool;
      [] x<5000 & !lost -> 0.9999 : (x'=x+1) + 0.0001 : (lost'=true); endmodule label "lost" = lost;`;
    const [row] = analyse(run).answer({ kind: "transient", times: [1e9] }, WHOLE);
    expectRow(row, 1 - power(1e-4, 5000), "steps");
    expect(row.stats.iterations).toBeLessThan(5100);
    const [earned] = check(`${run} rewards lost : 1; endrewards`, "filter(min, R=? [ I=1000000000 ], x<4000)", WHOLE);
    expectRow(earned, 1 - power(1e-4, 1001), "steps");
  });

  it("give the distribution, whose error covers all its elements", () => {
    const [early, late] = analyse(bits(3)).distributions([2, 1e9]);
    const miss = ({ probabilities }, last) => Math.abs(probabilities[7] - last);
    expect(miss(early, 0)).toBe(0);
    expect(miss(late, 0.3 ** 3)).toBeLessThanOrEqual(late.error.size);
    expect(late.error.size).toBeLessThan(1e-6);
  });
});

/** In each round, a fair walk from 1 must reach the width before it reaches 0. */
const rounds = (count, width) => `dtmc module m r : [0..${count}]; x : [0..${width}];
  [] r<${count} & x>0 & x<${width} -> 0.5 : (x'=x+1) + 0.5 : (x'=x-1);
  [] r<${count} & x=${width} -> (r'=r+1) & (x'=1);
endmodule init r=0 & x=1 endinit rewards true : 1; endrewards`;

describe("components in topological order", () => {
  it.each([
    [300, 2, 1],
    [40, 30, 29],
    [32, 140, 139],
  ])("take one sweep for %d rounds of the width %d", (count, width, largestComponent) => {
    const [wins, lasts] = check(rounds(count, width), [`P=? [ F r=${count} ]`, `R=? [ F r=${count} | x=0 ]`], WHOLE);
    expectRow(wins, width ** -count, "topological");
    expectRow(lasts, ((width - 1 + 1 / width) * (1 - width ** -count)) / (1 - 1 / width), "topological");
    expect(wins.stats).toMatchObject({ iterations: 1, largestComponent });
  });

  it("are left to the other methods where few large ones follow one another, or where a method is named", () => {
    expectRow(check(rounds(2, 300), "P=? [ F r=2 ]", WHOLE)[0], 300 ** -2, "gth");
    expectRow(check(rounds(5, 4), "P=? [ F r=5 ]", { ...WHOLE, method: "gs" })[0], 4 ** -5, "gs");
  });
});

describe("a chain for which no vector fits", () => {
  /** Bits that start anywhere and never change multiply the states by 2^36. */
  const padded = (count, width) => `${rounds(count, width)}
    module padding ${Array.from({ length: 36 }, (_, i) => `p${i} : bool;`).join(" ")} endmodule`;
  const greatest = (text, query) => check(text, `filter(max, ${query}, "init")`, WHOLE)[0];

  it.each([2, 6])("is solved on the diagrams, with walks of the width %d", (width) => {
    expectRow(greatest(padded(3, width), "P=? [ F r=3 ]"), width ** -3, "diagrams");
  });

  it("takes its steps there too", () => {
    expectRow(greatest(padded(3, 2), "P=? [ F<=6 r=3 ]"), 1 / 8, "diagrams");
    expectRow(greatest(padded(3, 2), "R=? [ C<=1000 ]"), 1000, "diagrams");
    expect(greatest(padded(3, 2), "P=? [ F<=5 r=3 ]")).toMatchObject({ value: 0, error: { size: 0 } });
  });

  it("is refused for its memory if the diagrams do not fit either", () => {
    using workspace = new Workspace({ threads: 1, maxMemory: 2 ** 16 });
    const [row] = check(analyse(rounds(1, 20_000), {}, { workspace }), "P=? [ F r=1 ]", WHOLE);
    expect(row.failure).toMatchObject({ kind: "out-of-reach", reason: "memory-limit" });
  });
});

describe("what has no meaning in steps", () => {
  it("is a time that is not whole", () => {
    expect(() => [...analyse(unit(0.5, 0.5)).answer({ kind: "passage", to: "down", times: [1.5] })]).toThrow(/whole/);
    expect(() => [...analyse(unit(0.5, 0.5)).distributions([0.5])]).toThrow(/whole/);
  });

  it("is the distribution of a reward that is not whole, though its moments are", () => {
    const text = `${unit(0.5, 0.5)} rewards "half" down : 0.5; endrewards`;
    const [cdf, mean, variance] = analyse(text).answer({
      kind: "performability",
      reward: "half",
      times: [5],
      bounds: [1],
    });
    expect(cdf.failure.message).toMatch(/whole rewards, but a step earns 0.5/);
    expectRow(mean, 1, "steps");
    expectRow(variance, 0.25, "steps");
  });
});
