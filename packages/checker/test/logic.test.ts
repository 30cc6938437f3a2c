import { describe, expect, test } from "vitest";
import { analyse, check } from "./support/ask.js";

const unit = `ctmc module m up : bool init true; [fail] up -> 1 : (up'=false); [] !up -> 3 : (up'=true); endmodule
  label "up" = up; rewards "failures" [fail] true : 1; endrewards rewards "profit" up : 1; !up : -7; endrewards`;
const stages = (count) => `ctmc module m k : [0..${count}]; [] k<${count} -> (k'=k+1); endmodule`;
const queue = (room, load) =>
  `ctmc module m n : [0..${room}]; [] n<${room} -> ${load} : (n'=n+1); [] n>0 -> (n'=n-1); endmodule`;
/** From x, the right end comes first with probability (1 - 2^-x) / (1 - 2^-4). */
const walk = `ctmc module m x : [0..4]; [] x>0 & x<4 -> 2 : (x'=x+1) + 1 : (x'=x-1); endmodule init x>0 & x<4 endinit`;

function expectClose(row, exact) {
  expect(row.failure).toBeUndefined();
  expect(Math.abs(row.value - exact)).toBeLessThanOrEqual(row.error.size + 1e-13 * Math.abs(exact));
  expect(row.error.size).toBeLessThanOrEqual(1e-6 * Math.abs(exact));
}

describe("small probabilities keep their digits", () => {
  test.each([
    [stages(1), "P=? [ G<=80 k=0 ]", Math.exp(-80)],
    [stages(1), "1 - P=? [ F<=80 k=1 ]", Math.exp(-80)],
    [stages(1), '"done": P=? [ F<=80 k=1 ]; 1e9 * (1 - "done")', 1e9 * Math.exp(-80)],
    [stages(2), "P=? [ G[79,80] k<2 ]", 81 * Math.exp(-80)],
    [stages(2), "P=? [ k=2 R<=80 k<2 ]", 81 * Math.exp(-80)],
    [stages(2), "P=? [ F[80,81] k=1 ]", Math.exp(-80) * (81 - Math.exp(-1))],
    [queue(35, 0.1), "1 - S=? [ n<35 ]", 9e-36],
    [queue(35, 0.1), "S=? [ n=35 ] / S=? [ n=0 ]", 1e-35],
    [queue(35, 0.1), "filter(state, P=? [ n>0 W n=35 ], n=1)", 9 / (1e35 - 1)],
  ])("%#: %s", (model, property, exact) => {
    expectClose(check(model, property).at(-1), exact);
  });

  test("a difference is refined until it has its digits", () => {
    const [row] = check(stages(1), "P=? [ F<=1.0001 k=1 ] - P=? [ F<=1 k=1 ]");
    expectClose(row, -Math.exp(-1) * Math.expm1(-(1.0001 - 1)));
  });

  test("a difference without a sure digit is refused, unless the error is absolute", () => {
    const property = "S=? [ up ] - 3 * S=? [ !up ]";
    expect(check(unit, property)[0].failure).toMatchObject({
      kind: "out-of-reach",
      reason: "accuracy",
      setting: "absolute",
    });
    expect(check(unit, property, { absolute: true })[0].value).toBeCloseTo(0, 9);
  });

  test("a quotient whose divisor may be 0 is refused", () => {
    expect(check(unit, "1 / (S=? [ up ] - S=? [ up ])")[0].failure.message).toMatch(/No digit/);
  });

  test("a value below the range of a double comes with a warning", () => {
    const [row] = check(stages(1), "P=? [ G<=800 k=0 ]");
    expect(row.value).toBeLessThan(1e-300);
    expect(row.warnings.join()).toMatch(/too small/);
  });
});

describe("thresholds", () => {
  test.each([
    [stages(400), "P>0 [ F<=1 k=400 ]", true],
    [stages(1), "P>=1 [ F<=1000 k=1 ]", false],
    [stages(1), "P>0 [ F<=0 k=1 ]", false],
    [queue(400, 0.1), "S<1 [ n<400 ]", true],
  ])("%#: 0 and 1 are decided on the graph", (model, property, value) => {
    expect(check(model, property)[0]).toMatchObject({ value, method: "graph" });
  });

  test("one that is close to the value is decided by refinement", () => {
    const [below, above] = [-1e-11, 1e-11].map((offset) => `P>${1 - Math.exp(-1) + offset} [ F<=1 k=1 ]`);
    expect(check(stages(1), [below, above]).map(({ value }) => value)).toEqual([true, false]);
  });

  test.each(["S>=0.75 [ up ]", "S=? [ up ] = 0.75", "floor(4 * S=? [ up ])"])("%s is refused as a tie", (property) => {
    const [{ failure }] = check(unit, property);
    expect(failure).toMatchObject({ kind: "out-of-reach", reason: "undecided" });
    expect(failure.message).toMatch(/^property:1:\d+: .*up=true.*leaves this open/);
  });

  test("a tie does not matter where its result is not wanted", () => {
    expect(check(unit, ["!up & S>=0.75 [ up ]", "up ? 2 : floor(4 * S=? [ up ])"]).map(({ value }) => value)).toEqual([
      false,
      2,
    ]);
  });
});

