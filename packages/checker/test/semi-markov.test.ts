import { describe, expect, it } from "vitest";
import { analyse, check } from "./support/ask.js";
import { smpOf } from "./support/semi-markov.js";

// Up for 8 on average; then a check that takes no time, and a repair of 1 or, one time in four, of 5.
const machine = smpOf(
  [
    [0, 1, 1, "weibull(1, 8)"],
    [1, 2, 3, "immediate"],
    [1, 3, 1, "immediate"],
    [2, 0, 1, "det(1)"],
    [3, 0, 1, "uniform(4, 6)"],
  ],
  `label "up" = s=0; label "checking" = s=1;
   rewards "cost" s>1 : 3; [] s=1 : 10; endrewards`,
);
const valuesOf = (model, properties) => check(model, properties).map((row) => row.value ?? row.failure.message);
const close = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));

describe("the long run of an smp", () => {
  it("weights states by their time, and counts transition rewards", () => {
    const rows = [...analyse(machine).answer({ kind: "steady" })];
    expect(rows.map(({ value }) => value)).toEqual(close([0.8, 0, (3 * 2 + 10) / 10]));
  });

  it("knows that a state without time has probability 0", () => {
    expect(valuesOf(machine, ["S=? [ s=3 ]", 'S>0 [ "checking" ]', "S>=1 [ s!=1 ]"])).toEqual([
      expect.closeTo(0.125, 9),
      false,
      true,
    ]);
  });

  it("mixes closed classes, deadlocks and self-loops by the chance of ending in them", () => {
    const model = smpOf(
      [
        [0, 1, 1, "det(100)"],
        [0, 2, 1, "immediate"],
        [0, 3, 2, "exp(1)"],
        [2, 2, 1, "det(4)"],
        [3, 4, 1, "det(1)"],
        [4, 3, 1, "det(3)"],
      ],
      'rewards "r" true : s; [] s=2 : 8; endrewards',
    );
    const [{ value }] = analyse(model).answer({ kind: "steady" });
    expect(value).toBeCloseTo(1 / 4 + (2 + 2) / 4 + 3.75 / 2, 9);
  });
});

describe("properties of an smp", () => {
  it("reaches states and earns rewards", () => {
    const properties = ["P=? [ s!=2 U s=3 ]", 'R{"cost"}=? [ F s=3 ]', 'filter(state, R=? [ F "up" ], s=1)'];
    expect(valuesOf(machine, properties)).toEqual(close([0.25, 4 * 10 + 3 * 3, 16]));
  });

  it("bounds an until in time, from any state", () => {
    const properties = [
      "P=? [ s!=2 U<=4 s=3 ]",
      'P=? [ G<=4 "up" ]',
      'filter(state, P=? [ F<=5 "up" ], s=1)',
      'filter(state, P=? [ F<=3 "up" ], s=3)',
      "filter(state, P=? [ F<=0 s=2 ], s=1)",
      'filter(count, P>0.7 [ F<=1 "up" ])',
    ];
    expect(valuesOf(machine, properties)).toEqual(close([-Math.expm1(-0.5) / 4, Math.exp(-0.5), 0.875, 0, 0.75, 3], 6));
  });

  it.each([
    ['P>0 [ F<=0.9 "up" ]', 1],
    ['P>0 [ F<=1 "up" ]', 3],
    ['P>0 [ F<=4 "up" ]', 3],
    ['P>0 [ F<=4.1 "up" ]', 4],
    ['P>=1 [ F<=5.9 "up" ]', 2],
    ['P>=1 [ F<=6 "up" ]', 4],
    ["P>=1 [ F<=1000 s=1 ]", 1],
  ])("decides %s from the shortest and longest paths", (formula, count) => {
    expect(check(machine, `filter(count, ${formula})`)).toMatchObject([{ value: count, method: "graph" }]);
  });

  it("is not sure to be in time if a loop takes any", () => {
    const retry = (delay) =>
      smpOf([
        [0, 0, 1, delay],
        [0, 1, 1, "det(1)"],
      ]);
    expect(["det(0.001)", "immediate"].flatMap((delay) => valuesOf(retry(delay), "P>=1 [ F<=1e9 s=1 ]"))).toEqual([
      false,
      true,
    ]);
  });

  it.each([
    ["P=? [ X s=1 ]", "X"],
    ["P=? [ F[1,2] s=1 ]", "a lower bound on time"],
    ["R=? [ C<=1 ]", "R [ C<=t ]"],
    ["R=? [ I=1 ]", "R [ I=t ]"],
    ["R=? [ C ]", "R [ C ]"],
    ["E [ F s=1 ]", "E or A"],
  ])("refuses %s by name", (property, name) => {
    expect(valuesOf(machine, property)[0]).toContain(`${name} is not supported for an smp`);
  });
});

describe("a strict bound on the time of an smp", () => {
  const model = smpOf([
    [0, 1, 1, "det(2)"],
    [0, 1, 1, "uniform(0, 4)"],
    [1, 2, 1, "det(0.1)"],
  ]);

  it("leaves out the jump at the bound", () => {
    const properties = ["P=? [ F<2 s=1 ]", "P=? [ F<=2 s=1 ]", "P=? [ G<2.1 s<2 ]"];
    expect(valuesOf(model, properties)).toEqual(close([0.25, 0.75, 0.75], 6));
  });

  it("is met for sure by a delay that is not fixed and ends there at the latest", () => {
    const properties = ["P>=1 [ F<4.1 s=2 ]", "P>=1 [ F<4 s=2 ]", "filter(state, P>0 [ F<0.1 s=2 ], s=1)"];
    expect(valuesOf(model, properties)).toEqual([true, false, false]);
  });

  it("is refused from below", () => {
    expect(valuesOf(model, ["P=? [ F>0 s=1 ]"])[0]).toMatch(/a lower bound on time/);
  });
});
