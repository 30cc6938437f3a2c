// Reduced chains against the whole ones.
import fc from "fast-check";
import { expect, test } from "vitest";
import { modelsWithCopies, propertiesOfCopies } from "../../models/test/support/copies.js";
import { analyse, check } from "./support/ask.js";

const RUNS = Number(process.env.RUNS ?? 12);

test.each(["ctmc", "dtmc", "smp"])("a %s has the same values with and without reduction", (type) => {
  const properties = fc.array(propertiesOfCopies(type), { minLength: 3, maxLength: 3 });
  let [rows, reduced] = [0, 0];
  fc.assert(
    fc.property(modelsWithCopies(type), properties, (text, properties) => {
      const analysis = analyse(text);
      for (const property of properties) {
        const [[whole], [row]] = [false, true].map((reduce) => check(analysis, property, { reduce }));
        expect(row.failure?.kind, property).toBe(whole.failure?.kind);
        if (whole.failure) continue;
        const [expected, found] = [whole, row].map(({ value }) => [value].flat());
        expect(found.length, property).toBe(expected.length);
        for (const [at, value] of expected.entries()) {
          const allowed = whole.error.size + row.error.size + 1e-14 * Math.abs(value);
          expect(
            found[at] === value || Math.abs(found[at] - value) <= allowed,
            `${property}: ${found} ${expected}`,
          ).toBe(true);
        }
        rows++;
        reduced += Number(row.stats.solvedStates < whole.stats.solvedStates);
      }
    }),
    { numRuns: RUNS },
  );
  expect(rows).toBeGreaterThan(2 * RUNS);
  expect(reduced).toBeGreaterThan(rows / 5);
});
