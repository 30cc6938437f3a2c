// Values in every state, from an initial distribution, and at many times.
import { describe, expect, test } from "vitest";
import { analyse, check } from "./support/ask.js";

const unit = `ctmc module m up : bool init true; [fail] up -> 1 : (up'=false); [] !up -> 3 : (up'=true); endmodule
  label "up" = up; rewards "failures" [fail] true : 1; endrewards rewards "profit" up : 1; !up : -7; endrewards`;
/** From x, the right end comes first with probability (1 - 2^-x) / (1 - 2^-4). */
const walk = `ctmc module m x : [0..4] init 2; [] x>0 & x<4 -> 2 : (x'=x+1) + 1 : (x'=x-1); endmodule
  label "right" = x=4; rewards true : x; endrewards`;
const right = [0, 8, 12, 14, 15].map((count) => count / 15);

function expectCovers(row, exact) {
  expect(row.failure).toBeUndefined();
  expect(Math.abs(row.value - exact)).toBeLessThanOrEqual(row.error.size + 4 * Number.EPSILON * Math.abs(exact));
  expect(row.error.size).toBeLessThanOrEqual(1e-6 * Math.abs(exact));
}

function from(masses) {
  const states = Object.entries(masses).map(([x, probability], at) => ({
    values: [Number(x)],
    probability,
    line: at + 2,
  }));
  return { initial: { name: "start.csv", states } };
}

describe("every state", () => {
  const vectorOf = (analysis, text) =>
    [...analysis.answer({ kind: "check", properties: [{ name: "p", text }], everyState: true })][0];

  test("gets its value, while the row stays that of the initial state", () => {
    const row = vectorOf(analyse(walk), "P=? [ F x=4 ]");
    expectCovers(row, right[2]);
    for (const [x, exact] of right.entries())
      expectCovers({ value: row.vector.values[x], error: { size: row.vector.errors[x] } }, exact);
  });

  test("gets a condition as 0 or 1, also from an initial distribution", () => {
    const { value, vector } = vectorOf(analyse(walk, {}, from({ 1: 0.9, 4: 0.1 })), "P>0.7 [ F x=4 ]");
    expect([value, vector.isBoolean, ...vector.values]).toEqual([false, true, 0, 0, 1, 1, 1]);
  });

  test("of a truncation gets its value on an infinite chain", () => {
    const row = vectorOf(analyse("ctmc module m n : int; [] true -> (n'=n+1); endmodule"), "P=? [ F<=1 n=1 ]");
    expect([...row.vector.values]).toEqual([expect.closeTo(1 - Math.exp(-1), 6), 1]);
  });
});

