import { expect, test } from "vitest";
import { headingOf, simulationNoteOf } from "../src/results/tables.js";

const headingFor = (whole: bigint[], solved: (number | undefined)[]) =>
  headingOf({
    name: "m.sm",
    models: whole.map((states) => ({ summary: { type: "ctmc", states, transitions: 2n * states } })),
    entries: solved.map((solvedStates) => ({ stats: { solvedStates } })),
  });

test.each([
  [[1024n], [1024, undefined], "1,024 states, 2,048 transitions"],
  [[1024n], [11, 11], "1,024 states, 2,048 transitions; solved on 11 states"],
  [[1024n], [1024, 11], "1,024 states, 2,048 transitions; solved on 11 to 1,024 states"],
  [[9n, 4n], [9, 4], "4 to 9 states, 8 to 18 transitions"],
])("the heading of %s states that are solved on %j", (whole, solved, expected) => {
  expect(headingFor(whole, solved)).toBe(`m.sm: ctmc, ${expected}`);
});

test.each([
  [[{ stats: {} }], undefined],
  [[{ stats: { seed: 0 } }], "seed 0"],
  [[{ stats: {} }, { stats: { seed: 7 }, error: { level: 0.999 } }], "± holds with 99.9% confidence; seed 7"],
  [
    [{ stats: { seed: 1, interval: "asymptotic" }, error: { level: 0.99 } }],
    "± holds with 99% confidence (asymptotically); seed 1",
  ],
])("the note under %j", (entries, expected) => {
  expect(simulationNoteOf({ entries })).toBe(expected);
});
