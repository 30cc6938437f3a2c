import { expect, test } from "vitest";
import { Commentator } from "../src/index.js";

function warningsFor(exact, simulated) {
  const head = { name: "m", swept: [], compared: true, epsilon: 1e-6, settings: {}, families: [] };
  const remarks = [];
  const commentator = new Commentator(head, ({ message }) => remarks.push(message));
  for (const [method, found] of Object.entries({ auto: exact, simulation: simulated })) {
    const rows = [{ measure: "up", time: 2, method, ...found }];
    commentator.report({ constants: {}, method, rows, warnings: [] });
  }
  return remarks;
}

const bound = (value, kind = "bound") => ({ value, error: { kind, size: 0.001 } });
const confidence = (value) => ({ value, error: { kind: "confidence", size: 0.01, level: 0.99 } });

test("intervals that exclude each other get a warning, with the odds of that", () => {
  expect(warningsFor(bound(0.5), confidence(0.512))).toEqual([
    "up, time=2: auto and simulation contradict each other; by chance, a confidence interval misses in up to 1% of all rows",
  ]);
  expect(warningsFor({ value: true }, { value: false })).toHaveLength(1);
});

test.each([
  ["intervals that meet", bound(0.5), confidence(0.5105)],
  ["an estimate", bound(0.5, "estimate"), confidence(0.6)],
  ["two infinite values", bound(Infinity), confidence(Infinity)],
])("there is none for %s", (_, exact, simulated) => {
  expect(warningsFor(exact, simulated)).toEqual([]);
});
