import { Interruption } from "@sojourn/bdd";
import * as checker from "@sojourn/checker";
import * as models from "@sojourn/models";
import * as solvers from "@sojourn/solvers";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { knownValues, rowsBySeed } from "../../../bench/support/known-values.mjs";
import "../../../test/seed.js";
import { expectSameOnThreads } from "../../solvers/test/support/threads.js";
import { analyse, check } from "./support/ask.js";

// Less patience, so that the cases that use it up are quick.
const tuned = structuredClone(solvers.tuning.simulation);
beforeAll(() => {
  Object.assign(solvers.tuning.simulation, { patience: 1e6, firstCutOff: 2 ** 11, batchWork: 1e4 });
  Object.assign(solvers.tuning.simulation.longRun, { leastWork: 1e5, leastEvents: 256 });
  Object.assign(solvers.tuning.simulation.sources, { mostVisits: 2 ** 14 });
});
afterAll(() => void Object.assign(solvers.tuning.simulation, tuned));

const method = "simulation";
const simulate = (model, properties, settings = {}) => check(model, properties, { method, epsilon: 0.1, ...settings });

function expectToHold(row, exact: number) {
  expect(row).toMatchObject({ error: { kind: "confidence", level: 0.99 } });
  if (exact === Infinity) expect(row.value).toBe(exact);
  else
    expect(Math.abs(row.value - exact), `${row.measure}: ${row.value} for ${exact}`).toBeLessThanOrEqual(
      row.error.size + 1e-9 * exact,
    );
}

const line = (arrival: number, start = 0) => `ctmc module line n : int init ${start};
  [in] true -> ${arrival} : (n'=n+1); [] n>0 -> 1 : (n'=n-1); endmodule
  rewards "jobs" true : n; endrewards rewards "arrivals" [in] true : 1; endrewards`;

describe("agreement with the numerical engine", () => {
  const state = fc.integer({ min: 0, max: 3 });
  const condition = fc
    .tuple(fc.constantFrom("=", "<=", ">", "!="), state)
    .map(([relation, value]) => `s${relation}${value}`);
  const branch = fc.tuple(
    state,
    fc.integer({ min: 1, max: 4 }),
    fc.constantFrom("det(1)", "exp(2)", "uniform(0, 2)", "weibull(2, 1)"),
  );
  const commandOf = (type: string, source: number, branches) => {
    const total = type === "dtmc" ? branches.reduce((sum, [, weight]) => sum + weight, 0) : 1;
    const parts = branches.map(
      ([to, weight, delay]) => `${weight}/${total} : (s'=${to})${type === "smp" ? ` after ${delay}` : ""}`,
    );
    return parts.length > 0 ? `[${source === 0 ? "go" : ""}] s=${source} -> ${parts.join(" + ")};` : "";
  };
  const everywhere = ["P=? [ A U B ]", "P=? [ A U<=2 B ]", "P=? [ G<=3 A ]", "R=? [ F s=3 ]"];
  const markovian = [
    "P=? [ A U[1,3] B ]",
    "P=? [ F=2 A ]",
    "P=? [ X A ]",
    "R=? [ C<=3 ]",
    "R=? [ I=2 ]",
    "P=? [ F^{time<=3, reward<=3} B ]",
  ];

  test.for(["ctmc", "dtmc", "smp"])("on random chains and properties of type %s", (type) => {
    const chain = fc.tuple(
      fc.array(branch, { minLength: 1, maxLength: 3 }),
      ...[1, 2, 3].map(() => fc.array(branch, { maxLength: 3 })),
    );
    const property = fc.property(chain, condition, condition, (rows, a, b) => {
      const commands = rows.map((branches, source) => commandOf(type, source, branches)).join(" ");
      const analysis = analyse(
        `${type} module m s : [0..3]; ${commands} endmodule rewards true : s+1; [go] true : 1; endrewards`,
      );
      const texts = [...everywhere, ...(type === "smp" ? [] : markovian)].map((text) =>
        text.replace("A", a).replace("B", b),
      );
      const exact = check(analysis, texts, { epsilon: 1e-4 });
      for (const [at, text] of texts.entries()) {
        const [row] = simulate(analysis, text, { epsilon: text[0] === "P" ? 0.04 : 0.5, absolute: true, seed: at });
        if ("value" in exact[at])
          expectToHold(
            { ...row, error: { ...row.error, size: row.error?.size + exact[at].error.size } },
            exact[at].value,
          );
      }
    });
    fc.assert(property, { numRuns: 8, endOnFailure: true });
  });

  const queue = `ctmc module m n : [0..4]; [in] n<4 -> 2 : (n'=n+1); [] n>0 -> 3 : (n'=n-1); endmodule
    label "full" = n=4; rewards "jobs" true : n; [in] true : 0.5; endrewards`;
  test.for([
    { kind: "steady" },
    { kind: "transient", times: [0, 1, 3] },
    { kind: "transient", times: [2], cumulative: true },
    { kind: "performability", reward: "jobs", times: [2], bounds: [1, 4], quantiles: [0.8], in: "n<3" },
    { kind: "passage", from: "n=2", to: "n=2 | n=4", times: [0.5, 2], quantiles: [0.5] },
    { kind: "passage", from: "n<2", to: '"full"', times: [3] },
  ])("on %j", (question) => {
    const analysis = analyse(queue);
    const exact = [...analysis.answer(question, { epsilon: 1e-4 })].filter(({ measure }) => measure !== "density");
    const rows = [...analysis.answer(question, { method, epsilon: 0.08 })];
    const heads = ({ measure, time, bound, level }) => [measure, time, bound, level];
    expect(rows.map(heads)).toEqual(exact.map(heads));
    for (const [at, row] of rows.entries()) expectToHold(row, exact[at].value);
  });
});

