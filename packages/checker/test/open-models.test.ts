// Infinite chains against closed forms: every kind of question, and every cause of a refusal.
import { tuning } from "@sojourn/solvers";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { expectCovered } from "../../solvers/test/support/transient.js";
import { analyse, check } from "./support/ask.js";

// The work that goes into doubt is cut, to keep the tests short.
const work = { ...tuning.truncation.work };
beforeEach(() => Object.assign(tuning.truncation.work, { stalled: 2e8, turning: 2e8, testing: 1e8 }));
afterEach(() => Object.assign(tuning.truncation.work, work));

/** M/M/1 with the service rate 1. */
const queue = (load, start = 3, more = "") => `ctmc
  module queue
    n : int init ${start};
    [] true -> ${load} : (n'=n+1);
    [serve] n>0 -> 1 : (n'=n-1);
  endmodule
  label "empty" = n=0;
  rewards "length" true : n; endrewards
  rewards "time" true : 1; endrewards ${more}`;
const counter = 'ctmc module m n : int; [] true -> 3 : (n\'=n+1); endmodule label "none" = n=0;';
const poisson = (mean, count) =>
  Array.from({ length: count }, (_, k) => mean / (k + 1)).reduce((a, b) => a * b, Math.exp(-mean));

function expectRow(row, exact, kind) {
  expectCovered(row, exact, 1e-6 * exact);
  expect(row.error.kind).toBe(kind);
}
const answer = (text, question) => [...analyse(text).answer(question)];
const named = (rows, name) => rows.find(({ measure }) => measure === name);

describe("without a time bound", () => {
  test("nothing is explored past the goal", () => {
    const [row] = check(queue(0.5, 0), 'R{"time"}=? [ F n=12 ]');
    expectRow(row, 4 * (2 ** 12 - 1) - 2 * 12, "bound");
    expect(row.stats.solvedStates).toBe(13);
  });

  test("a probability is proved where the mass comes back", () => {
    const text = "ctmc module m n : int init 1; dead : bool; [] !dead -> 3 : (n'=n+1) + 1 : (dead'=true); endmodule";
    expectRow(check(text, "P=? [ F dead & mod(n, 2)=0 ]")[0], 3 / 7, "bound");
  });

  test("a mean time is an estimate", () => {
    expectRow(check(queue(0.9), 'R{"time"}=? [ F "empty" ]')[0], 30, "estimate");
  });

  test("mass that drifts off gives an estimate, with the interval that is proved", () => {
    const [row] = check(queue(2), 'P=? [ F "empty" ]');
    expectRow(row, 1 / 8, "estimate");
    expect(row.warnings).toEqual([expect.stringMatching(/never to come back.*between 0.12\d* and 1/)]);
  });

  test.each([
    ["a capacity in a rate", "2*x : (x'=x+1) + x+x*x/1e9 : (x'=x-1)"],
    ["a comparison", "2 : (x'=x+1) + (x<1e9 ? 1 : 3) : (x'=x-1)"],
  ])("mass is not taken to drift off short of %s", (_, updates) => {
    const [{ failure }] = check(`ctmc module m x : int init 3; [] x>0 -> ${updates}; endmodule`, "P=? [ F x=0 ]");
    expect(failure.message).toMatch(/may come back/);
    expect(failure.interval).toEqual([expect.closeTo(1 / 8, 4), 1]);
  });
});

