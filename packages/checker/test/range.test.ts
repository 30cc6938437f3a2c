// Values at the ends of double precision, and rewards of either sign.
import { describe, expect, test } from "vitest";
import { analyse, check } from "./support/ask.js";

const stages = (count, rate = 1) =>
  `ctmc module m k : [0..${count}]; [] k<${count} -> ${rate} : (k'=k+1); endmodule label "alive" = k<${count};`;
const queue = (room, load) => `ctmc
  module m n : [0..${room}]; [] n<${room} -> ${load} : (n'=n+1); [] n>0 -> (n'=n-1); endmodule
  label "room" = n<${room}; rewards true : 1; endrewards`;

function expectCovers(row, exact, allowed = 1e-6 * Math.abs(exact)) {
  expect(row.failure).toBeUndefined();
  expect(Math.abs(row.value - exact)).toBeLessThanOrEqual(row.error.size + Number.EPSILON * Math.abs(exact));
  expect(row.error.size).toBeLessThanOrEqual(allowed);
}

describe("a probability near 1 keeps the digits after its nines", () => {
  // Three stages of rate 1e-3 end by the time 1 with this chance.
  const rare = Math.exp(-1e-3) * (1e-9 / 6 + 1e-12 / 24 + 1e-15 / 120);
  const full = (0.9 * 0.1 ** 9) / (1 - 0.1 ** 10);
  const counter = "ctmc module m k : int; [] true -> 1e-3 : (k'=k+1); endmodule";

  test.each([
    [stages(3, 1e-3), "1 - P=? [ F<=1 k=3 ]", "su", rare],
    [stages(3, 1e-3), "P=? [ G<=1 k<3 ]", "su", rare],
    [stages(3, 1e-3), "P=? [ F=1 k<3 ]", "su", rare],
    [stages(3, 1e-3), "filter(min, P=? [ G<=1 k<3 ], k=0)", "su", rare],
    [stages(1), "P=? [ F<=20 k=1 ]", "su", Math.exp(-20)],
    [stages(2), "filter(min, P=? [ F<=24 k=2 ])", "su", 25 * Math.exp(-24)],
    [stages(2), "P=? [ F[1,24] k=2 ]", "su", 25 * Math.exp(-24)],
    [queue(9, 0.1), "S=? [ n<9 ]", "gs", full],
    [queue(9, 0.1), "1 - S=? [ n=9 ]", "gs", full],
    [queue(9, 10), "S=? [ n>0 ]", "gs", full],
    [queue(9, 0.1), "filter(state, P=? [ n<9 U n=0 ], n=1)", "gs", 9 / (1e9 - 1)],
    [counter, "1 - P=? [ F<=1 k=3 ]", "auto", rare],
  ])("%#", (model, property, method, complement) => {
    const [row] = check(model, property, { method });
    expectCovers(row, 1 - complement, 1e-6 * complement + 2 * Number.EPSILON);
    expect(row.warnings).toBeUndefined();
  });

  test("also in the rows of transient", () => {
    const [row] = analyse(stages(3, 1e-3)).answer({ kind: "transient", times: [1] }, { method: "su" });
    expectCovers(row, 1 - rare, 1e-6 * rare + 2 * Number.EPSILON);
  });

  test("but its complement is not followed below what 1 - q can hold", () => {
    const [row] = check(queue(400, 0.1), "S=? [ n<400 ]", { method: "gs" });
    expectCovers(row, 1, 2 * Number.EPSILON);
    expect([row.error.size > 0, row.warnings]).toEqual([true, undefined]);
  });

  test("at the cost of one more pass for a whole sweep", () => {
    let passes = 0;
    const onProgress = ({ phase }) => {
      if (phase === "laying out the matrix") passes++;
    };
    const points = [1, 10, 15, 20, 25].map((T) => ({ T }));
    const rows = check(analyse(stages(1), {}, { onProgress }), "P=? [ F<=T k=1 ]", { method: "su" }, points);
    for (const [at, { T }] of points.entries()) expectCovers(rows[at], -Math.expm1(-T), 1e-6 * Math.exp(-T) + 1e-15);
    expect(passes).toBe(2);
  });
});

