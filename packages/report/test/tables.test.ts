import { expect, test } from "vitest";
import { headingOf } from "../src/results/tables.js";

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