describe("intervals", () => {
  test.for(knownValues.slice(0, 5))("at 80% hold $name for at least 80% of the seeds", (known) => {
    const rows = [...rowsBySeed({ ...models, ...solvers, ...checker }, known, 15, 0.8)];
    expect(
      rows.filter(({ value, error }) => Math.abs(value - known.value) <= error.size).length,
    ).toBeGreaterThanOrEqual(12);
    expect(new Set(rows.map(({ value }) => value)).size).toBeGreaterThan(1);
  });

  test("are as narrow as epsilon asks, and say whether they are sound", () => {
    const rows = simulate(line(2), ["P=? [ F<=1 n=2 ]", 'R{"arrivals"}=? [ C<=5 ]'], { epsilon: 0.02 });
    expectToHold(rows[1], 10);
    for (const { value, error } of rows)
      expect(error.size / value).toSatisfy((share) => share > 0.003 && share <= 0.02);
    expect(rows.map(({ stats }) => [stats.seed, stats.interval])).toEqual([
      [1, "sound"],
      [1, "asymptotic"],
    ]);
  });

  test("decide thresholds, and carry through arithmetic", () => {
    const p = "[ n>0 U n=2 ]";
    const rows = simulate(line(2, 1), [
      `P>0.65 ${p}`,
      `P>=0.68 ${p}`,
      `P>0 ${p} & P<1 ${p}`,
      `P<0.4 [ !(n>0 U n=2) ]`,
      `3 * (1 - P=? ${p})`,
    ]);
    expect(rows.slice(0, 4).map(({ value }) => value)).toEqual([true, false, true, true]);
    expectToHold(rows[4], 1);
  });

  test("are widened by runs that never end", () => {
    const [row] = simulate(line(9, 1), "P=? [ F n=0 ]");
    expect(row.warnings.join()).toMatch(/\d+ of \d+ runs were still undecided/);
    expect([row.value - row.error.size < 1 / 9, row.value + row.error.size >= 1]).toEqual([true, true]);
  });

  test("are not widened by runs that are caught in a few states", () => {
    const model = `ctmc module m s : [0..3]; [] s=0 -> 1 : (s'=1) + 3 : (s'=2); [] s>1 -> (s'=5-s); endmodule rewards s=0 : 8; endrewards`;
    const rows = simulate(model, ["P=? [ F s=1 ]", "R=? [ F s=1 ]", "R=? [ C ]", "S=? [ s=2 ]"]);
    for (const [at, exact] of [1 / 4, Infinity, 2, 3 / 8].entries()) expectToHold(rows[at], exact);
    expect(rows.flatMap(({ warnings = [] }) => warnings)).toEqual([]);
  });

  test("of the long run wait for a slow transition", () => {
    const model = `ctmc module m a : bool; b : bool; [] true -> (a'=!a); [] !b -> 1e-3 : (b'=true); endmodule`;
    expectToHold(simulate(model, "S=? [ a & b ]", { epsilon: 0.01 })[0], 1 / 2);
  });

  test("stand as they are at an interruption", () => {
    let ticks = 0;
    const onProgress = () => {
      if (++ticks > 20) throw new Interruption("Stopped.", "interrupted");
    };
    const [row] = simulate(analyse(line(2, 1), {}, { onProgress }), "P=? [ n>0 U n=2 ]", { epsilon: 1e-4 });
    expectToHold(row, 2 / 3);
    expect(row.warnings).toEqual(["Stopped.", expect.stringContaining("epsilon was not reached")]);
  });
});