describe("in the long run", () => {
  test("labels and rewards are estimates, and a counter does not stand in the way", () => {
    const rows = answer(queue(0.9).replace("[]", "served : int; []").replace("n-1)", "n-1) & (served'=served+1)"), {
      kind: "steady",
    });
    expectRow(named(rows, "empty"), 0.1, "estimate");
    expectRow(named(rows, "length"), 9, "estimate");
  });

  test("each infinite class keeps its weight", () => {
    const text = `ctmc module m mode : [0..2]; n : int;
      [] mode=0 -> 1 : (mode'=1) + 3 : (mode'=2);
      [] mode>0 -> 0.4*mode : (n'=n+1);
      [] n>0 -> 1 : (n'=n-1); endmodule`;
    expectRow(check(text, "S=? [ n=0 ]")[0], 0.6 / 4 + (0.2 * 3) / 4, "estimate");
  });

  test("a state that can only leave the region does not become a trap", () => {
    const text = `ctmc module m n : int; busy : bool;
      [] !busy -> 1 : (busy'=true); [] !busy & n>0 -> 2 : (n'=n-1); [] busy -> 1 : (busy'=false) & (n'=n+1); endmodule`;
    expectRow(check(text, "S=? [ n=0 & !busy ]")[0], 1 / 4, "estimate");
  });

  test("a second mode beyond a deep valley is found", () => {
    const up = (n) => (n >= 60 && n < 160 ? 2 : 0.5);
    const weights = [1];
    for (let n = 0; n < 400; n++) weights.push(weights[n] * up(n));
    const text =
      "ctmc module m n : int; [] true -> (n>=60 & n<160 ? 2 : 0.5) : (n'=n+1); [] n>0 -> (n'=n-1); endmodule";
    expectRow(check(text, "S=? [ n=0 ]")[0], 1 / weights.reduce((a, b) => a + b), "estimate");
  });

  test("extinction is proved", () => {
    const text =
      "ctmc module m n : int init 2; k : [0..1]; [] n>0 -> n : (n'=n+1) + 2*n : (n'=n-1); [] n=2 & k=0 -> (k'=1) & (n'=0); endmodule";
    // Until n=2 is hit again from 1, which has the chance 1/3, or from 3, which is sure.
    expectRow(check(text, "S=? [ k=1 ]")[0], 1 / (7 - 2 - 4 / 3), "bound");
  });
});

test.each([
  ["no steady state", queue(2), 'S=? [ "empty" ]', /no steady state/],
  ["a walk that returns too slowly", queue(1), 'R{"time"}=? [ F "empty" ]', /mean seems to be infinite/],
  ["a steep reward", queue(0.5, 0, "rewards true : pow(3.0, n); endrewards"), "R{3}=? [ S ]", /grows faster than its/],
  [
    "a rare line that grows",
    "ctmc module m n : int; [] n=0 -> 1e-22 : (n'=1); [] n>0 -> n : (n'=n+1); endmodule rewards true : 1000+n; endrewards",
    "R=? [ I=60 ]",
    /grows faster than its/,
  ],
  ["an explosion", "ctmc module m n : int init 1; [] true -> n*n : (n'=n+1); endmodule", "P=? [ F=1 n<=2 ]", /explode/],
])("%s is refused by its cause", (_, text, property, cause) => {
  expect(check(text, property)[0].failure).toMatchObject({
    reason: "unbounded",
    message: expect.stringMatching(cause),
  });
});

test("growth that runs out of work leaves its interval, and a time limit lets it go on", () => {
  tuning.truncation.work.most = 6e7;
  const property = "P=? [ F=30 mod(n, 2)=0 | n<60 ]";
  const [{ failure }] = check(counter, property);
  const [row] = check(counter, property, { timeLimit: 1e6 });
  expect(failure).toMatchObject({ reason: "work", setting: "timeLimit", interval: [expect.any(Number), 1] });
  expect(row.value).toBeCloseTo(0.5, 3);
});

describe("formulas", () => {
  const bounded = queue(0.5).replace("n : int", "n : [0..60]").replace("[] true", "[] n<60");

  test.each([
    'P=? [ F<=5 P>0.5 [ F<=2 "empty" ] ]',
    'P=? [ P<0.9 [ F<=1 n>5 ] U<=3 "empty" ]',
    "P=? [ X n=4 ]",
    'P=? [ F<=2 "empty" {n=20} ]',
    'P=? [ n<9 U^{reward{"length"}<=10} "empty" ]',
    "P=? [ G[1,2] n>1 ]",
  ])("%s has the value of a copy with a far bound", (property) => {
    expectRow(check(queue(0.5), property)[0], check(bounded, property, { epsilon: 1e-10 })[0].value, "bound");
  });

  test("several initial states give a range", () => {
    const text = "ctmc module m n : int; [] true -> 3 : (n'=n+1); endmodule init n>=0 & n<2 endinit";
    expect(check(text, "P=? [ F=1 n=1 ]")[0].value).toEqual([
      expect.closeTo(poisson(3, 0), 7),
      expect.closeTo(poisson(3, 1), 7),
    ]);
  });

  test("a threshold stops the growth once it is decided", () => {
    const [rough, fine] = check(counter, ["P<0.5 [ F<=1 n=200 ]", "P=? [ F<=1 n=199 ]"]);
    expect([rough.value, rough.stats.solvedStates < 20, fine.stats.solvedStates]).toEqual([true, true, 200]);
  });
});