describe("rewards of either sign", () => {
  const kiosk = (
    loss,
  ) => `ctmc module m shut : bool; [] !shut -> 1 : (shut'=true); [] shut -> 3 : (shut'=false); endmodule
    rewards !shut : 5; shut : ${-loss}; endrewards`;
  const fork = (
    left,
    right,
  ) => `ctmc module m x : [0..3]; [] x=0 -> 2 : (x'=1); [go] x=1 -> 1 : (x'=2) + 3 : (x'=3); endmodule
    rewards x=0 : -8; [go] true : 1; x=2 : ${left}; x=3 : ${right}; endrewards`;
  const shut = (1 - Math.exp(-4)) / 4;

  test.each([
    [kiosk(7), "R=? [ S ]", 2],
    [kiosk(7), "R=? [ I=1 ]", 5 - 12 * shut],
    [kiosk(7), "R=? [ C<=1 ]", 5 - 3 * (1 - shut)],
    [kiosk(7), "filter(state, R=? [ F !shut ], shut)", -7 / 3],
    [fork(0, 0), "R=? [ C ]", -3],
    [fork(0, 0), "R=? [ F x>1 ]", -3],
    [fork(1, -1), "R=? [ S ]", -0.5],
  ])("%#", (model, property, exact) => {
    expectCovers(check(model, property)[0], exact);
  });

  test.each([
    [kiosk(7), "R=? [ C ]", Infinity],
    [kiosk(16), "R=? [ C ]", -Infinity],
    [fork(0, -1), "R=? [ C ]", -Infinity],
    [fork(4, -1), "R=? [ C ]", Infinity],
    [fork(0, 0), "R=? [ F x=2 ]", Infinity],
    [kiosk(16), "R<0 [ S ]", true],
  ])("%#", (model, property, value) => {
    expect(check(model, property)[0].value).toBe(value);
  });

  test.each(["auto", "gs"])("that cancel give their absolute error and a warning (%s)", (method) => {
    const [row] = check(kiosk(15), "R=? [ S ]", { method });
    expectCovers(row, 0, 1e-12);
    expect(row.warnings).toContainEqual(expect.stringMatching(/gains and losses of about 3.[78] cancel/));
  });

  test("that cancel for ever leave the total without a sign, and nothing to divide by", () => {
    const rows = check(kiosk(15), ["R=? [ C ]", "1 / R=? [ S ]"]);
    expect(rows.map(({ failure }) => failure.reason)).toEqual(["undecided", "accuracy"]);
  });

  test("count per time unit on an smp", () => {
    const model = `smp module m up : bool; [] up -> (up'=false) after det(3); [] !up -> (up'=true) after uniform(0, 2); endmodule
      rewards up : 5; !up : -7; endrewards`;
    const [row] = check(model, "R=? [ S ]");
    expectCovers(row, 2);
    expect(row.error.kind).toBe("bound");
  });
});

describe("a positive value that underflows has a positive error", () => {
  const wells = `ctmc module m n : [-1..400] init -1; side : bool;
    [] n=-1 & !side -> 1 : (n'=0) + 1 : (side'=true);
    [] n>=0 & n<400 -> 0.1 : (n'=n+1); [] n>0 -> (n'=n-1); endmodule
    rewards n=400 : 1; endrewards`;

  test.each([
    [queue(400, 0.1), "filter(state, P=? [ n>0 U n=400 ], n=1)"],
    [queue(400, 0.1), "S=? [ n=400 ]"],
    [queue(200, 0.1), "S=? [ n=200 ] * S=? [ n=200 ]"],
    [wells, "S=? [ n=400 ]"],
    [wells, "R=? [ S ]"],
    [stages(1), "P=? [ X>=800 k=1 ]"],
    [stages(400), "P=? [ F[1,2] k=400 ]"],
  ])("%#", (model, property) => {
    const [{ value, error, warnings }] = check(model, property);
    expect([value, error.size > 0, error.size <= 1e-260]).toEqual([0, true, true]);
    expect(warnings).toContainEqual(expect.stringMatching(/too small for double precision/));
  });

  test("and one that is 0 has none", () => {
    const rows = check(wells, ["0 * S=? [ n=3 ]", "filter(state, R=? [ S ], side)", "P=? [ X n=3 ]"]);
    expect(rows.map(({ value, error }) => [value, error.size])).toEqual(Array(3).fill([0, 0]));
  });
});

describe("a mean beyond the range of doubles", () => {
  const mean = "R=? [ F n=400 ]";

  test("is found just below it", () => {
    expectCovers(check(queue(300, 0.1), "R=? [ F n=300 ]")[0], 1e302 / 81, 1e290);
  });

  test("is refused at once, with where it lies", () => {
    const events = [];
    const [{ failure }] = check(analyse(queue(400, 0.1), {}, { onExplain: ({ event }) => events.push(event) }), mean);
    expect(failure).toMatchObject({ reason: "range", interval: [1e308, Infinity] });
    expect(failure.message).toMatch(/beyond the range of double precision.*above 1e\+308/);
    expect(events).not.toContain("refined");
  });

  test.each([
    ["R>1e6 [ F n=400 ]", true],
    ["R<=1e300 [ F n=400 ]", false],
    [`2 * ${mean} + 1 > 1e307`, true],
    [`${mean} = 5`, false],
    [`filter(min, ${mean})`, 0],
    [`min(${mean}, 7)`, 7],
    [`filter(count, filter(argmax, ${mean}, n=0 | n=400))`, 1],
    [`${mean} * 1e-300 > 1e10`, undefined],
    [`log(${mean}, 10)`, undefined],
    ["R=? [ F n=200 ] * R=? [ F n=200 ]", undefined],
  ])("%s is %s", (property, value) => {
    expect(check(queue(400, 0.1), property)[0].value).toBe(value);
  });
});

describe("a refusal gives the interval that was proved", () => {
  const unit = "ctmc module m up : bool init true; [] up -> 1 : (up'=false); [] !up -> 3 : (up'=true); endmodule";

  test.each([
    ["S=? [ up ] - 3 * S=? [ !up ]", 0, /proved to lie between -\d\S+ and \d/],
    ["S>=0.75 [ up ]", 0.75, /±/],
    ["S>=0.25 [ !up ]", 0.25, /±/],
  ])("for %s", (property, exact, message) => {
    const [{ failure }] = check(unit, property);
    const [low, high] = failure.interval;
    expect([low <= exact, exact <= high, high - low < 1e-12]).toEqual([true, true, true]);
    expect(failure.message).toMatch(message);
  });

  test("but not that of an operand", () => {
    expect(check(unit, "P=? [ F S>=0.75 [ up ] ]")[0].failure).not.toHaveProperty("interval");
  });
});
