import { checkModel, Explorer, parseModel } from "@sojourn/models";
import { Workspace } from "@sojourn/solvers";
import { describe, expect, test } from "vitest";
import { expectCovered, poissonTail } from "../../solvers/test/support/transient.js";
import { truncationEngine } from "../src/backends/index.js";
import { draftOf, SolverSettings } from "../src/core/index.js";
import { writtenProperties } from "../src/measures/index.js";
import { pose } from "../src/session/refinement.js";
import { analyse, check } from "./support/ask.js";

const workspace = new Workspace({ threads: 1 });
const immigration = `ctmc
  module population
    n : int init 0;
    [arrive] true -> 20 : (n'=n+1);
    [] n>0 -> 0.5*n : (n'=n-1);
  endmodule
  label "crowded" = n>=50;
  rewards "size" true : n; endrewards
  rewards "arrivals" [arrive] true : 1; endrewards`;
const meanAt = (time) => -40 * Math.expm1(-time / 2);

describe("an infinite chain", () => {
  const analysis = analyse(immigration);

  test.each([50, 150])("has the Poisson tail from %d on, with a proved relative error", (count) => {
    const [row] = check(analysis, `P=? [ F=3 n>=${count} ]`);
    const exact = poissonTail(meanAt(3), count - 1);
    expectCovered(row, exact, 1e-6 * exact);
    expect(row).toMatchObject({ error: { kind: "bound" } });
    expect(row.stats.exploredStates).toBeLessThan(1000);
  });

  test("has a bound for a bounded reward, and an estimate for any other", () => {
    const [arrivals, size] = check(analysis, ['R{"arrivals"}=? [ C<=3 ]', 'R{"size"}=? [ C<=3 ]']);
    expectCovered(arrivals, 60, 6e-5);
    expectCovered(size, 120 - 2 * meanAt(3), 1e-4);
    expect([arrivals.error.kind, size.error.kind]).toEqual(["bound", "estimate"]);
  });

  test("answers the transient question, with times in any order", () => {
    const rows = [...analysis.answer({ kind: "transient", times: [1, 4, 0, 2] })];
    for (const { measure, time, ...found } of rows) {
      const exact =
        measure === "arrivals" || time === 0 ? 0 : measure === "size" ? meanAt(time) : poissonTail(meanAt(time), 49);
      expectCovered(found, exact, 1e-6 * exact);
    }
    expect(rows).toHaveLength(12);
  });

  test("decides thresholds, also at 0 and 1, and computes with the values", () => {
    const rows = check(analysis, [
      "P>0 [ F<=1 n=90 ]",
      "P>=1 [ G<=1 n<90 ]",
      "P<0.002 [ F=3 n>=50 ] & n=0",
      "2 * R=? [ I=3 ]",
    ]);
    expect(rows.map(({ value }) => value)).toEqual([true, false, true, expect.closeTo(2 * meanAt(3), 4)]);
  });

  test("refuses what it cannot hold, and keeps the other rows", () => {
    const rows = check(analysis, ["filter(max, P=? [ F<=1 n=0 ], n>3)", "E [ G n>=0 ]", "P=? [ F<=1 n=1 ]"]);
    for (const { failure } of rows.slice(0, 2)) expect(failure.message).toMatch(/does not stop growing.*cannot give/s);
    expectCovered(rows[2], -Math.expm1(-20), 1e-6);
  });
});

/** Answers by exploring, although the state space could be built. */
function explored(text, property, options = {}) {
  const model = checkModel(parseModel({ name: "model", text }), {});
  const [{ head, formula }] = writtenProperties(model, [{ name: "property", text: property }], [{}]);
  const settings = new SolverSettings({ epsilon: 1e-8 }, { progress() {}, explain() {} });
  return draftOf(head, pose(truncationEngine({ model, workspace, settings, ...options }), property, formula, settings));
}