describe("rare events", () => {
  const parts = `ctmc module a a : [0..2]; [] a<2 -> 1e-3 : (a'=a+1); [] a>0 -> (a'=a-1); endmodule
    module b b : [0..2]; [] b<2 -> 1e-7 : (b'=b+1); [] b>0 -> 0.5 : (b'=b-1); endmodule
    module top down : bool; [] !down & a>0 & b=2 -> 10 : (down'=true); endmodule`;
  const ways = `ctmc module a a : [0..3]; [] a<3 -> 1e-4 : (a'=a+1); [] a>0 -> (a'=a-1); endmodule
    module b b : [0..20]; [] b<20 -> 1 : (b'=b+1); [] b>0 -> 2.5 : (b'=b-1); endmodule`;
  const disks = `ctmc module m n : [0..3]; [] n<3 -> (3-n)*1e-4 : (n'=n+1); [] n>0 -> (n'=n-1); endmodule`;
  test.for([
    ["failures at unlike rates behind a flag", parts, "P=? [ F<=100 down ]", "failure biasing"],
    ["a short way that is less likely than a long one", ways, "P=? [ F<=20 a=3 | b=20 ]", "splitting"],
    ["an unavailability", disks, "S=? [ n=3 ]", "failure biasing"],
    ["a mean time to failure", disks, "T=? [ F n=3 ]", "failure biasing"],
  ])("%s", ([, model, property, technique]) => {
    const chosen = [];
    const analysis = analyse(
      model,
      {},
      { onExplain: ({ event, subject }) => event === "chose" && chosen.push(subject) },
    );
    const [row] = simulate(analysis, property, { epsilon: 0.25 });
    expect([chosen.at(-1), row.warnings]).toEqual([technique, undefined]);
    expectToHold(row, check(analysis, property)[0].value);
  });
});

describe("a seed", () => {
  const question = { kind: "check", properties: [{ name: "p", text: 'R{"jobs"}=? [ I=20 ]; P=? [ F<=20 n=9 ]' }] };
  const found = (rows) => [...rows].map(({ value, error, stats }) => ({ value, error, stats }));

  test("repeats on any number of threads", () =>
    expectSameOnThreads((workspace) =>
      found(analyse(line(1), {}, { workspace }).answer(question, { method, epsilon: 0.06 })),
    ));

  test("names the first fault on any number of threads", () => {
    const model =
      "ctmc module m n : [0..10]; k : int; [] true -> (n'=n+1) & (k'=k+1); [] n>0 -> 2.5 : (n'=n-1); endmodule";
    return expectSameOnThreads((workspace) => {
      const [row] = simulate(analyse(model, {}, { workspace }), "P=? [ F=10 n=1 ]", { epsilon: 0.001 });
      expect(row.failure.message).toContain("sets n to 11");
      return row;
    });
  });
});

test.for([
  ["P=? [ F P>0.5 [ F<=1 n=1 ] ]", "1:9: a nested P, S, R, E, A or filter cannot be simulated"],
  ["P=? [ G F n=1 ]", "an LTL formula cannot be simulated"],
  ["E [ F n=1 ]", "E or A cannot be simulated"],
  ["filter(max, P=? [ F<=1 n=1 ])", "this filter cannot be simulated"],
])("%s is refused, and the next property answered", ([property, message]) => {
  const [refused, next] = simulate(line(1), [property, "P=? [ X n=1 ]"]);
  expect(refused.failure).toMatchObject({ reason: "inapplicable", message: expect.stringContaining(message) });
  expectToHold(next, 1);
});

test("a property that is undefined in some state costs the others nothing", () => {
  const [sound, faulty] = simulate(line(2), ["P=? [ F<=1 n=1 ]", "P=? [ F<=1 mod(5, 1-n)=3 ]"]);
  expectToHold(sound, 1 - Math.exp(-2));
  expect(faulty.failure.message).toContain("(n=1), this is undefined");
});
