// Every kind of question on reduced chains, and the policy that chooses them.
import { describe, expect, test } from "vitest";
import { analyse, check } from "./support/ask.js";

const times = (count, text, separator = "\n") => Array.from({ length: count }, (_, i) => text(i)).join(separator);

/** Independent units, each down with the long-run probability 1/4, and a log that reads the first. */
const units = (count, rest = "") => `ctmc
  formula down = ${times(count, (i) => `d${i}`, "+")};
  ${times(count, (i) => `module m${i} d${i} : [0..1]; [] d${i}=0 -> 1 : (d${i}'=1); [fix${i}] d${i}=1 -> 3 : (d${i}'=0); endmodule`)}
  module log y : [0..2]; [] d0=1 & y<2 -> 5 : (y'=y+1); [] y>0 -> 2 : (y'=y-1); endmodule
  label "whole" = down=0;
  rewards "cost" true : down; ${times(count, (i) => `[fix${i}] true : 0.5;`)} endrewards ${rest}`;

const solvedOf = (rows) => rows.map(({ stats }) => stats.solvedStates);

function expectClose(row, value) {
  expect(Math.abs(row.value - value)).toBeLessThanOrEqual(row.error.size + 1e-15 * value);
}

/** Returns the rows on the reduced chain. */
function expectAsOnWholeChain(text, question, options = {}) {
  const [whole, reduced] = [false, true].map((reduce) => [...analyse(text, {}, options).answer(question, { reduce })]);
  expect(reduced.map(({ measure }) => measure)).toEqual(whole.map(({ measure }) => measure));
  for (const [at, row] of reduced.entries()) {
    const [found, expected] = [row, whole[at]].map(({ value }) => [value].flat());
    expect(found.length).toBe(expected.length);
    for (const [end, value] of expected.entries())
      expect(Math.abs(found[end] - value)).toBeLessThanOrEqual(row.error.size + whole[at].error.size + 1e-14 * value);
  }
  return reduced;
}

describe("on three billion states", () => {
  const analysis = analyse(units(30));

  test("each operator is solved on what it needs", () => {
    const rows = check(analysis, ['S=? [ "whole" ]', "P=? [ F=0.5 d7=1 ]", "S=? [ down=1 & d3=1 ]", "R=? [ S ]"]);
    const expected = [0.75 ** 30, (1 - Math.exp(-2)) / 4, 0.25 * 0.75 ** 29, 30 * (0.25 + 0.25 * 3 * 0.5)];
    for (const [at, row] of rows.entries()) expectClose(row, expected[at]);
    expect(solvedOf(rows)).toEqual([31, 2, 60, 31]);
  });

  test("filters count and list the model's own states", () => {
    const [count, mean, listed] = check(analysis, [
      "filter(count, P>0.5 [ F<=0.001 down<=1 ])",
      "filter(avg, P=? [ F=0.5 d7=1 ], y=2 & d7+d8>0)",
      'filter(print, P=? [ F<=1 "whole" ], down=1 & d0+d29=1 & y=1)',
    ]);
    expect(count.value).toBe(3 * 31);
    expectClose(mean, (2 / 3) * (0.25 + 0.75 * Math.exp(-2)) + (1 / 3) * 0.25 * (1 - Math.exp(-2)));
    expect(listed.states.map(({ state }) => state.match(/\w+=1\b/g).join())).toEqual(["d29=1,y=1", "d0=1,y=1"]);
  });

  test("an initial distribution is carried over to the blocks", () => {
    const state = (unit, probability) => ({
      values: Array.from({ length: 31 }, (_, i) => Number(i === unit)),
      probability,
    });
    const initial = { name: "start", states: [state(3, 1), state(20, 2), state(30, 1)] };
    const [row] = check(analyse(units(30), {}, { initial }), 'R{"cost"}=? [ I=0.5 ]');
    expectClose(row, 7.5 + (0.75 - 7.5) * Math.exp(-2));
  });
});

