import { OutOfReachError } from "@sojourn/bdd";
import { expect, test } from "vitest";
import { refine } from "../src/core/index.js";

/** The tolerances that are tried, from 1 down to 1e-30, given the round that each leads to. */
function tolerances(roundAt) {
  const tried = [];
  refine({ subject: "x", first: 1, least: 1e-30 }, (tolerance) => {
    tried.push(tolerance);
    return { result: tolerance, ...roundAt(tolerance) };
  });
  return tried;
}

test("an error in proportion to the tolerance takes two rounds", () => {
  const tried = tolerances((tolerance) => ({ excess: 1e9 * tolerance }));
  expect(tried).toHaveLength(2);
  expect(1e9 * tried[1]).toBeLessThanOrEqual(1);
});

test("a solve that did better than it was asked is tightened from what it achieved", () => {
  const achieved = (tolerance) => Math.min(tolerance, 1e-8);
  expect(
    tolerances((tolerance) => ({ excess: 1e9 * achieved(tolerance), achieved: achieved(tolerance) })),
  ).toHaveLength(2);
});

test("an answer that stays hidden reaches the least tolerance in a few rounds", () => {
  const tried = tolerances(() => ({ excess: Infinity }));
  expect(tried.at(-1)).toBe(1e-30);
  expect(tried.length).toBeLessThan(7);
});

test("a final round is the last", () => {
  expect(tolerances(() => ({ excess: 50, isFinal: true }))).toEqual([1]);
});

test("a refusal leaves the round before it standing only if that is usable", () => {
  const run = (isUsable) =>
    refine({ subject: "x", first: 1, least: 0 }, (_, previous) => {
      if (previous) throw new OutOfReachError("too tight");
      return { result: "rough", excess: 50, isUsable };
    });
  expect(run(true)).toBe("rough");
  expect(() => run(false)).toThrow("too tight");
});