test("a dtmc counts steps", () => {
  const text = "dtmc module m n : int; [] true -> 0.25 : (n'=n+1) + 0.75 : (n'=max(0, n-1)); endmodule";
  const [far, empty] = check(text, ["P=? [ F<=40 n=40 ]", "S=? [ n=0 ]"]);
  expectRow(far, 0.25 ** 40, "bound");
  expectRow(empty, 2 / 3, "estimate");
});

test("an smp has its mean times", () => {
  const text = `smp module m n : int init 2; [] n>0 -> 1 : (n'=n+1) after det(2) + 3 : (n'=n-1) after uniform(0, 4); endmodule
    rewards true : 1; endrewards`;
  expectRow(check(text, "R=? [ F n=0 ]")[0], 8, "estimate");
});

describe("passage", () => {
  test("a busy period has its moments", () => {
    const rows = answer(queue(0.5), { kind: "passage", from: "n=1", to: '"empty"', times: [1e-3] });
    expectRow(named(rows, "probability"), 1, "bound");
    expectRow(named(rows, "mean"), 2, "estimate");
    expectRow(named(rows, "variance"), 12, "estimate");
    expect(named(rows, "cdf").value).toBeCloseTo(1e-3, 5);
  });

  const plain = queue(0.5, 0);

  test("a cycle takes the inverse of its frequency", () => {
    expectRow(named(answer(plain, { kind: "passage", to: '"empty"', times: [1] }), "mean"), 4, "estimate");
  });

  test("several sources are weighted by the long run", () => {
    expectRow(named(answer(plain, { kind: "passage", from: "n>0", to: "n=0", times: [1] }), "mean"), 4, "estimate");
  });

  test("may never end", () => {
    const rows = answer(queue(2), { kind: "passage", to: '"empty"', times: [1] });
    expectRow(named(rows, "probability"), 1 / 8, "estimate");
    expect(named(rows, "mean").value).toBe(Infinity);
  });
});

test("performability has the distribution of the time in a label", () => {
  const rows = answer(counter, { kind: "performability", reward: "none", times: [2], bounds: [0.5] });
  expectRow(named(rows, "cdf"), -Math.expm1(-1.5), "bound");
  expectRow(named(rows, "mean"), -Math.expm1(-6) / 3, "bound");
});

describe("vectors", () => {
  const distanceTo = (analysis, { probabilities }, exact) =>
    [...analysis.listedSpace.valuations(analysis.listedSpace.reachable)].reduce(
      (sum, [n], at) => sum + Math.abs(probabilities[at] - exact(n)) - exact(n),
      1,
    );

  test.each([
    ["at a time", counter, [4], (n) => poisson(12, n)],
    ["in the long run", queue(0.5), undefined, (n) => 0.5 ** (n + 1)],
  ])("%s are within their error", (_, text, times, exact) => {
    const analysis = analyse(text);
    const [found] = analysis.distributions(times);
    expect(distanceTo(analysis, found, exact)).toBeLessThan(found.error.size + 1e-14);
    expect(found.error.size).toBeLessThan(1e-6);
  });

  test("of a property cover its value in every listed state", () => {
    const analysis = analyse(counter);
    const properties = [{ name: "property", text: "P=? [ F=1 mod(n, 2)=0 ]" }];
    const [{ vector }] = analysis.answer({ kind: "check", properties, everyState: true });
    const { listedSpace } = analysis;
    for (const [at, [n]] of [...listedSpace.valuations(listedSpace.reachable)].entries())
      expect(Math.abs(vector.values[at] - (1 + (-1) ** n * Math.exp(-6)) / 2)).toBeLessThanOrEqual(vector.errors[at]);
    expect(vector.errors[0]).toBeLessThan(1e-5);
  });
});