describe("exploring", () => {
  const line = `ctmc
    formula load = a + b;
    module first
      a : [0..4];
      [] a<4 -> 2 : (a'=a+1) + 1 : true;
      [pass] a>0 -> a : (a'=a-1) + 0.5 : (a'=0);
    endmodule
    module second
      b : [0..3]; stuck : bool;
      [pass] b<3 & !stuck -> 1.5 : (b'=b+1) + 0.1 : (stuck'=true);
      [] b>0 -> (load>4 ? 1 : 3) : (b'=b-1);
    endmodule
    module watchdog [] false -> true; endmodule
    rewards stuck : 2; b>1 : pow(b, 2) / 3; [pass] a>1 : a; [] true : 0.25; endrewards`;

  test.each([
    "P=? [ F<=2 b=3 ]",
    "P=? [ a<3 U[0.5,2] a=3 | b=2 ]",
    "P=? [ a<3 U[1,1] load=3 ]",
    "P=? [ G[1,3] load<5 ]",
    "P=? [ b=0 R<=1 a<2 ]",
    'P=? [ F[1,2] "init" ]',
    "R=? [ I=2 ]",
    "R=? [ C<=2 ]",
    "R=? [ C<=0 ]",
  ])("agrees with the diagrams on %s", (property) => {
    const [built] = check(line, property, { epsilon: 1e-12 });
    const row = explored(line, property);
    expectCovered(row, built.value, 1e-8 * built.value);
    expect(row.error.kind).toBe("bound");
  });

  const walk = (command) => `ctmc module m x : [0..2]; ${command} endmodule`;

  test.each([
    ["[] true -> (x'=x+1);", /model:1:.*\(x=2\).*outside its range/s],
    ["[] x<2 -> 0.5-x : (x'=x+1);", /\(x=1\), this rate is negative/],
    ["[] x<2 -> 1/x : (x'=x+1);", /this rate is infinite/],
    ["[] mod(1,x)=0 -> (x'=1);", /this guard is undefined/],
  ])("reports the fault of %s", (command, message) => {
    expect(explored(walk(command), "P=? [ F=1 x=2 ]").failure).toEqual({
      kind: "input",
      message: expect.stringMatching(message),
    });
  });

  test("drops a transition out of range if it is told to", () => {
    const row = explored(walk("[] true -> (x'=x+1);"), 'P=? [ F=1 "deadlock" ]', { outOfRange: "drop" });
    expectCovered(row, poissonTail(1, 1), 1e-8);
    expect(row.warnings).toEqual([expect.stringMatching(/dropped/)]);
  });

  test("numbers each state once", () => {
    const text = "ctmc module m x : [0..59]; y : [-30..29]; [] x<59 -> (x'=x+1); [] y<29 -> (y'=y+1); endmodule";
    const explorer = new Explorer(checkModel(parseModel({ name: "model", text }), {}));
    const seen = new Set([0]);
    for (const state of seen) explorer.expand(state, (target) => seen.add(target));
    expect([seen.size, Math.max(...seen)]).toEqual([3600, 3599]);
  });
});

describe("a finite chain that is too large", () => {
  const parts = Array.from(
    { length: 40 },
    (_, at) => `module m${at} x${at} : bool; [] !x${at} -> 1e-4 : (x${at}'=true); endmodule`,
  );
  const text = `ctmc ${parts.join("\n")}`;
  const property = `P=? [ F=T mod(${parts.map((_, at) => `(x${at} ? 1 : 0)`).join(" + ")}, 2) = 1 ]`;

  test("is explored as far as its mass goes", () => {
    const [row] = check(text, property.replace("T", "0.01"), { reduce: false });
    expectCovered(row, (1 - (1 + 2 * Math.expm1(-1e-6)) ** 40) / 2, 40e-12, 1e-14);
    expect(row.stats.exploredStates).toBeLessThan(20_000);
  });

  test("is refused if the mass goes everywhere", () => {
    const limits = { workspace: new Workspace({ threads: 1 }), maxMemory: 2 ** 22 };
    const [{ failure }] = check(analyse(text, {}, limits), property.replace("T", "1e4"), { reduce: false });
    expect(failure.message).toMatch(/needs at least.*states hold mass that matters/s);
  });
});

describe("rare states of an infinite chain", () => {
  const model = `ctmc module m n : int; [] true -> (n'=n+1); endmodule rewards true : pow(10.0, n); endrewards`;

  test("are reached if they earn most of a reward", () => {
    expect(check(model, "R=? [ I=1 ]")[0].value / Math.exp(9)).toBeCloseTo(1, 6);
  });

  test("keep their digits in the complement of a probability", () => {
    expect(check(model, "1 - P=? [ F<=100 n=1 ]")[0].value / Math.exp(-100)).toBeCloseTo(1, 6);
  });

  test.each([
    ["n=1 & P>0 [ F<=1 n=400 ]", false],
    ["n=0 | S>0.5 [ n=3 ]", true],
    ["n=0 ? 2 : floor(P=? [ F n=3 ])", 2],
  ])("are not sought where %s is decided without them, as with a range", (property, value) => {
    const bounded = "ctmc module m n : [0..500]; [] n<500 -> (n'=n+1); endmodule";
    expect([model, bounded].map((text) => check(text, property)[0].value)).toEqual([value, value]);
  });

  test("leave a threshold open if their mass underflows", () => {
    expect(check(model, "P>0 [ F<=1 n=400 ]")[0].failure.reason).toBe("undecided");
  });

  test("are reached after an earlier property has explored part of the way", () => {
    const rows = check(model, ["P=? [ F=1 n=20 ]", "P=? [ F=1 n=40 ]"]);
    const factorial = Array.from({ length: 40 }, (_, k) => k + 1).reduce((a, b) => a * b);
    expect(rows[1].value * Math.E * factorial).toBeCloseTo(1, 6);
  });
});