describe("from an initial distribution", () => {
  const masses = { 0: 0.1, 1: 0.2, 3: 0.3, 4: 0.4 };
  const analysis = analyse(walk, {}, from(masses));
  const meanOf = (property) =>
    Object.entries(masses).reduce(
      (sum, [x, mass]) => sum + mass * check(walk, `filter(state, ${property}, x=${x})`, { epsilon: 1e-13 })[0].value,
      0,
    );

  test.each([
    "P=? [ F x=4 ]",
    "P=? [ F<=0.5 x=4 ]",
    "P=? [ G<=0.5 x>0 ]",
    "P=? [ x>0 U[0.2,0.7] x=3 ]",
    "P=? [ X x=2 ]",
    "P=? [ F P>0.9 [ F x=4 ] ]",
    "S=? [ x=4 ]",
    "R=? [ C<=2 ]",
    "R=? [ F x=0 | x=4 ]",
    "x",
  ])("%s is the mean over its states", (property) => {
    const [{ value, error }] = check(analysis, property);
    expect(Math.abs(value - meanOf(property))).toBeLessThanOrEqual(error.size + 1e-12);
    expect(error.size).toBeLessThanOrEqual(1e-6 * value);
  });

  test("arithmetic and thresholds take those means, and filters the states", () => {
    const mean = 0.2 * right[1] + 0.3 * right[3] + 0.4;
    const properties = [
      "1 / P=? [ F x=4 ]",
      "filter(max, P=? [ F x=4 ], x<3)",
      "P>0.7 [ F x=4 ]",
      "P>0 [ F x=4 ]",
      "P>=1 [ F x=4 ]",
    ];
    const [inverse, greatest, ...thresholds] = check(analysis, properties);
    expectCovers(inverse, 1 / mean);
    expectCovers(greatest, right[2]);
    expect(thresholds.map(({ value }) => value)).toEqual([true, true, false]);
  });

  test("transient and the distributions go on from it", () => {
    const [{ probabilities }] = analyse(walk).distributions([0.5], { epsilon: 1e-12 });
    const later = analyse(walk, {}, from({ ...[...probabilities] }));
    const [[resumed], [whole]] = [later, analyse(walk)].map((one, at) => [
      ...one.answer({ kind: "transient", times: [0.5 + at / 2] }, { epsilon: 1e-10 }),
    ]);
    expect(resumed.value).toBeCloseTo(whole.value, 9);
    expect([...later.distributions([0.5])][0].probabilities[4]).toBeCloseTo(whole.value, 6);
    expect([...analysis.distributions(undefined)][0].probabilities[4]).toBeCloseTo(meanOf("S=? [ x=4 ]"), 9);
    expect([...[...analyse(walk, {}, from({ 4: 1 })).distributions(undefined)][0].probabilities]).toEqual([
      0, 0, 0, 0, 1,
    ]);
  });

  test.each([
    [{ 1: 0.5, 7: 0.5 }, /start.csv:3: the model does not reach the state \(x=7\)/],
    [{ 1: -0.5 }, /start.csv:2: -0.5 is not a probability/],
    [{ 1: 0 }, /no state has a positive probability/],
  ])("%o is refused", (faulty, message) => {
    expect(() => check(analyse(walk, {}, from(faulty)), "x")).toThrow(message);
  });

  test("a passage starts from it", () => {
    const [probability] = analyse(walk, {}, from({ 1: 0.25, 3: 0.75 })).answer({
      kind: "passage",
      to: "x=4",
      times: [],
    });
    expectCovers(probability, 0.25 * right[1] + 0.75 * right[3]);
    expect(() => [...analysis.answer({ kind: "passage", from: "x=1", to: "x=4" })]).toThrow(/give one/);
  });

  test("performability is refused by name", () => {
    expect(() => [...analysis.answer({ kind: "performability", reward: "right", times: [1] })]).toThrow(
      /`initial` is not supported/,
    );
  });
});

describe("transient", () => {
  const upTime = (time) => 0.75 * time - Math.expm1(-4 * time) / 16;

  test("says why a transition reward is 0", () => {
    const rows = [...analyse(unit).answer({ kind: "transient", times: [0, 1] })];
    const noted = rows.filter(({ warnings }) => warnings?.some((warning) => warning.includes("`cumulative`")));
    expect(noted.map(({ measure, value }) => [measure, value])).toEqual(Array(2).fill(["failures", 0]));
  });

  test.each([
    ["one initial state", unit],
    ["an infinite chain", `${unit} module ticks n : int; [] true -> (n'=n+1); endmodule`],
  ])("gives what is earned up to each time, and the time in a label, on %s", (_, model) => {
    const rows = [...analyse(model).answer({ kind: "transient", times: [2, 0, 0.1], cumulative: true })];
    expect(rows).toHaveLength(9);
    for (const row of rows) {
      expectCovers(row, row.measure === "profit" ? 8 * upTime(row.time) - 7 * row.time : upTime(row.time));
      expect(row.warnings).toBeUndefined();
    }
  });

  test("solves again where gains and losses nearly cancel, and warns where they do", () => {
    // The profit is 8 up(t) - 7, which is 0 at this time.
    const even = Math.log(2) / 4;
    const rows = [...analyse(unit).answer({ kind: "transient", times: [even + 1e-6, even] }, { method: "su" })];
    expectCovers(rows[2], Math.expm1(-4e-6));
    expect(Math.abs(rows[5].value)).toBeLessThanOrEqual(rows[5].error.size);
    expect(rows[5].warnings).toEqual([expect.stringMatching(/gains and losses .* cancel/)]);
  });

  test("makes no diagram for a time", () => {
    const nodesAfter = (count) => {
      const analysis = analyse(unit);
      const rows = [
        ...analysis.answer({ kind: "transient", times: Array.from({ length: count }, (_, at) => 1 + at / count) }),
      ];
      expectCovers(rows.at(-3), 0.75 + 0.25 * Math.exp(-4 * rows.at(-3).time));
      return analysis.space.manager.usage.nodes;
    };
    expect(nodesAfter(200)).toBe(nodesAfter(2));
  });
});
