// An imported chain without structure keeps its rates in compressed rows.
import { Analysis } from "@sojourn/checker";
import { chainOfEntries } from "@sojourn/models";
import { Workspace } from "@sojourn/solvers";
import { expect, test } from "vitest";
import { check } from "./support/ask.js";

const SIZE = 2500;
const workspace = new Workspace({ threads: 1 });

/** Five scattered transitions out of each state, of which the last two states are absorbing. */
function scattered() {
  let noise = 1;
  const next = () => {
    noise = (noise * 48_271) % (2 ** 31 - 1);
    return noise / 2 ** 31;
  };
  const from = Array.from({ length: 5 * (SIZE - 2) }, (_, at) => Math.floor(at / 5));
  const to = from.map((source, at) => (source + 1 + Math.floor(((at % 5) + next()) * ((SIZE - 1) / 5 - 1))) % SIZE);
  const rewards = { cost: Array.from({ length: SIZE }, (_, state) => (state % 7) - 2) };
  return chainOfEntries({ size: SIZE, from, to, rates: from.map(() => 0.1 + next()), rewards });
}

const space = scattered();
const view = (overrides) => new Analysis(Object.create(space, overrides), { workspace });
const onDiagrams = view({ matrix: { value: undefined } });
const onRows = view({
  rates: {
    get() {
      throw new Error("the diagram of the rates was asked for");
    },
  },
});

test.each([
  `S=? [ x=${SIZE - 1} ]`,
  "P=? [ x<2000 U x>2400 ]",
  "P=? [ x<2400 U[0.5,2] x<100 ]",
  "filter(avg, P=? [ X x>1000 ])",
  "filter(max, R=? [ C<=2 ])",
  "R=? [ F x>2000 ]",
])("%s needs no diagram of the rates, and agrees with one", (property) => {
  const [[expected], [found]] = [onDiagrams, onRows].map((analysis) => check(analysis, property, { method: "gs" }));
  expect(expected.value).not.toBe(0);
  expect(Math.abs(found.value - expected.value)).toBeLessThanOrEqual(found.error.size + expected.error.size);
  expect(found.error.size).toBeLessThanOrEqual(1e-6 * Math.abs(found.value));
});

test("nor do the summary and the distribution at a time", () => {
  expect(onRows.summary().rateNodes).toBe(0);
  const [[expected], [found]] = [onDiagrams, onRows].map((analysis) => [...analysis.distributions([1])]);
  const distance = found.probabilities.reduce((sum, own, at) => sum + Math.abs(own - expected.probabilities[at]), 0);
  expect(distance).toBeLessThanOrEqual(found.error.size + expected.error.size);
});