describe("the commands", () => {
  const several = units(6, "init down=1 & y=0 endinit");
  const single = `y=1 & d0=1 & down=1`;

  test.each([
    ["steady", units(6), { kind: "steady" }, 7],
    ["transient", units(6), { kind: "transient", times: [0.5, 1], cumulative: true }, 7],
    ["transient from a range", several, { kind: "transient", times: [0.5] }, 7],
    ["performability", units(6), { kind: "performability", reward: "cost", times: [0.2], bounds: [0.7] }, 7],
    [
      "performability from a range",
      several,
      { kind: "performability", reward: "whole", times: [0.2], bounds: [0.1] },
      7,
    ],
    ["a passage", units(6), { kind: "passage", from: single, to: "down=3", times: [1] }, 7],
    ["a cycle, which any jump ends", units(6), { kind: "passage", from: single, to: "down=1", times: [1] }, 36],
    ["a passage from several sources", units(6), { kind: "passage", from: "down=1", to: "down=3", times: [1] }, 36],
  ])("%s", (_, text, question, states) => {
    expect(new Set(solvedOf(expectAsOnWholeChain(text, question)))).toEqual(new Set([states]));
  });

  test("a vector has all the states", () => {
    const question = {
      kind: "check",
      properties: [{ name: "p", text: "P=? [ F<=1 down=3 & d4=1 ]" }],
      everyState: true,
    };
    const [[whole], [row]] = [false, true].map((reduce) => [...analyse(units(6)).answer(question, { reduce })]);
    expect(solvedOf([whole, row])).toEqual([192, 12]);
    expect(row.vector.values.length).toBe(192);
    for (const [at, value] of whole.vector.values.entries()) expect(row.vector.values[at]).toBeCloseTo(value, 5);
  });
});

describe("the policy", () => {
  function explained(text, properties, settings = {}) {
    const events = [];
    const rows = check(analyse(text, {}, { onExplain: (event) => events.push(event) }), properties, settings);
    const count = (event, subject) => events.filter((one) => one.event === event && one.subject === subject).length;
    return { rows, count };
  }

  test("properties share a reduction and its solve", () => {
    const { count } = explained(units(10), ["S=? [ down=1 ]", "S=? [ down>4 ]"], { method: "gth" });
    expect([count("chose", "slicing"), count("chose", "counting"), count("proved", "elimination")]).toEqual([1, 1, 1]);
  });

  test.each([
    [{ reduce: false }, 192],
    [{ method: "gs", stop: "iterates" }, 192],
    [{ method: "ml", levels: [2] }, 192],
    [{ method: "su", instrument: true }, 192],
    [{ method: "gs" }, 7],
  ])("with %o it solves %i states", (settings, states) => {
    expect(solvedOf(check(units(6), 'S=? [ "whole" ]', settings))).toEqual([states]);
  });

  test("many reductions that each gain little give way to the whole chain", () => {
    const others = (left) => times(8, (i) => (i === left ? "0" : `${i + 1}*d${i}`), "+");
    const text = `ctmc ${times(8, (i) => `module m${i} d${i} : [0..1]; [] true -> ${i + 1}+d${i} : (d${i}'=1-d${i}); endmodule`)}`;
    const rows = check(
      text,
      [0, 1, 2].map((left) => `S=? [ ${others(left)}>9 ]`),
    );
    expect(solvedOf(rows)).toEqual([128, 256, 256]);
  });

  test("a lumping that outruns its budget is given up", () => {
    const text = "ctmc module m x : [0..1000]; [] x<1000 -> (x'=x+1); [] x>0 -> (x'=x-1); endmodule";
    const { rows, count } = explained(text, ["S=? [ x=0 ]", "S=? [ x=1 ]"]);
    expectClose(rows[0], 1 / 1001);
    expect(count("left", "lumping")).toBe(1);
  });

  test("a long time raises the budget", () => {
    const ranks = times(16, (i) => `[fix${i}] ${times(i, (j) => `d${j}=0 &`, " ")} true -> true;`);
    const text = units(16, `module crew ${ranks} endmodule`);
    expect(solvedOf([0.1, 5000].flatMap((time) => check(text, `P=? [ F=${time} down>3 ]`)))).toEqual([65_536, 17]);
  });

  test("a fault is found in the part that is sliced away", () => {
    expect(() => check(units(2).replace("d0=1 & y<2", "d0=1"), "S=? [ d1=1 ]")).toThrow(/sets y to 3/);
  });

  test("the slack of a lumping is part of the error, and is not used where that is too much", () => {
    const text = `ctmc module m s : [0..100];
      [] s=0 -> ${times(100, (i) => `1 : (s'=${i + 1})`, "+")};
      [] s>0 & s<=50 -> 0.1 : (s'=0) + 0.2 : (s'=0); [] s>50 -> 0.3 : (s'=0); endmodule`;
    const [[rough], [exact]] = [1e-6, 1e-13].map((epsilon) => check(text, "S=? [ s=0 ]", { epsilon, method: "gth" }));
    expect(solvedOf([rough, exact])).toEqual([2, 3]);
    expectClose(rough, 0.3 / 100.3);
    expect(rough.error.size / rough.value).toBeGreaterThan(16 * 2 ** -48);
  });
});