describe("filters and initial states", () => {
  const right = "P=? [ F x=4 ]";
  test.each([
    [`filter(min, ${right}, "init")`, 8 / 15],
    [`filter(max, ${right}, x<4)`, 14 / 15],
    [`filter(+, ${right})`, 49 / 15],
    [`filter(avg, ${right}, x=1 | x=2)`, 10 / 15],
    [`filter(first, ${right}, x>1)`, 12 / 15],
    ["filter(count, P>0.7 [ F x=4 ])", 3],
    [`filter(sum, x, filter(argmin, ${right}, x>1))`, 2],
    ["P=? [ F x=4 {x=2} ]", 12 / 15],
    ['P=? [ F x=4 {"init"}{max} ] * 15', 14],
    ["P=? [ X<=0.5 x=2 {x=1} ]", (2 / 3) * (1 - Math.exp(-1.5))],
  ])("%s", (property, exact) => {
    expectClose(check(walk, property)[0], exact);
  });

  test("without a filter, a value is a range and a threshold must hold everywhere", () => {
    const rows = check(walk, [right, `filter(range, ${right})`, "P>0.5 [ F x=4 ]", "P>0.6 [ F x=4 ]"]);
    expect(rows.map(({ value }) => value)).toEqual([
      [expect.closeTo(8 / 15, 9), expect.closeTo(14 / 15, 9)],
      [0, 1],
      true,
      false,
    ]);
  });

  test("print lists the states whose value is not 0", () => {
    expect(check(walk, "filter(print, x-1, x<3)")[0].states).toMatchObject([
      { state: "(x=0)", value: -1 },
      { state: "(x=2)", value: 1 },
    ]);
  });

  test.each([
    [`filter(state, ${right})`, /exactly one state, but 5/],
    [`filter(min, ${right}, x>4)`, /no reachable state/],
    [`1 + filter(range, ${right})`, /whole property/],
    [`filter(sum, ${right} / ${right})`, /undefined \(NaN\) in the state \(x=0\)/],
  ])("%s is refused", (property, message) => {
    const [refused, other] = check(walk, [property, "true"]);
    expect(refused.failure.kind).toBe("input");
    expect(refused.failure.message).toMatch(message);
    expect(other.value).toBe(true);
  });
});

describe("work is shared", () => {
  function layouts(model, ask) {
    let count = 0;
    const onProgress = ({ phase }) => {
      if (phase === "laying out the matrix") count++;
    };
    return { rows: ask(analyse(model, {}, { onProgress })), count };
  }

  test("a sweep over a time bound is one pass", () => {
    const points = [3, 1, 2].map((T) => ({ T }));
    const { rows, count } = layouts(stages(1), (analysis) =>
      check(analysis, ["P=? [ F<=T k=1 ]", "P=? [ G<=2*T k=0 ]"], {}, points),
    );
    expect(count).toBe(1);
    points.forEach(({ T }, point) => {
      expect(rows[2 * point].constants).toEqual({ T });
      expectClose(rows[2 * point], 1 - Math.exp(-T));
      expectClose(rows[2 * point + 1], Math.exp(-2 * T));
    });
  });

  test("steady reports every label and reward from one vector, negative rewards included", () => {
    const { rows, count } = layouts(unit, (analysis) => [...analysis.answer({ kind: "steady" })]);
    expect([count, ...rows.map(({ measure }) => measure)]).toEqual([1, "up", "failures", "profit"]);
    for (const [index, exact] of [0.75, 0.75, -1].entries()) expectClose(rows[index], exact);
  });

  test("transient reports them at all times from one pass", () => {
    const { rows, count } = layouts(unit, (analysis) => [
      ...analysis.answer({ kind: "transient", times: [0, 0.1, 2] }),
    ]);
    expect([count, rows.length]).toEqual([1, 9]);
    for (const row of rows) {
      const up = 0.75 + 0.25 * Math.exp(-4 * row.time);
      expectClose(row, { up, failures: 0, profit: 8 * up - 7 }[row.measure]);
    }
  });

  test("a property that is named many times is evaluated once", () => {
    const doublings = Array.from({ length: 60 }, (_, i) => `"p${i + 1}": "p${i}" + "p${i}";`);
    expectClose(check(unit, `"p0": S=? [ up ]; ${doublings.join("")}`).at(-1), 0.75 * 2 ** 60);
  });
});

describe("refusals", () => {
  test("a chain too large for the memory is refused with its size, and other rows stand", () => {
    const copies = Array.from({ length: 39 }, (_, i) => `module m${i} = m [b=b${i}] endmodule`);
    const model = `ctmc module m b : bool; [] true -> (b'=!b); endmodule ${copies.join(" ")}`;
    const rows = check(model, ["S=? [ b ]", "P>=1 [ F b ]", "S=? [ b & P>0 [ X b ] ]"], { reduce: false });
    expect(rows.map((row) => row.failure?.alternatives)).toEqual([["simulation"], undefined, undefined]);
    expect(rows[0].failure.message).toMatch(/1,099,511,627,776 states.*memory/);
    expect([rows[1].value, rows[2].failure.reason]).toEqual([true, "memory"]);
  });

  test("one hopeless time does not lose those that share its pass", () => {
    const rows = check(unit, ["P=? [ F=1e15 up ]", "P=? [ F=1 up ]"], { method: "su" });
    expect(rows[0].failure.kind).toBe("out-of-reach");
    expectClose(rows[1], 0.75 + 0.25 * Math.exp(-4));
  });

  test("a file without a property is an error", () => {
    expect(() => check(unit, "// nothing")).toThrow(/no property in/);
  });

  test("faulty properties are reported without building the model", () => {
    const endless = "ctmc module m n : int; [] true -> (n'=n+1); endmodule";
    expect(check(endless, "S=? [ m=1 ]")[0].failure.kind).toBe("input");
  });
});
